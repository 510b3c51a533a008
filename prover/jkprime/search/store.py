"""What a search knows beyond its sieve: the outcome of each test."""

import json
from collections.abc import Iterator
from heapq import merge
from pathlib import Path
from typing import NamedTuple

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, factor_certificate, write_census
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.sieve.store import SieveFile, Window, joined
from jkprime.storage.files import PathLike

STATE = "search.sqlite"
_NO_FACTOR = "k NOT IN (SELECT k FROM factors)"


class Outcome(NamedTuple):
    """What a worker says about one k."""

    k: int
    certificate: Certificate
    res64: str | None
    seconds: float  # of CPU time


class SearchFolder(SieveFile):
    """The state of a search. A k is decided when it has a factor, or the verdict `composite` or
    `prime`. A proof is `unchecked`, and decides nothing, until the checker has passed it."""

    def __init__(self, folder: PathLike, *, write: bool = True) -> None:
        self.folder = Path(folder).absolute()
        if write:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise JkprimeError(f"{folder}: cannot be a folder: {error.strerror}") from error
        elif not (self.folder / STATE).exists():
            raise JkprimeError(f"{folder}: there is no search here (no {STATE})")
        super().__init__(Path(folder, STATE), write=write)

    def checkpoint(self, k: int) -> Path:
        return self.folder / f"J{k}.checkpoint"

    def discard_checkpoints(self) -> None:
        """Those of the k that need no more testing."""
        for name in {path.name.split(".")[0] for path in self.folder.glob("J*.checkpoint*")}:
            k = int(name[1:]) if name[1:].isdecimal() else 0
            if k and not self.untested(k, k):
                discard_checkpoint(self.checkpoint(k))

    def ranges(self) -> list[tuple[int, int]]:
        """Every k that a sieve or a search has been started on."""
        flat = joined(Window(first, last, 0) for first, last, _ in self.all_windows())
        return [(first, last) for first, last, _ in flat]

    def _ks(self, condition: str, first: int, last: int) -> list[int]:
        query = f"SELECT k FROM tests WHERE k BETWEEN ? AND ? AND {condition} ORDER BY k"
        return [k for (k,) in self.rows(query, first, last)]

    def untested(self, first: int, last: int) -> list[int]:
        tested = set(self._ks("1", first, last))
        return [k for k in self.survivors(first, last) if k not in tested]

    def primes(self, first: int, last: int) -> list[int]:
        """The k whose proofs the checker has passed."""
        return self._ks("verdict = 'prime'", first, last)

    def unchecked(self, first: int, last: int) -> list[int]:
        return self._ks(f"verdict = 'unchecked' AND {_NO_FACTOR}", first, last)

    def undecided(self, first: int, last: int) -> list[int]:
        return sorted(self.untested(first, last) + self.unchecked(first, last))

    def witnessed(self, first: int, last: int) -> list[tuple[int, int]]:
        """(k, how often its screening was repeated) for the composites with no known factor."""
        query = f"""SELECT k, repeats FROM tests
            WHERE k BETWEEN ? AND ? AND verdict = 'composite' AND {_NO_FACTOR} ORDER BY k"""
        return list(self.rows(query, first, last))

    def seconds(self, first: int, last: int) -> float:
        query = "SELECT total(seconds) FROM tests WHERE k BETWEEN ? AND ?"
        return float(self.value(query, first, last))

    def mismatches(self, first: int, last: int) -> list[int]:
        query = "SELECT k FROM mismatches WHERE k BETWEEN ? AND ? ORDER BY k"
        return [k for (k,) in self.rows(query, first, last)]

    def add_outcome(self, outcome: Outcome) -> None:
        k, certificate, res64, seconds = outcome
        if certificate["kind"] == "factor":
            self.add_factors([(k, int(certificate["factor"], 16))])
            return
        verdict = "composite" if certificate["kind"] == "witness" else "unchecked"
        self.execute(
            "INSERT INTO tests (k, verdict, certificate, res64, seconds) VALUES (?, ?, ?, ?, ?)",
            *(k, verdict, json.dumps(certificate), res64, seconds),
        )

    def add_repeat(self, outcome: Outcome) -> bool:
        """Whether a second test agrees with the first. If not, neither is kept."""
        k = outcome.k
        stored = self.value("SELECT res64 FROM tests WHERE k = ?", k)
        if (stored, self.certificate(k)) == (outcome.res64, outcome.certificate):
            self.execute("UPDATE tests SET repeats = repeats + 1 WHERE k = ?", k)
            return True
        with self.transaction():
            self.execute("INSERT INTO mismatches VALUES (?, ?, ?)", k, stored, str(outcome.res64))
            self.forget_test(k)
        return False

    def mark_prime(self, k: int) -> None:
        self.execute("UPDATE tests SET verdict = 'prime' WHERE k = ?", k)

    def forget_test(self, k: int) -> None:
        self.execute("DELETE FROM tests WHERE k = ?", k)

    def certificate(self, k: int) -> Certificate:
        """The one that the test of J_k gave."""
        try:
            certificate = json.loads(self.value("SELECT certificate FROM tests WHERE k = ?", k))
        except (TypeError, ValueError):
            certificate = None
        if not isinstance(certificate, dict) or certificate.get("k") != k:
            raise JkprimeError(f"{self.name}: holds no readable certificate for k = {k}")
        return certificate

    def _certificates(self, first: int, last: int) -> Iterator[Certificate]:
        """A factor goes before a witness, which is far slower to check."""
        factored = (factor_certificate(k, factor) for k, factor in self.factors(first, last))
        tested = map(self.certificate, self._ks(_NO_FACTOR, first, last))
        return merge(factored, tested, key=lambda certificate: certificate["k"])

    def write_census(self, path: PathLike, first: int, last: int) -> None:
        with self.transaction():
            if undecided := self.undecided(first, last):
                raise JkprimeError(
                    f"no census of {first}..{last} yet: {len(undecided):,} k are undecided, "
                    f"from k = {undecided[0]} on"
                )
            write_census(path, first, last, self._certificates(first, last))
