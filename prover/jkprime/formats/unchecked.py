"""The note beside a saved certificate whose check is not finished (docs/prover.md).

Anyone can write a note, so it holds no verdict. It only spares proving again, and ties the state of
the check to the very file that is being checked.
"""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from jkprime.errors import JkprimeError
from jkprime.storage.files import atomic_write, remove

HEAD = {"format": "jk-unchecked", "version": 1}
Summary = dict[str, Any]

# All that is taken from a note's summary: how the proof was made, each part as JSON spells it.
_DETAILS = {
    "res64": r'null|"[0-9A-F]{16}"',
    "engine": r'"(fft|reference)"',
    "seconds": r"[0-9]{1,12}(\.[0-9]+)?",
}


class Unchecked:
    """The note at `path` and the checker's `state`, which lie beside the file `certificate`."""

    def __init__(self, certificate: Path) -> None:
        self.certificate = certificate
        self.path, self.state = Path(f"{certificate}.unchecked"), Path(f"{certificate}.resume")
        self.sha256: str | None = None  # of the file, as it was written or adopted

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
        """Whether the file is still the one that was written, recalled or adopted."""
        return self.sha256 is not None and self.sha256 == self._sha256()

    def recall(self, subject: Summary) -> Summary | None:
        """How the noted proof was made; or None if there is no note, or the file has changed.

        Raises `JkprimeError` if the note is unreadable or has another subject, or if there is a
        state that could have come from elsewhere.
        """
        note: Summary = self._read() if self.path.exists() else {"summary": subject}
        if any(note["summary"].get(key) != value for key, value in subject.items()):
            raise JkprimeError(
                f"{self.path}: another proof waits there for its check; "
                "choose another output file, or remove it"
            )
        self.sha256 = note.get("sha256")
        intact = self.is_intact()
        # The checker believes a state. So must we, and only if it cannot have come from elsewhere.
        if self.state.exists() and not (
            intact and note.get("stamp") == self._stamp() and _is_own(self.state)
        ):
            raise JkprimeError(
                f"{self.state}: not known to be from a run in this very place. Remove it; or, if "
                f"it is your own, finish with: jkcheck {self.certificate} --resume {self.state}"
            )
        return _details(note["summary"], census="from" in subject) if intact else None

    def _read(self) -> dict[str, Any]:
        try:
            note: dict[str, Any] = json.loads(self.path.read_bytes())
            if HEAD.items() <= note.items() and isinstance(note["summary"], dict):
                return note
        except (ValueError, KeyError, AttributeError, RecursionError):
            pass
        raise JkprimeError(f"{self.path}: not a note that this jkprime reads; remove it")

    def adopt_certificate(self) -> bool:
        """Take the file as it is now, whoever wrote it. Returns whether there is one."""
        self.sha256 = self._sha256()
        return self.sha256 is not None

    def write_certificate(self, lines: Iterable[str]) -> None:
        """Replace the file, as `atomic_write` does."""
        atomic_write(self.certificate, lines)
        self.adopt_certificate()
        self.state.unlink(missing_ok=True)  # any that came during the proof is not of our check

    def keep(self, summary: Summary) -> None:
        """Write the note, whose `summary` has the proof's subject and how it was made."""
        note = {**HEAD, "sha256": self.sha256, "stamp": self._stamp(), "summary": summary}
        atomic_write(self.path, json.dumps(note) + "\n")

    def discard(self) -> None:
        """Remove the state and the note."""
        remove(self.state)
        remove(self.path)


def _is_own(path: Path) -> bool:
    """In a shared folder, another user could write a note with the right stamp."""
    return sys.platform == "win32" or path.stat().st_uid == os.geteuid()


def _details(summary: Summary, census: bool) -> Summary:
    keys = ["seconds"] if census else list(_DETAILS)
    details = {key: summary.get(key) for key in keys}
    in_form = all(re.fullmatch(_DETAILS[key], json.dumps(details[key])) for key in keys)
    return details if in_form else {}
