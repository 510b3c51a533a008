"""The file that --resume names: which tasks have passed, and how far the others have come.

Whoever names one believes it. Its keys are digests of claims, so it says nothing of any other.
"""

import json
import os
import sys
import time
from contextlib import ExitStack, suppress
from typing import Any

from gmpy2 import mpz

from jkcheck.batch.tasks import Outcome, Task
from jkcheck.claims import Segment, digest, steps
from jkcheck.console import warn

PathLike = str | os.PathLike[str]
HEAD = {"format": "jk-resume", "version": 1}
SAVE_SECONDS = 60
PASSED = {"pomerance": "partial", "triple": "prime", "witness": "composite", "argument": "argued"}


class BadState(Exception):
    """The file cannot serve as a state, and has been left alone."""


class State:
    """Holds the file at a path until it is closed. Raises BadState if that cannot serve."""

    def __init__(self, path: PathLike) -> None:
        self.path, self.resources = os.path.realpath(path), ExitStack()
        self.tasks: dict[str, Any] = {}  # a status, or a position in hexadecimal
        self.under_way: dict[str, Task] = {}
        self.due = time.monotonic() + SAVE_SECONDS
        try:
            self._read()  # first, so that no lock is left beside a file that is something else
            self._lock()
            self._read()
            self._write()  # fail now, rather than in a minute
        except (OSError, BadState) as error:
            self.resources.close()
            cause = error.strerror if isinstance(error, OSError) else error
            raise BadState(f"{path}: cannot keep the state there: {cause}") from None

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            name = f"{self.path}.lock"
            file = self.resources.enter_context(open(name, "ab"))  # noqa: SIM115
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise BadState("another check is using it") from None
            except OSError:  # no locks here: two runs could cost each other work, but no more
                pass
            if not file.tell():
                self.resources.callback(os.unlink, name)

    def _read(self) -> None:
        if not os.path.exists(self.path):
            return
        if not os.path.isfile(self.path):
            raise BadState("it is not a regular file")
        start = json.dumps(HEAD)[:-1].encode() + b","
        with open(self.path, "rb") as file, suppress(ValueError, KeyError):
            if not (head := file.read(len(start))):
                return
            if head != start:
                raise BadState("it is some other file, or the state of a newer jkcheck")
            document = json.loads(head + file.read())
            self.tasks = document["tasks"]
            if document["sha256"] == digest(json.dumps(self.tasks)):
                return
        raise BadState("it is damaged; remove it to start again")

    def _write(self) -> None:
        document = HEAD | {"tasks": self.tasks, "sha256": digest(json.dumps(self.tasks))}
        folder, name = os.path.split(self.path)
        with open(aside := os.path.join(folder, f".{name}.tmp"), "w", encoding="ascii") as file:
            print(json.dumps(document), file=file, flush=True)
            os.fsync(file.fileno())
        os.replace(aside, self.path)

    def adopt(self, task: Task) -> None:
        """Gives a task what is known of it, and follows it from now on. Raises BadState."""
        claim = task.claim
        key = claim.digest() + (f" {claim.i + 1}" if isinstance(claim, Segment) else "")
        saved = self.tasks.get(key, [])
        if isinstance(saved, list):
            position = tuple(mpz(number, 16) for number in saved)
            task.hear((int(position[0]) if position else 0, position))
            self.under_way[key] = task
        elif saved == PASSED.get(claim.kind):
            task.hear(Outcome(saved))
        else:
            raise BadState(f"{self.path}: it gives a {claim.kind} a status that none can have")
        task.resumed = bool(saved)
        task.gauge.skipped += task.share * task.steps_done / steps(claim)

    def save(self, now: bool = False) -> None:
        """Writes the file if that is due, or `now`. A failure costs only a warning."""
        if not now and time.monotonic() < self.due:
            return
        self.due = time.monotonic() + SAVE_SECONDS
        for key, task in list(self.under_way.items()):
            status = task.outcome.status if task.outcome else "unreadable"
            if status == "invalid":  # it may be the hardware that has failed: start afresh
                self.tasks.pop(key, None)
            elif status != "unreadable":
                self.tasks[key] = status
            elif task.position:
                self.tasks[key] = [f"{number:x}" for number in task.position]
            if task.outcome:
                del self.under_way[key]
        try:
            self._write()
        except OSError as error:
            warn(f"{self.path}: the state was not saved: {error.strerror}")

    def close(self) -> None:
        """Saves, and lets go of the file."""
        with suppress(FileNotFoundError), self.resources:
            self.save(now=True)
