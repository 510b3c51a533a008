"""Checkpoints: one line of JSON, then a line with its SHA-256 (docs/prover.md)."""

import hashlib
import json
import logging
import threading
from pathlib import Path

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, atomic_write, remove

FORMAT, VERSION = "jk-checkpoint", 1
State = list[int]  # a stage's position, then its residues; the same on every engine

log = logging.getLogger("jkprime")


def _previous(path: PathLike) -> Path:
    return Path(f"{path}.previous")


def discard_checkpoint(path: PathLike) -> None:
    """Remove a checkpoint and its predecessor, once the certificate is safely stored."""
    remove(_previous(path))
    remove(path)


class Checkpoint:
    """The state of each stage of one proof. Without a path it lives in memory only."""

    def __init__(self, k: int, path: PathLike | None) -> None:
        self.k, self.path = k, path
        self.stages: dict[str, State] = {}
        self._lock = threading.Lock()
        self._current_is_good = False
        if path is None:
            return
        for candidate in (Path(path), _previous(path)):
            stages = self._read(candidate)
            if stages is not None:
                log.info("resuming from %s", candidate)
                self.stages, self._current_is_good = stages, candidate == Path(path)
                break

    def _read(self, path: Path) -> dict[str, State] | None:
        try:
            body, _, digest = path.read_bytes().strip().rpartition(b"\n")
        except FileNotFoundError:
            return None
        except OSError as error:
            raise JkprimeError(f"{path}: cannot read: {error.strerror}") from error
        if hashlib.sha256(body.strip()).hexdigest().encode() != digest:
            log.warning("%s: the checksum is wrong; this checkpoint is not used", path)
            return None
        document = json.loads(body)
        if (document.get("format"), document.get("version")) != (FORMAT, VERSION):
            raise JkprimeError(f"{path}: written by a newer jkprime; upgrade, or remove it")
        if document["k"] != self.k:
            raise JkprimeError(
                f"{path}: belongs to k = {document['k']}; choose another output file, or remove it"
            )
        return {name: [mpz(x, 16) for x in state] for name, state in document["stages"].items()}

    def update(self, stage: str, state: State | None, write: bool) -> None:
        """Record a stage's state, or with None forget the stage."""
        with self._lock:
            if state is None:
                self.stages.pop(stage, None)
            else:
                self.stages[stage] = state
            if write and self.path is not None:
                self._write(self.path)

    def _write(self, path: PathLike) -> None:
        stages = {name: [f"{x:x}" for x in state] for name, state in self.stages.items()}
        body = json.dumps({"format": FORMAT, "version": VERSION, "k": self.k, "stages": stages})
        digest = hashlib.sha256(body.encode()).hexdigest()
        try:
            # A damaged file must not push the good predecessor out.
            previous = _previous(path) if self._current_is_good else None
            atomic_write(path, f"{body}\n{digest}\n", previous=previous)
            self._current_is_good = True
        except JkprimeError as error:
            log.warning("%s; going on without this checkpoint", error)
