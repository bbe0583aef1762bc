"""Keeps a survey of every custody agreement in the index, so that a duty matrix has only to count."""

import secrets

from kg.index import surveys
from kg.index.database import Database
from kg.query import View


def complete(database: Database, view: View) -> None:
    """Surveys the agreements that have none, or all if the probes have changed. `view` is on the same connection."""
    from kg.compare.survey import basis_of, lenders_of, probes_of, survey

    meta, basis = database.meta(), basis_of(view)
    if meta.get("survey_basis") == basis and not surveys.unsurveyed(database):
        return
    probes = probes_of(view).digest if lenders_of(view) else ""
    with database.transaction():
        if meta.get("survey_probes") != probes:
            surveys.drop_all_surveys(database)
        for each in surveys.unsurveyed(database):
            surveys.put_survey(database, each, survey(view, view.documents.get([each])[each]))
        database.insert("meta", [("survey_basis", basis), ("survey_probes", probes), ("state", secrets.token_hex(8))])
