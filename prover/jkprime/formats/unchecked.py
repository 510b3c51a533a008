"""The note beside a saved certificate whose check is not finished (docs/prover.md)."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from jkprime.errors import JkprimeError
from jkprime.storage.files import atomic_write, gzipped, names_gzip, remove

HEAD = {"format": "jk-unchecked", "version": 1}
Summary = dict[str, Any]


class Unchecked:
    def __init__(self, certificate: Path) -> None:
        self.certificate = certificate
        self.path, self.state = Path(f"{certificate}.unchecked"), Path(f"{certificate}.resume")
        self.sha256: str | None = None

    def _sha256(self) -> str | None:
        found = hashlib.sha256()
        try:
            with open(self.certificate, "rb") as file:
                while block := file.read(1 << 20):
                    found.update(block)
        except FileNotFoundError:
            return None
        return found.hexdigest()

    def _stamp(self) -> list[int]:
        """No copy or archive of the file has the same."""
        found = self.certificate.stat()
        return [found.st_ino, found.st_ctime_ns]

    def is_intact(self) -> bool:
        return self.sha256 is not None and self.sha256 == self._sha256()

    def recall(self, request: Summary) -> Summary | None:
        """The summary of the proof that was saved for this request, if its file is as it was."""
        note: Summary = self._read() if self.path.exists() else {"summary": request}
        if any(note["summary"].get(key) != value for key, value in request.items()):
            raise JkprimeError(
                f"{self.path}: another proof waits there for its check; "
                "choose another output file, or remove it"
            )
        self.sha256 = note.get("sha256")
        intact = self.is_intact()
        # The checker believes a state. So must we, and only if it cannot have come from elsewhere.
        if self.state.exists() and not (intact and note.get("stamp") == self._stamp()):
            raise JkprimeError(
                f"{self.state}: not known to be from a run in this very place. Remove it; or, if "
                f"it is your own, finish with: jkcheck {self.certificate} --resume {self.state}"
            )
        return note["summary"] if intact else None

    def _read(self) -> dict[str, Any]:
        try:
            note: dict[str, Any] = json.loads(self.path.read_bytes())
            if HEAD.items() <= note.items() and isinstance(note["summary"], dict):
                return note
        except (ValueError, KeyError, AttributeError):
            pass
        raise JkprimeError(f"{self.path}: not a note that this jkprime reads; remove it")

    def write_certificate(self, lines: Iterable[str]) -> None:
        written = hashlib.sha256()

        def hashed() -> Iterator[bytes]:
            pieces = map(str.encode, lines)
            for piece in gzipped(pieces) if names_gzip(self.certificate) else pieces:
                written.update(piece)
                yield piece

        atomic_write(self.certificate, hashed(), verbatim=True)
        self.sha256 = written.hexdigest()

    def keep(self, summary: Summary) -> None:
        note = {**HEAD, "sha256": self.sha256, "stamp": self._stamp(), "summary": summary}
        atomic_write(self.path, json.dumps(note) + "\n")

    def discard(self) -> None:
        remove(self.state)
        remove(self.path)
