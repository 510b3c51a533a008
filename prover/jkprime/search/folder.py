"""The folder of a search: its SQLite file, and the files in which long work keeps its place."""

import re
from pathlib import Path
from typing import SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.store import SearchFile
from jkprime.sequences import Sequence
from jkprime.sieve.store import STATE
from jkprime.storage.files import PathLike, remove


class SearchFolder(SearchFile):
    """The state of a search, kept in `folder`. Use it in a `with` block.

    With `write` the folder is created if need be, and locked; without, it is only read. Its
    `sequence` is by default the folder's own, and J for a new one.

    A k is decided when it has a factor, or the verdict `composite` or `prime`. A proof is
    `unchecked`, and decides nothing, until jkcheck has passed it. Each time that a row is read, a
    factor is verified, and a test is held against its certificate and its checksum; up to 2000 bits
    jkcheck judges it too. A bad row is named in the log, and its k counts as untested.

    In each method, first..last includes both ends. Raises `JkprimeError` if the state is missing,
    foreign, torn, in use or of another sequence, and if an argument is not an exact integer.
    """

    def __init__(
        self, folder: PathLike, *, write: bool = True, sequence: str | Sequence | None = None
    ) -> None:
        self.folder = Path(folder).absolute()
        if write:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise JkprimeError(f"{folder}: cannot be a folder: {error.strerror}") from error
        elif not (self.folder / STATE).exists():
            raise JkprimeError(f"{folder}: there is no search here (no {STATE})")
        super().__init__(Path(folder, STATE), write=write, sequence=sequence)

    def checkpoint(self, k: SupportsIndex) -> Path:
        """Return the path at which the test of k keeps its place."""
        return self.folder / f"{self.sequence.name}{as_integer(k, 'k')}.checkpoint"

    def check_state(self, k: SupportsIndex) -> Path:
        """Return the path at which jkcheck keeps its place in the proof for k.

        jkcheck believes that file, so the name holds a stamp that no copy of the folder has.
        """
        marker = self.checkpoint(k).with_suffix(".checking")
        if not marker.exists():
            marker.touch()
        stamp = marker.stat()
        return marker.with_suffix(f".checking.{stamp.st_ino:x}-{stamp.st_ctime_ns:x}")

    def discard_check(self, k: SupportsIndex) -> None:
        """Remove what jkcheck has saved of its check of the proof for k."""
        for path in list(self.folder.glob(f"{self.checkpoint(k).stem}.checking*")):
            remove(path)

    def discard_checkpoints(self) -> None:
        """Remove the saved places of tests and checks that are no longer due."""
        ours = re.compile(rf"{self.sequence.name}([1-9][0-9]{{0,8}})\.check")
        for match in filter(None, [ours.match(path.name) for path in self.folder.iterdir()]):
            k = int(match[1])
            if not self.untested(k, k):
                discard_checkpoint(self.checkpoint(k))
            if not self.unchecked(k, k):
                self.discard_check(k)
