"""New graphs wait in files, and enter RocksDB many at a time.

Its bulk loader takes less than half the time of transactions, and gives it fewer files to merge with its large ones.
Like a transaction it writes all or nothing. What a killed writer leaves waiting, the next one writes.
"""

import shutil
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import pyoxigraph

from kg.store import layout

BATCH = 60 * 2**20
"""Characters of TriG, some 50 agreements. The bulk loader needs about eight times as much memory."""
WORTH_BULK = 8 * 2**20
"""Below this a transaction is better: it shares its files in RocksDB with the changes around it."""


class Backlog:
    """`store` gives the open graph, which lies in `graph`. Only the writer may use it."""

    def __init__(self, graph: Path, store: Callable[[], pyoxigraph.Store]) -> None:
        self._graph = graph
        self._folder = graph / "backlog"
        self._store = store
        self._files: list[Path] = []
        self._names: set[str] = set()
        self._size = self._count = 0
        self._under_way: Future[None] | None = None
        self.wrote_in_bulk = False

    def recover(self) -> None:
        """Writes what an earlier writer left. Call it when the graph has been opened."""
        for scrap in self._graph.glob("bulk-*.sst"):
            scrap.unlink()
        if self._folder.is_dir():
            # If a file is damaged, repair finds these graphs missing and derives them again.
            with suppress(SyntaxError):
                self._write(sorted(self._folder.glob("*.trig")))
            shutil.rmtree(self._folder)

    def add(self, names: Iterable[str], trig: str) -> None:
        """Takes graphs that the store does not have. A full batch is written while the caller goes on."""
        self._folder.mkdir(exist_ok=True)
        self._count += 1
        path = self._folder / f"{self._count:09}.trig"
        layout.replace_file(path, trig)
        self._files.append(path)
        self._names.update(names)
        self._size += len(trig)
        if self._size >= BATCH:
            self._finish_batch()
            thread = ThreadPoolExecutor(1, thread_name_prefix="backlog")
            self._under_way = thread.submit(self._write, self._files)
            thread.shutdown(wait=False)
            self._files, self._size = [], 0

    def may_hold(self, names: Collection[str]) -> bool:
        return not self._names.isdisjoint(names)

    def drain(self) -> None:
        self._finish_batch()
        self._write(self._files)
        self._files, self._names, self._size = [], set(), 0

    def close(self) -> None:
        """Leaves what still waits to the next writer."""
        if self._under_way:
            wait([self._under_way])
        self._files, self._names, self._size, self._under_way = [], set(), 0, None

    def _finish_batch(self) -> None:
        """A batch that failed fails every later call too, so that no snapshot is made without it."""
        if self._under_way:
            self._under_way.result()
            self._under_way = None

    def _write(self, files: list[Path]) -> None:
        trig = b"".join(file.read_bytes() for file in files)
        if len(trig) >= WORTH_BULK:
            self._store().bulk_load(trig, pyoxigraph.RdfFormat.TRIG)
            self.wrote_in_bulk = True
        elif trig:
            self._store().load(trig, pyoxigraph.RdfFormat.TRIG)
        for file in files:
            file.unlink()
