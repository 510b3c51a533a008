"""What a sieve knows: a factor for some k, and how deep each window of k has been sieved."""

import logging
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, SupportsIndex

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer
from jkprime.sequences import Sequence, sequence_named
from jkprime.sieve import schema
from jkprime.sieve.notation import decimal
from jkprime.sieve.tasks import LARGEST_LIMIT
from jkprime.sieve.verification import Verifier
from jkprime.sieve.windows import PAGE, Window, covering, joined, pages
from jkprime.storage.database import Database
from jkprime.storage.files import PathLike

STATE = "search.sqlite"  # the file's name in the folder of a search
MOST_NAMED = 20  # bad rows, so that one UPDATE cannot flood a log

Faults = dict[int, str]  # what is wrong with the row of each k

log = logging.getLogger("jkprime")


def require_bounds(
    sequence: Sequence, first: SupportsIndex, last: SupportsIndex
) -> tuple[int, int]:
    """Return the ends as plain integers. Raises `JkprimeError` if they are no range of terms."""
    first, last = as_integer(first, "first"), as_integer(last, "last")
    if not 1 <= first <= last <= sequence.largest_k:
        raise JkprimeError(f"k must be between 1 and {sequence.largest_k:,}")
    return first, last


class SieveFile(Database):
    """The state of a sieve, in the SQLite file `path` or else in memory. Use it in a `with` block.

    With `write` the file is created if need be, and locked; without, it is only read. Its
    `sequence` is by default the file's own, and J for a new file. A factor is verified when it is
    stored and again when it is read. A bad row is named in the log, and counts as absent.

    In each method, first..last includes both ends. Raises `JkprimeError` if the file is foreign,
    torn, in use or of another sequence, and if an argument is not an exact integer.
    """

    NEWEST = schema.SEALING_VERSION

    def __init__(
        self,
        path: PathLike | None = None,
        *,
        write: bool = True,
        sequence: str | Sequence | None = None,
    ) -> None:
        self._wanted = None if sequence is None else sequence_named(sequence)
        self._named: set[str] = set()
        super().__init__(path, write=write)

    def _prepare(self, new: bool) -> None:
        if new:
            schema.create(self)
        self._become(schema.sequence_in(self))
        self.require_sequence(self._wanted)

    def _become(self, sequence: Sequence) -> None:
        self.sequence, self._is_factor = sequence, Verifier(sequence)

    def require_sequence(self, name: str | Sequence | None) -> None:
        """Raise `JkprimeError` unless the file is of this sequence. An empty file becomes so."""
        if name is None or (wanted := sequence_named(name)) == self.sequence:
            return
        with self.transaction():
            undecided = "sequence" not in self.tables() and self._wanted in (None, wanted)
            if not (self.write and undecided and self._is_empty()):
                raise JkprimeError(
                    f"{self.name}: is about {self.sequence.name}_k, not {wanted.name}_k; "
                    f"give --sequence {self.sequence.name}, or keep {wanted.name}_k elsewhere"
                )
            schema.name_sequence(self, wanted, schema.NAMING_VERSION)
        self._become(wanted)

    def _is_empty(self) -> bool:
        return not self.all_windows() and self.value("SELECT k FROM factors LIMIT 1") is None

    def _clipped(self, first: SupportsIndex, last: SupportsIndex) -> tuple[int, int]:
        """The part of first..last that a file can hold. It may be empty."""
        first, last = as_integer(first, "first"), as_integer(last, "last")
        largest = self.sequence.largest_k
        return min(max(first, 1), largest + 1), min(max(last, 0), largest)

    def _name_faults(self, faults: Iterable[str]) -> None:
        for fault in faults:
            if fault not in self._named and len(self._named) <= MOST_NAMED:
                self._named.add(fault)
                if len(self._named) > MOST_NAMED:
                    fault = "more rows are bad"
                log.warning("%s: damaged: %s; that counts as not done", self.name, fault)

    def term(self, k: SupportsIndex) -> str:
        """Return the name of the k-th term, such as "J_17"."""
        return f"{self.sequence.name}_{as_integer(k, 'k')}"

    def all_windows(self) -> list[Window]:
        """Return the stored windows (first, last, depth), in order. Their depths are believed."""
        windows, end = [], 0
        for row in self.rows("SELECT first, last, depth FROM windows ORDER BY first"):
            first, last, depth = row
            if (
                all(isinstance(value, int) for value in row)
                and end < first <= last <= self.sequence.largest_k
                and 0 <= depth <= LARGEST_LIMIT
            ):
                windows.append(Window(*row))
                end = last
            else:
                self._name_faults([f"the sieved window {repr(row)[:80]} is impossible"])
        return windows

    def windows(self, first: SupportsIndex, last: SupportsIndex) -> list[Window]:
        """Return windows that make up first..last. What the file does not hold has depth 0."""
        return covering(self.all_windows(), as_integer(first, "first"), as_integer(last, "last"))

    def depth(self, first: SupportsIndex, last: SupportsIndex) -> int:
        """Return the bound up to which every prime has been tried on all of first..last."""
        return min((window.depth for window in self.windows(first, last)), default=0)

    def deepen(self, first: SupportsIndex, last: SupportsIndex, depth: SupportsIndex) -> None:
        """Record that first..last is sieved at least to `depth`, which is at most 2^50."""
        first, last = require_bounds(self.sequence, first, last)
        if (least := as_integer(depth, "depth")) > LARGEST_LIMIT:
            raise JkprimeError("the depth must be at most 2^50")
        with self.transaction():
            windows = [w._replace(depth=max(w.depth, least)) for w in self.windows(first, last)]
            self._replace_windows(first, last, windows)

    def _replace_windows(self, first: int, last: int, inside: list[Window]) -> None:
        stored = self.all_windows()
        before = [old._replace(last=min(old.last, first - 1)) for old in stored]
        after = [old._replace(first=max(old.first, last + 1)) for old in stored]
        self.execute("DELETE FROM windows")
        self.execute_many("INSERT INTO windows VALUES (?, ?, ?)", joined(before + inside + after))

    def add_factors(self, factors: Iterable[tuple[SupportsIndex, SupportsIndex]]) -> int:
        """Store each (k, factor) unless k has a smaller factor. Returns how many were stored.

        One false pair raises `JkprimeError`, and nothing is stored.
        """
        rows = (self._verified(k, factor) for k, factor in factors)
        page = list(islice(rows, PAGE))  # verified before readers are shut out
        return self.execute_many(
            """INSERT INTO factors VALUES (?, ?)
            ON CONFLICT (k) DO UPDATE SET factor = excluded.factor
            WHERE (length(excluded.factor), excluded.factor) < (length(factor), factor)""",
            chain(page, rows),
        )

    def _verified(self, k: SupportsIndex, factor: SupportsIndex) -> tuple[int, str]:
        if type(k) is not int or type(factor) is not int:  # this runs for every row
            k, factor = as_integer(k, "k"), as_integer(factor, "factor")
        if not self._is_factor(k, factor):
            raise JkprimeError(self._false(k, factor))
        return k, str(mpz(factor))

    def _false(self, k: int, factor: int) -> str:
        shown = str(mpz(factor))[:40]
        return f"{shown} was reported as a proper factor of {self.term(k)} and is none"

    def _stored(self, table: str, first: int, last: int) -> list[Any]:
        """The raw rows of one page. A damaged index could answer with others."""
        rows = self.rows(f"SELECT * FROM {table} WHERE k BETWEEN ? AND ? ORDER BY k", first, last)
        return [row for row in rows if type(row[0]) is int and first <= row[0] <= last]

    def _sorted_out(self, rows: list[Any]) -> tuple[dict[int, int], Faults]:
        """The true factors among stored rows, and what is wrong with the others."""
        factors, faults = {}, {}
        for k, text, *_ in rows:
            if self._is_factor(k, factor := decimal(text)):
                factors[k] = factor
            elif factor:
                faults[k] = self._false(k, factor)
            else:
                faults[k] = f"the factor of {self.term(k)} is not a number"
        return factors, faults

    def factors(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[tuple[int, int]]:
        """Yield (k, its least known factor) for first..last, in order. Each is verified again."""
        for page in pages(*self._clipped(first, last)):
            factors, faults = self._sorted_out(self._stored("factors", *page))
            self._name_faults(faults.values())
            yield from factors.items()

    def count_factors(self, first: SupportsIndex, last: SupportsIndex) -> int:
        """Return how many factors of first..last are stored. It is quick, and verifies none."""
        query = "SELECT count(*) FROM factors WHERE k BETWEEN ? AND ?"
        return int(self.value(query, *self._clipped(first, last)))

    def survivors(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[int]:
        """Yield the k of first..last that have no verified factor, in order."""
        for start, end in pages(*self._clipped(first, last)):
            factored = dict(self.factors(start, end))
            yield from (k for k in range(start, end + 1) if k not in factored)

    def damage(self, first: SupportsIndex, last: SupportsIndex) -> Faults:
        """Verify the rows of first..last, and return what is wrong with each bad one, by k."""
        faults: Faults = {}
        for page in pages(*self._clipped(first, last)):
            faults |= self._sorted_out(self._stored("factors", *page))[1]
        return faults

    def mend(self, first: SupportsIndex, last: SupportsIndex) -> None:
        """Name and drop the false factors of first..last. Their windows go back to depth 0, since
        each false row stands for a true one that is lost, perhaps of another k."""
        first, last = self._clipped(first, last)
        if not (faults := SieveFile.damage(self, first, last)):
            return
        self._name_faults(faults.values())
        ks = sorted(faults)
        with self.transaction():
            self.execute_many("DELETE FROM factors WHERE k = ?", zip(ks))
            windows = self.windows(first, last)
            for i, window in enumerate(windows):
                if bisect_left(ks, window.first) < bisect_left(ks, window.last + 1):
                    windows[i] = window._replace(depth=0)
            self._replace_windows(first, last, windows)
