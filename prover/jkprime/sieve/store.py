"""What a sieve knows: a factor for some k, and how deep each window of k has been sieved."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.sequences import SEQUENCES, sequence_named
from jkprime.sieve.verification import is_factor
from jkprime.storage.database import Database
from jkprime.storage.files import PathLike

TABLES = (
    "windows (first INTEGER PRIMARY KEY, last INTEGER NOT NULL, depth INTEGER NOT NULL)",
    "factors (k INTEGER PRIMARY KEY, factor TEXT NOT NULL)",
)
# Version 1 is of J_k. Version 2 names its sequence, and so an older jkprime refuses it.
UNNAMED, NAMING_VERSION = "J", 2
PAGE = 2**14  # the most k to read or write at once


def pages(first: int, last: int) -> Iterator[tuple[int, int]]:
    for start in range(first, last + 1, PAGE):
        yield start, min(start + PAGE - 1, last)


class Window(NamedTuple):
    """Every prime up to `depth` has been tried on the k of first..last."""

    first: int
    last: int
    depth: int


def joined(windows: Iterable[Window]) -> list[Window]:
    """Neighbours of one depth become one window.

    >>> joined([Window(1, 5, 9), Window(6, 8, 9), Window(10, 12, 9)])
    [Window(first=1, last=8, depth=9), Window(first=10, last=12, depth=9)]
    """
    result: list[Window] = []
    for window in sorted(windows):
        if result and (result[-1].last + 1, result[-1].depth) == (window.first, window.depth):
            window = window._replace(first=result.pop().first)
        result.append(window)
    return result


class SieveFile(Database):
    """The state of a sieve. No factor gets in without being verified.

    Unless `sequence` is given it is the file's own, and J for a new file."""

    NEWEST = NAMING_VERSION

    def __init__(
        self, path: PathLike | None = None, *, write: bool = True, sequence: str | None = None
    ) -> None:
        self._wanted = None if sequence is None else sequence_named(sequence).name
        super().__init__(path, write=write)

    def _prepare(self, new: bool) -> None:
        for table in TABLES if new else ():
            self.execute(f"CREATE TABLE {table}")
        name = UNNAMED
        if self.value("PRAGMA user_version") == NAMING_VERSION:
            name = self.value("SELECT name FROM sequence") if "sequence" in self.tables() else ""
        if name not in SEQUENCES:
            raise JkprimeError(
                f"{self.name}: has schema version {NAMING_VERSION}, and names no sequence that "
                "this jkprime knows"
            )
        self.sequence = sequence_named(name)
        self.require_sequence(self._wanted)

    def require_sequence(self, name: str | None) -> None:
        """The file is of this sequence. One that is of none yet becomes so."""
        if name is None or sequence_named(name) == self.sequence:
            return
        with self.transaction():
            undecided = self.sequence.name == UNNAMED and self._wanted in (None, name)
            if not (self.write and undecided and self._is_empty()):
                raise JkprimeError(
                    f"{self.name}: is about {self.sequence.name}_k, not {name}_k; "
                    f"give --sequence {self.sequence.name}, or keep {name}_k elsewhere"
                )
            self.execute(f"PRAGMA user_version = {NAMING_VERSION}")
            self.execute("CREATE TABLE sequence (name TEXT NOT NULL)")
            self.execute("INSERT INTO sequence VALUES (?)", name)
        self.sequence = sequence_named(name)

    def _is_empty(self) -> bool:
        return not self.all_windows() and self.value("SELECT k FROM factors LIMIT 1") is None

    def term(self, k: int) -> str:
        return f"{self.sequence.name}_{k}"

    def all_windows(self) -> list[Window]:
        return [Window(*row) for row in self.rows("SELECT first, last, depth FROM windows")]

    def windows(self, first: int, last: int) -> list[Window]:
        """Windows that make up first..last exactly. What the file does not hold has depth 0."""
        result, due = [], first
        for window in sorted(self.all_windows()):
            start, end = max(window.first, first), min(window.last, last)
            if start <= end:
                result += [Window(due, start - 1, 0), Window(start, end, window.depth)]
                due = end + 1
        result.append(Window(due, last, 0))
        return joined(window for window in result if window.first <= window.last)

    def depth(self, first: int, last: int) -> int:
        """Every prime up to this has been tried on all of first..last."""
        return min(window.depth for window in self.windows(first, last))

    def deepen(self, first: int, last: int, depth: int) -> None:
        """Record that first..last is sieved to at least this depth."""
        with self.transaction():
            windows = [w._replace(depth=max(w.depth, depth)) for w in self.windows(first, last)]
            for old in self.all_windows():
                windows.append(old._replace(last=min(old.last, first - 1)))
                windows.append(old._replace(first=max(old.first, last + 1)))
            self.execute("DELETE FROM windows")
            self.execute_many(
                "INSERT INTO windows VALUES (?, ?, ?)",
                joined(window for window in windows if window.first <= window.last),
            )

    def add_factors(self, factors: Iterable[tuple[int, int]]) -> int:
        """Store each (k, factor) unless k has a smaller factor. One false pair stores nothing.

        Returns how many were stored.
        """
        rows = (self._verified(k, factor) for k, factor in factors)
        page = list(islice(rows, PAGE))  # verified before readers are shut out
        return self.execute_many(
            """INSERT INTO factors VALUES (?, ?)
            ON CONFLICT (k) DO UPDATE SET factor = excluded.factor
            WHERE (length(excluded.factor), excluded.factor) < (length(factor), factor)""",
            chain(page, rows),
        )

    def _verified(self, k: int, factor: int) -> tuple[int, str]:
        if not is_factor(self.sequence, k, factor):
            raise JkprimeError(
                f"{str(mpz(factor))[:40]} was reported as a proper factor of {self.term(k)} "
                "and is none"
            )
        return k, str(mpz(factor))

    def factors(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        """(k, its least known factor), in order of k."""
        query = "SELECT k, factor FROM factors WHERE k BETWEEN ? AND ? ORDER BY k"
        for page in pages(first, last):
            for k, factor in self.rows(query, *page):
                if not (isinstance(factor, str) and factor.isascii() and factor.isdigit()):
                    raise JkprimeError(
                        f"{self.name}: damaged: the factor of {self.term(k)} is not a number"
                    )
                yield k, int(mpz(factor, 10))

    def count_factors(self, first: int, last: int) -> int:
        return int(self.value("SELECT count(*) FROM factors WHERE k BETWEEN ? AND ?", first, last))

    def survivors(self, first: int, last: int) -> Iterator[int]:
        """The k with no known factor, in order."""
        query = "SELECT k FROM factors WHERE k BETWEEN ? AND ?"
        for start, end in pages(first, last):
            factored = {k for (k,) in self.rows(query, start, end)}
            yield from (k for k in range(start, end + 1) if k not in factored)
