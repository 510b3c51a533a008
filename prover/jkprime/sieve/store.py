"""What a sieve knows: a factor for some k, and how deep each window of k has been sieved."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.sieve.tasks import is_factor
from jkprime.storage.database import Database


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
    """The state of a sieve. No factor gets in without being verified."""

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
        with self.transaction():
            primes = {k for (k,) in self.rows("SELECT k FROM tests WHERE verdict = 'prime'")}

            def verified() -> Iterator[tuple[int, str]]:
                for k, factor in factors:
                    if not is_factor(k, factor):
                        raise JkprimeError(
                            f"{mpz(factor)} was reported as a proper factor of J_{k} and is none; "
                            "nothing from that source was stored"
                        )
                    if k in primes:
                        raise JkprimeError(f"{self.name}: damaged: its prime J_{k} has a factor")
                    yield k, str(mpz(factor))

            return self.execute_many(
                """INSERT INTO factors VALUES (?, ?)
                ON CONFLICT (k) DO UPDATE SET factor = excluded.factor
                WHERE (length(excluded.factor), excluded.factor) < (length(factor), factor)""",
                verified(),
            )

    def factors(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        """(k, its least known factor), in order of k."""
        query = "SELECT k, factor FROM factors WHERE k BETWEEN ? AND ? ORDER BY k"
        for k, factor in self.rows(query, first, last):
            if not (isinstance(factor, str) and factor.isascii() and factor.isdigit()):
                raise JkprimeError(f"{self.name}: damaged: the factor of J_{k} is not a number")
            yield k, int(mpz(factor, 10))

    def count_factors(self, first: int, last: int) -> int:
        return int(self.value("SELECT count(*) FROM factors WHERE k BETWEEN ? AND ?", first, last))

    def survivors(self, first: int, last: int) -> Iterator[int]:
        """The k with no known factor, in order."""
        due = first
        query = "SELECT k FROM factors WHERE k BETWEEN ? AND ? ORDER BY k"
        for (k,) in self.rows(query, first, last):
            yield from range(due, k)
            due = k + 1
        yield from range(due, last + 1)
