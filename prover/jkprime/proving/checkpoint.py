"""Checkpoints: one line of JSON, then a line with its SHA-256 (docs/prover.md)."""

import hashlib
import json
import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, atomic_write, remove

FORMAT = "jk-checkpoint"
# Version 1 has only k, so a reader of it would take any other subject for J_k.
SUBJECT_KEYS = {1: ("k",), 2: ("sequence", "k", "argument")}

S = TypeVar("S")
log = logging.getLogger("jkprime")


def _previous(path: PathLike) -> Path:
    return Path(f"{path}.previous")


def discard_checkpoint(path: PathLike) -> None:
    """Remove the checkpoint `path` and its predecessor, once the certificate is safely stored.

    It is no error if there is none. Raises `OSError` if one cannot be removed.
    """
    remove(_previous(path))
    remove(path)


def require_possible(condition: bool) -> None:
    """For a stage to refuse a saved state that no run can reach. The checkpoint is then named."""
    if not condition:
        raise ValueError


def _flat(state: Any) -> list[int]:
    return [x for part in state for x in _flat(part)] if isinstance(state, tuple) else [state]


def _described(subject: dict[str, Any]) -> str:
    term = f"k = {subject['k']} of {subject.get('sequence', 'J')}" if "k" in subject else "some n"
    return f"another argument, for {term}" if "argument" in subject else term


class Checkpoint:
    """The state of each stage of one computation, the same on every engine. Without a path it
    lives in memory only. A state is a tuple of integers and of such tuples, and is stored flat."""

    def __init__(self, subject: dict[str, Any], path: PathLike | None) -> None:
        self.subject, self.path = subject, path
        self._stages: dict[str, list[int]] = {}
        self._lock = threading.Lock()
        self._current_is_good = self._unsaved = False
        if path is not None:
            self._current_is_good = self._read(Path(path))
            if not self._current_is_good:
                self._read(_previous(path))

    def _read(self, path: Path) -> bool:
        try:
            body, _, digest = path.read_bytes().strip().rpartition(b"\n")
        except FileNotFoundError:
            return False
        except OSError as error:
            raise JkprimeError(f"{path}: cannot read: {error.strerror}") from error
        if hashlib.sha256(body.strip()).hexdigest().encode() != digest:
            log.warning("%s: the checksum is wrong; this checkpoint is not used", path)
            return False
        with self._intelligible(path):
            document = json.loads(body)
            if document["format"] != FORMAT:
                raise ValueError
            if document["version"] not in SUBJECT_KEYS:
                raise JkprimeError(f"{path}: written by a newer jkprime; upgrade, or remove it")
            subject = {key: document[key] for key in SUBJECT_KEYS[2] if key in document}
            if subject != self.subject:
                raise JkprimeError(
                    f"{path}: belongs to {_described(subject)}; "
                    "choose another output file, or remove it"
                )
            for name, state in document["stages"].items():
                self._stages[name] = [mpz(x, 16) for x in state]
        log.info("resuming from %s", path)
        return True

    @contextmanager
    def _intelligible(self, path: PathLike | None) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
            raise JkprimeError(f"{path}: this is not a checkpoint of jkprime; remove it") from error

    def get(self, stage: str, restore: Callable[[list[int]], S]) -> S | None:
        """A stage's state, if it has one. Raises `JkprimeError` if `restore` refuses it."""
        with self._intelligible(self.path):
            return restore(self._stages[stage]) if stage in self._stages else None

    def update(self, stage: str, state: tuple[Any, ...] | None) -> None:
        """Record a stage's state in memory, or with None forget the stage."""
        with self._lock:
            self._unsaved = True
            if state is None:
                self._stages.pop(stage, None)
            else:
                self._stages[stage] = _flat(state)

    def save(self) -> None:
        """Write the file, if anything has changed. A failure is only a warning."""
        with self._lock:
            if self.path is None or not self._unsaved:
                return
            version = min(v for v, keys in SUBJECT_KEYS.items() if set(self.subject) <= set(keys))
            stages = {name: [f"{x:x}" for x in state] for name, state in self._stages.items()}
            head = {"format": FORMAT, "version": version, **self.subject}
            body = json.dumps({**head, "stages": stages})
            digest = hashlib.sha256(body.encode()).hexdigest()
            try:
                # A damaged file must not push the good predecessor out.
                previous = _previous(self.path) if self._current_is_good else None
                atomic_write(self.path, f"{body}\n{digest}\n", previous=previous, verbatim=True)
                self._current_is_good, self._unsaved = True, False
            except JkprimeError as error:
                log.warning("%s; going on without this checkpoint", error)

    @contextmanager
    def saved_if_interrupted(self) -> Iterator[None]:
        """Save on a `KeyboardInterrupt` inside, and let it pass."""
        try:
            yield
        except KeyboardInterrupt:
            self.save()
            raise
