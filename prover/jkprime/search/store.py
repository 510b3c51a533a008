"""What a search knows beyond its sieve: the outcome of each test."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, factor_certificate, write_census
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.vetting import Outcome, is_about
from jkprime.sieve.store import SieveFile, Window, joined, pages
from jkprime.storage.files import PathLike, remove

STATE = "search.sqlite"
TABLES = (
    """tests (
        k INTEGER PRIMARY KEY,
        verdict TEXT NOT NULL CHECK (verdict IN ('composite', 'unchecked', 'prime')),
        certificate TEXT NOT NULL,
        res64 TEXT NOT NULL,
        seconds REAL NOT NULL,
        repeats INTEGER NOT NULL DEFAULT 0)""",
    "mismatches (k INTEGER NOT NULL, stored TEXT NOT NULL, repeated TEXT NOT NULL)",
)
KINDS = {"composite": "witness", "unchecked": "pomerance", "prime": "pomerance"}  # by verdict
FINENESS = 256  # the k of a stretch differ by at most one part in this
_NO_FACTOR = "k NOT IN (SELECT k FROM factors)"


class Tally(NamedTuple):
    """Where a stretch stands. Its k have one depth, and about one size."""

    stretch: Window
    factored: int
    sieved_out: int  # those of them whose factor is within the depth
    witnessed: int
    double_checked: int
    primes: list[int]
    unchecked: list[int]
    untested: int
    seconds: float

    @property
    def middle(self) -> int:
        return (self.stretch.first + self.stretch.last) // 2

    @property
    def undecided(self) -> int:
        return self.untested + len(self.unchecked)


class SearchFolder(SieveFile):
    """The state of a search. A k is decided when it has a factor, or the verdict `composite` or
    `prime`. A proof is `unchecked`, and decides nothing, until the checker has passed it."""

    def __init__(
        self, folder: PathLike, *, write: bool = True, sequence: str | None = None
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

    def _prepare(self, new: bool) -> None:
        super()._prepare(new)
        if not {"tests", "mismatches"} & self.tables():  # a sieve's file is a search with no tests
            for table in TABLES:
                self.execute(f"CREATE {'TABLE' if self.write else 'TEMP TABLE'} {table}")

    def checkpoint(self, k: int) -> Path:
        return self.folder / f"{self.sequence.name}{k}.checkpoint"

    def check_state(self, k: int) -> Path:
        """Where the checker keeps its place in the proof for k. It believes that file, so the name
        holds a stamp that no copy of the folder has: one that came from elsewhere is never read."""
        marker = self.checkpoint(k).with_suffix(".checking")
        if not marker.exists():
            marker.touch()
        stamp = marker.stat()
        return marker.with_suffix(f".checking.{stamp.st_ino:x}-{stamp.st_ctime_ns:x}")

    def discard_check(self, k: int) -> None:
        for path in list(self.folder.glob(f"{self.checkpoint(k).stem}.checking*")):
            remove(path)

    def discard_checkpoints(self) -> None:
        """Those of tests and checks that are no longer due."""
        ours = re.compile(rf"{self.sequence.name}([1-9][0-9]{{0,8}})\.check")
        for match in filter(None, [ours.match(path.name) for path in self.folder.iterdir()]):
            k = int(match[1])
            if not self.untested(k, k):
                discard_checkpoint(self.checkpoint(k))
            if not self.unchecked(k, k):
                self.discard_check(k)

    def ranges(self) -> list[tuple[int, int]]:
        """Every k that a sieve or a search has been started on."""
        flat = joined(Window(first, last, 0) for first, last, _ in self.all_windows())
        return [(first, last) for first, last, _ in flat]

    def stretches(self, first: int, last: int) -> Iterator[Window]:
        """At most a few thousand, however long the range."""
        for start, end, depth in self.windows(first, last):
            while start <= end:
                yield Window(start, stop := min(start + start // FINENESS, end), depth)
                start = stop + 1

    def tally(self, stretch: Window) -> Tally:
        first, last, depth = stretch
        factors = """SELECT count(*), total(CAST(factor AS INTEGER) <= ?)
            FROM factors WHERE k BETWEEN ? AND ?"""
        composites = f"""SELECT count(*), total(repeats > 0)
            FROM tests WHERE k BETWEEN ? AND ? AND verdict = 'composite' AND {_NO_FACTOR}"""
        with self.snapshot():
            factored, sieved_out = map(int, self.rows(factors, depth, first, last)[0])
            witnessed, repeated = map(int, self.rows(composites, first, last)[0])
            primes, unchecked = self.primes(first, last), self.unchecked(first, last)
            seconds = self.seconds(first, last)
        untested = last - first + 1 - factored - witnessed - len(primes) - len(unchecked)
        counts = factored, sieved_out, witnessed, repeated
        return Tally(stretch, *counts, primes, unchecked, untested, seconds)

    def tallies(self, first: int, last: int) -> Iterator[Tally]:
        return map(self.tally, self.stretches(first, last))

    def _ks(self, condition: str, first: int, last: int) -> list[int]:
        query = f"SELECT k FROM tests WHERE k BETWEEN ? AND ? AND {condition} ORDER BY k"
        return [k for (k,) in self.rows(query, first, last)]

    def each_untested(self, first: int, last: int) -> Iterator[int]:
        for page in pages(first, last):
            tested = set(self._ks("1", *page))
            yield from (k for k in self.survivors(*page) if k not in tested)

    def untested(self, first: int, last: int) -> list[int]:
        return list(self.each_untested(first, last))

    def primes(self, first: int, last: int) -> list[int]:
        """The k whose proofs the checker has passed."""
        for k in self._ks(f"verdict = 'prime' AND NOT {_NO_FACTOR}", first, last):
            raise JkprimeError(f"{self.name}: damaged: its prime {self.term(k)} has a factor")
        return self._ks("verdict = 'prime'", first, last)

    def unchecked(self, first: int, last: int) -> list[int]:
        return self._ks(f"verdict = 'unchecked' AND {_NO_FACTOR}", first, last)

    def undecided(self, first: int, last: int) -> list[int]:
        return sorted(self.untested(first, last) + self.unchecked(first, last))

    def witnessed(self, first: int, last: int) -> list[tuple[int, int]]:
        """(k, how often its screening was repeated) for the composites with no known factor."""
        query = f"""SELECT k, repeats FROM tests
            WHERE k BETWEEN ? AND ? AND verdict = 'composite' AND {_NO_FACTOR} ORDER BY k"""
        return self.rows(query, first, last)

    def seconds(self, first: int, last: int) -> float:
        query = "SELECT total(seconds) FROM tests WHERE k BETWEEN ? AND ?"
        return float(self.value(query, first, last))

    def mismatches(self, first: int, last: int) -> list[int]:
        query = "SELECT k FROM mismatches WHERE k BETWEEN ? AND ? ORDER BY k"
        return [k for (k,) in self.rows(query, first, last)]

    def _is_empty(self) -> bool:
        tested = "tests" in self.tables() and self.value("SELECT k FROM tests LIMIT 1")
        return super()._is_empty() and not tested

    def add_outcome(self, outcome: Outcome) -> None:
        k, certificate, res64, seconds = outcome
        if certificate["kind"] == "factor":
            self.add_factors([(k, int(certificate["factor"], 16))])
            return
        verdict = "composite" if certificate["kind"] == "witness" else "unchecked"
        self.execute(
            "INSERT INTO tests (k, verdict, certificate, res64, seconds) VALUES (?, ?, ?, ?, ?)",
            *(k, verdict, json.dumps(certificate), res64 or "", seconds),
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

    def mark_prime(self, k: int, proof: Certificate | None = None) -> None:
        """The verdict is stored with the very proof that was passed, by default the stored one."""
        statement = "UPDATE tests SET verdict = 'prime', certificate = ? WHERE k = ?"
        self.execute(statement, json.dumps(proof or self.certificate(k)), k)

    def forget_test(self, k: int) -> None:
        self.execute("DELETE FROM tests WHERE k = ?", k)

    def certificate(self, k: int) -> Certificate:
        """The one that the test of k gave. It is about that k, and of the kind of its verdict."""
        try:
            ((verdict, text),) = self.rows("SELECT verdict, certificate FROM tests WHERE k = ?", k)
            certificate: Certificate = json.loads(text)
            if is_about(certificate, self.sequence, k) and certificate["kind"] == KINDS[verdict]:
                return certificate
        except (KeyError, TypeError, ValueError):
            pass
        raise JkprimeError(f"{self.name}: holds no readable certificate for k = {k}")

    def _certificates(self, first: int, last: int) -> Iterator[Certificate]:
        """A factor goes before a witness, which is far slower to check."""
        for page in pages(first, last):
            with self.snapshot():
                tested = self._ks(f"verdict != 'unchecked' AND {_NO_FACTOR}", *page)
                found = {k: self.certificate(k) for k in tested}
                for k, factor in self.factors(*page):
                    found[k] = factor_certificate(k, factor, self.sequence.name)
            yield from (found[k] for k in sorted(found))

    def write_census(self, path: PathLike, first: int, last: int) -> None:
        if due := [tally for tally in self.tallies(first, last) if tally.undecided]:
            start, end, _ = due[0].stretch
            raise JkprimeError(
                f"no census of {first}..{last} yet: {sum(t.undecided for t in due):,} k are "
                f"undecided, from k = {min(self.undecided(start, end), default=end)} on"
            )
        write_census(path, first, last, self._certificates(first, last), self.sequence.name)
