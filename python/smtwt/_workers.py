"""Python functions run in worker processes, a shard each, so that no two runs share an interpreter.

A worker reads its request from stdin and sends pickled messages on stdout. It stops when stdin closes.
"""

import dataclasses
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from typing import IO, Any, Protocol

from . import _native
from ._context import Call
from ._request import Request

_GRACE_SECONDS = 1.0
_START = "import pickle,sys; sys.path[:] = pickle.load(sys.stdin.buffer); from smtwt._workers import serve; serve()"


class Listener(Protocol):
    def remark(self, text: str, is_warning: bool) -> None: ...
    def poll(self, progress: tuple[int, int] | None) -> None: ...


def _receive(
    index: int, pipe: IO[bytes], messages: "queue.SimpleQueue[tuple[int, str, Any]]"
) -> None:
    with pipe:
        try:
            while True:
                kind, content = pickle.load(pipe)
                messages.put((index, kind, content))
        except (EOFError, pickle.UnpicklingError):
            messages.put((index, "gone", None))


def run(request: Request, count: int, listener: Listener) -> list[tuple[str, str]]:
    """Runs the shards of a prepared folder, and returns each failed run with its cause."""
    # A library's own threads would take the other workers' cores.
    environment = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    # The order of a set of texts must not differ between workers.
    environment |= {"PYTHONHASHSEED": "0", **os.environ}
    messages: queue.SimpleQueue[tuple[int, str, Any]] = queue.SimpleQueue()
    workers: list[subprocess.Popen[bytes]] = []
    progress: dict[int, tuple[int, int]] = {}
    failures: dict[int, list[tuple[str, str]]] = {}
    try:
        for index in range(count):
            worker = subprocess.Popen(
                [sys.executable, "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
            )
            workers.append(worker)
            threading.Thread(
                target=_receive, args=(index, worker.stdout, messages), daemon=True
            ).start()
        for index, worker in enumerate(workers):
            assert worker.stdin
            shard = dataclasses.replace(request, shard=(index + 1, count), threads=1, fresh=False)
            worker.stdin.write(pickle.dumps(sys.path) + pickle.dumps(shard))
            worker.stdin.flush()
        while len(failures) < count:
            try:
                index, kind, content = messages.get(timeout=0.05)
            except queue.Empty:
                continue
            if kind == "progress":
                progress[index] = content
                listener.poll(
                    (
                        sum(own[0] for own in progress.values()),
                        sum(own[1] for own in progress.values()),
                    )
                )
            elif kind == "error":
                raise content
            elif kind == "done":
                failures[index] = content
            elif index not in failures:
                failures[index] = [
                    (
                        f"worker {index + 1}",
                        f"it ended with status {workers[index].wait()} in the middle of a run",
                    )
                ]
    finally:
        _end(workers)
    return [failure for index in range(count) for failure in failures[index]]


def _end(workers: list["subprocess.Popen[bytes]"]) -> None:
    for worker in workers:
        try:
            if worker.stdin:
                worker.stdin.close()
        except BrokenPipeError:
            pass
    for worker in workers:
        try:
            worker.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            worker.kill()
            worker.wait()


class _Relay:
    """A worker's listener. Remarks are dropped, since the parent has had them all."""

    def __init__(self) -> None:
        # What the user's code prints must not pass for a message.
        self._pipe = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self._is_dismissed = threading.Event()
        threading.Thread(target=self._wait_for_dismissal, daemon=True).start()

    def _wait_for_dismissal(self) -> None:
        os.read(0, 1)
        self._is_dismissed.set()
        # A function that never returns must not outlive a parent that was killed.
        threading.Event().wait(2 * _GRACE_SECONDS)
        os._exit(1)

    def send(self, kind: str, content: object) -> None:
        pickle.dump((kind, content), self._pipe)
        self._pipe.flush()

    def remark(self, text: str, is_warning: bool) -> None:
        pass

    def poll(self, progress: tuple[int, int] | None) -> None:
        if self._is_dismissed.is_set():
            raise SystemExit(130)
        if progress:
            self.send("progress", progress)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Call.owns_process = True
    request, relay = pickle.load(sys.stdin.buffer), _Relay()
    try:
        relay.send("done", _native.run(request, relay)[2])
    except (ValueError, RuntimeError) as error:
        relay.send("error", error)
