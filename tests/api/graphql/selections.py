"""Queries made from the schema itself."""

import graphql as gql

LISTINGS = [
    *("funds", "organisations", "documents", "files", "clauses", "parties", "accounts", "obligations", "deadlines"),
    *("liabilities", "limits", "terms", "definitions", "references", "citations"),
]


def every_field(kind, depth):
    """A selection of all the fields that need no argument, `depth` objects deep."""
    kind = gql.get_named_type(kind)
    if kind.name.endswith("Connection"):
        return f"(first: 5) {{ totalCount nodes {every_field(kind.fields['nodes'].type, depth)} }}"
    selected = []
    for name, field in kind.fields.items():
        if any(map(gql.is_required_argument, field.args.values())):
            continue
        if gql.is_leaf_type(gql.get_named_type(field.type)):
            selected.append(name)
        elif depth and not gql.is_union_type(gql.get_named_type(field.type)):
            selected.append(f"{name} {every_field(field.type, depth - 1)}")
    return f"{{ __typename {' '.join(selected)} }}"
