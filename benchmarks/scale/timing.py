"""Timings, and a client that adds little to them."""

import http.client
import json
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode, urlsplit

_TURNS = 10


@dataclass(frozen=True)
class Timing:
    """In milliseconds."""

    median: float
    p95: float

    @classmethod
    def of(cls, samples: list[float]) -> "Timing":
        return cls(1000 * statistics.median(samples), 1000 * sorted(samples)[math.ceil(0.95 * len(samples)) - 1])


def seconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


def side_by_side(*calls: Callable[[], object], budget: float = 3, most: int = 100) -> list[Timing]:
    """Repeats each for about `budget` seconds. They take turns, so that a machine's slow spell falls on all alike.

    A first call only warms up, unless it alone takes longer than that.
    """
    samples = [[first] if (first := seconds(call)) > budget else [] for call in calls]
    for turn in range(1, _TURNS + 1):
        for call, taken in zip(calls, samples, strict=True):
            while len(taken) < most * turn / _TURNS and sum(taken) < budget * turn / _TURNS:
                taken.append(seconds(call))
    return list(map(Timing.of, samples))


class Http:
    """One connection, kept alive."""

    def __init__(self, url: str) -> None:
        self._path = urlsplit(url).path
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=600)

    def _post(self, body: str, kind: str, accept: str) -> Any:
        try:
            self._connection.request("POST", self._path, body.encode(), {"Content-Type": kind, "Accept": accept})
            response = self._connection.getresponse()
        except ConnectionError:
            # The server has closed an idle connection.
            self._connection.close()
            self._connection.request("POST", self._path, body.encode(), {"Content-Type": kind, "Accept": accept})
            response = self._connection.getresponse()
        data = response.read()
        if response.status != 200:
            raise RuntimeError(f"{response.status} for {body}: {data[:500]!r}")
        return json.loads(data)

    def graphql(self, query: str) -> Any:
        """The value of the one root field."""
        answer = self._post(json.dumps({"query": query}), "application/json", "application/json")
        if "errors" in answer:
            raise RuntimeError(f"{query}: {answer['errors']}")
        (value,) = answer["data"].values()
        return value

    def sparql(self, query: str) -> list[dict[str, str]]:
        form = "application/x-www-form-urlencoded"
        answer = self._post(urlencode({"query": query}), form, "application/sparql-results+json")
        return [{name: term["value"] for name, term in row.items()} for row in answer["results"]["bindings"]]
