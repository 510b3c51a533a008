"""Worker processes for --jobs. A task passes only when its own worker has said so.

Each is a fresh interpreter. `multiprocessing` would run the caller's script again in it.
"""

import os
import pickle
import signal
import sys
from contextlib import suppress
from queue import SimpleQueue
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread
from typing import Any

from jkcheck.batch.tasks import Outcome, Task, attempt, unfinished

START = "import sys; sys.path[:] = sys.argv[1:]; from jkcheck.batch.pool import serve; serve()"


def _send(stream: Any, message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    """A worker. It answers each claim with some news and then an outcome."""
    orders: SimpleQueue[Any] = SimpleQueue()
    out = sys.stdout.buffer

    def listen() -> None:
        with suppress(Exception):
            while True:
                orders.put(pickle.load(sys.stdin.buffer))
        os._exit(1)  # or the work of a killed jkcheck would go on for hours

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            claim, position = orders.get()
            _send(out, attempt(claim, position, lambda news: _send(out, news)))
    os._exit(1)


class Pool:
    """Starts processes as they are needed. One that dies fails its own task and no other."""

    def __init__(self) -> None:
        self.processes: list[Any] = []
        self.busy: dict[Any, Task] = {}
        self.messages: SimpleQueue[Any] = SimpleQueue()

    def start(self, task: Task) -> None:
        """Gives the task to an idle worker or a new one, or else ends it as unfinished."""
        idle = (each for each in self.processes if each not in self.busy and each.poll() is None)
        try:
            if (process := next(idle, None)) is None:
                command = [sys.executable, "-c", START, *map(str, sys.path)]
                process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
                self.processes.append(process)
                Thread(target=self._relay, args=(process,), daemon=True).start()
            _send(process.stdin, (task.claim, task.position))
            self.busy[process] = task
        except OSError as error:
            task.hear(unfinished(f"no worker process could take it: {error.strerror}"))

    def _relay(self, process: Any) -> None:
        with suppress(Exception), process.stdout:
            while True:
                self.messages.put((process, pickle.load(process.stdout)))
        process.kill()
        process.wait()
        self.messages.put((process, unfinished("its worker process died")))

    def listen(self) -> None:
        """Waits for one message from any worker, and passes it to that worker's task."""
        process, message = self.messages.get()
        if process in self.busy:
            self.busy[process].hear(message)
            if isinstance(message, Outcome):
                del self.busy[process]

    def close(self) -> None:
        """Ends every worker, busy or not."""
        for process in self.processes:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()
