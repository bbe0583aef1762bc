"""Worker processes for extraction.

Unlike multiprocessing's, they do not import the caller's main script again, and the death of one costs only the
call that it was running. They end when their input closes, so none outlives a killed parent.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

from kg.collector import collect_rarely

P = ParamSpec("P")
T = TypeVar("T")


class WorkerDiedError(Exception):
    """The process crashed, or the system killed it."""


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not land among the answers.
    os.dup2(2, 1)
    collect_rarely()
    with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError, KeyboardInterrupt):
        while True:
            function, arguments, keywords = pickle.load(sys.stdin.buffer)
            pickle.dump(function(*arguments, **keywords), answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()
    os._exit(0)


class WorkerPool(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, thread_name_prefix="extraction")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return super().submit(self._call, (fn, args, kwargs))

    def _process(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise WorkerDiedError("the load was stopped")
            thread = threading.get_ident()
            if thread not in self._processes:
                self._processes[thread] = subprocess.Popen(
                    [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                    start_new_session=True,
                )
            return self._processes[thread]

    def _call(self, call: object) -> Any:
        process = self._process()
        assert process.stdin and process.stdout
        try:
            pickle.dump(call, process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            with self._lock:
                del self._processes[threading.get_ident()]
            raise WorkerDiedError(f"the process that read it ended with status {_end(process)}") from error

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.kill()
        super().shutdown(wait=True, cancel_futures=True)
        while self._processes:
            _end(self._processes.popitem()[1])


def _end(process: subprocess.Popen[bytes]) -> int:
    with suppress(OSError), process:
        process.kill()
    return process.wait()
