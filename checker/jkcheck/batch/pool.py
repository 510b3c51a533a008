"""Worker processes for --jobs. A task passes only when its own worker has said so.

Each is a fresh interpreter. `multiprocessing` would run the caller's script again in it.
"""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

from jkcheck.batch.tasks import News, Task, attempt, unfinished

Process = subprocess.Popen[bytes]
START = "import sys; sys.path[:] = sys.argv[1:]; from jkcheck.batch.pool import serve; serve()"


def send(message: object, stream: IO[bytes] | None) -> None:
    assert stream is not None
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    """A worker. It answers each claim with some news and then an outcome."""
    orders: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        with suppress(Exception):
            while True:
                orders.put(pickle.load(sys.stdin.buffer))
        os._exit(1)  # or the work of a killed jkcheck would go on for hours

    def tell(message: object) -> None:
        try:
            send(message, sys.stdout.buffer)
        except OSError:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    Thread(target=listen, daemon=True).start()
    while True:
        claim, position = orders.get()
        tell(attempt(claim, position, tell))


class Pool:
    """Starts processes as they are needed. One that dies fails its own task and no other."""

    def __init__(self) -> None:
        self.processes: list[Process] = []
        self.busy: dict[Process, Task] = {}
        self.messages: SimpleQueue[tuple[Process, Any]] = SimpleQueue()

    def idle(self) -> Process:
        for process in self.processes:
            if process not in self.busy and process.poll() is None:
                return process
        command, pipe = [sys.executable, "-c", START, *map(str, sys.path)], subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self.processes.append(process)
        Thread(target=self.relay, args=(process,), daemon=True).start()
        return process

    def relay(self, process: Process) -> None:
        assert process.stdout is not None
        with suppress(Exception), process.stdout:
            while True:
                self.messages.put((process, pickle.load(process.stdout)))
        process.kill()
        process.wait()
        self.messages.put((process, unfinished("its worker process died")))

    def start(self, task: Task) -> None:
        try:
            process = self.idle()
            send((task.claim, task.position), process.stdin)
        except OSError as error:
            task.hear(unfinished(f"no worker process could take it: {error.strerror}"))
        else:
            self.busy[process] = task

    def listen(self) -> None:
        process, message = self.messages.get()
        if process in self.busy:
            self.busy[process].hear(message)
            if not isinstance(message, News):
                del self.busy[process]

    def close(self) -> None:
        for process in self.processes:
            process.kill()
            process.wait()
            with suppress(OSError):
                assert process.stdin is not None
                process.stdin.close()
