"""The folder of a search, and what can be asked of it."""

import logging
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, factor_certificate, write_census
from jkprime.integers import as_integer
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.store import SearchFile
from jkprime.search.tally import Tally
from jkprime.sequences import Sequence
from jkprime.sieve.store import STATE, require_bounds
from jkprime.sieve.windows import Window, joined
from jkprime.storage.files import PathLike, remove

FINENESS = 256  # the k of a stretch differ by at most one part in this
UNSEALED = "has no checksum, and goes into the census unchecked; `jkprime search` checks it"

log = logging.getLogger("jkprime")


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

    def ranges(self) -> list[tuple[int, int]]:
        """Return each range (first, last) on which a sieve or a search has been started."""
        flat = joined(Window(first, last, 0) for first, last, _ in self.all_windows())
        return [(first, last) for first, last, _ in flat]

    def stretches(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[Window]:
        """Yield windows of about one size of k that make up first..last: a few thousand at most."""
        for start, end, depth in self.windows(*self._clipped(first, last)):
            while start <= end:
                yield Window(start, stop := min(start + start // FINENESS, end), depth)
                start = stop + 1

    def tally(self, stretch: Window) -> Tally:
        """Verify the rows of one of the `stretches`, and return their counts."""
        tally = Tally(stretch)
        for page in self._pages(stretch.first, stretch.last):
            witnessed, primes = page.having("composite"), page.having("prime")
            tally.factored += len(page.factors)
            tally.sieved_out += sum(factor <= stretch.depth for factor in page.factors.values())
            tally.witnessed += len(witnessed)
            tally.double_checked += sum(record.repeats > 0 for record in witnessed)
            tally.imported += sum(record.imported for record in witnessed)
            tally.primes += [record.k for record in primes]
            tally.believed += [record.k for record in primes if not self.is_passed(record)]
            tally.unchecked += [record.k for record in page.having("unchecked")]
            tally.untested += len(page.ks) - len(page.factors) - len(page.tests)
            tally.damaged += sorted(page.faults)
            tally.seconds += page.seconds
            if tally.undecided and tally.first_undecided is None:
                tally.first_undecided = min([*islice(page.untested(), 1), *tally.unchecked])
        return tally

    def tallies(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[Tally]:
        """Yield the `tally` of each stretch of first..last."""
        return map(self.tally, self.stretches(first, last))

    def each_untested(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[int]:
        """Yield the k of first..last with neither a factor nor a test, or with a bad row."""
        for page in self._pages(first, last):
            yield from page.untested()

    def untested(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return `each_untested` as a list."""
        return list(self.each_untested(first, last))

    def primes(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return the k of first..last that are stored as prime, each with a proof for that k."""
        return [record.k for record in self.records(first, last) if record.verdict == "prime"]

    def unchecked(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return the k of first..last whose proofs wait for jkcheck."""
        return [record.k for record in self.records(first, last) if record.verdict == "unchecked"]

    def undecided(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return the k of first..last that are `untested` or `unchecked`, in order."""
        return sorted(self.untested(first, last) + self.unchecked(first, last))

    def witnessed(self, first: SupportsIndex, last: SupportsIndex) -> list[tuple[int, int]]:
        """Return (k, how often it was double-checked) for the composites with no known factor."""
        records = self.records(first, last)
        return [(record.k, record.repeats) for record in records if record.verdict == "composite"]

    def seconds(self, first: SupportsIndex, last: SupportsIndex) -> float:
        """Return the CPU time that the tests of first..last have taken."""
        return sum((page.seconds for page in self._pages(first, last)), 0.0)

    def _certificates(self, first: int, last: int) -> Iterator[Certificate]:
        for page in self._pages(first, last):
            for k in page.ks:
                if k in page.factors:
                    yield factor_certificate(k, page.factors[k], self.sequence.name)
                elif (test := page.tests.get(k)) and test.verdict != "unchecked":
                    if test.verdict == "prime" and not (test.sealed or self.is_passed(test)):
                        log.warning("%s: the proof for %s %s", self.name, self.term(k), UNSEALED)
                    yield test.certificate

    def write_census(self, path: PathLike, first: SupportsIndex, last: SupportsIndex) -> None:
        """Write the census of first..last to `path`, gzipped if the name ends in .gz.

        Every row is verified again. Raises `JkprimeError` if a k is undecided or has a bad row.
        """
        first, last = require_bounds(self.sequence, first, last)
        if due := [tally for tally in self.tallies(first, last) if tally.undecided]:
            raise JkprimeError(
                f"no census of {first}..{last} yet: {sum(t.undecided for t in due):,} k are "
                f"undecided, from k = {due[0].first_undecided} on"
            )
        write_census(path, first, last, self._certificates(first, last), self.sequence.name)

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
