"""Worker processes for --jobs. A task passes only when its own worker has said so."""

import multiprocessing
import signal
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from jkcheck.batch.tasks import Task, attempt, unfinished


def serve(pipe: Connection) -> None:
    """A worker. It answers each check with some counts of steps and then an outcome."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us
    parent = multiprocessing.parent_process()
    assert parent is not None

    def tell(steps: int) -> None:
        if not parent.is_alive():
            raise SystemExit(1)  # or the work of a killed jkcheck would go on for hours
        pipe.send(steps)

    with suppress(EOFError, OSError):
        while parent.sentinel not in wait([pipe, parent.sentinel]):
            pipe.send(attempt(pipe.recv(), tell))


class Workers:
    """Starts processes as they are needed. One that dies fails its own task and no other."""

    def __init__(self) -> None:
        self.processes: dict[Connection, multiprocessing.Process] = {}
        self.busy: dict[Connection, Task] = {}

    def idle(self) -> Connection:
        for pipe in self.processes.keys() - self.busy.keys():
            if self.processes[pipe].is_alive():
                return pipe
            self.dismiss(pipe)
        pipe, far_end = multiprocessing.Pipe()
        with far_end:  # closed here, so that the worker's death shows as the end of the pipe
            process = multiprocessing.Process(target=serve, args=(far_end,), daemon=True)
            process.start()
        self.processes[pipe] = process
        return pipe

    def start(self, task: Task) -> None:
        try:
            pipe = self.idle()
            pipe.send(task.check)
        except OSError as error:
            task.finish(unfinished(f"no worker process could take it: {error.strerror}"))
        else:
            self.busy[pipe] = task

    def listen(self) -> None:
        ready = wait(list(self.busy))
        for pipe in [pipe for pipe in self.busy if pipe in ready]:
            try:
                message = pipe.recv()
            except (EOFError, OSError):
                message = unfinished("its worker process died")
                self.dismiss(pipe)
            if isinstance(message, int):
                self.busy[pipe].reach(message)
            else:
                self.busy.pop(pipe).finish(message)

    def dismiss(self, pipe: Connection) -> None:
        process = self.processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()

    def close(self) -> None:
        for pipe in list(self.processes):
            self.dismiss(pipe)
