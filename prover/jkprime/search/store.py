"""What a search knows beyond its sieve: the result of each test."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, factor_certificate, write_census
from jkprime.integers import as_integer
from jkprime.search.records import COLUMNS, OLD_COLUMNS, BadRow, Record, read_row
from jkprime.search.vetting import CHEAP_CHECK, Finding, objection_to
from jkprime.sieve.store import SEALING_VERSION, Faults, SieveFile, require_bounds
from jkprime.sieve.windows import Window, joined, pages
from jkprime.storage.files import PathLike

# As in version 1. The first test that is written adds the columns of version 3.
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
FINENESS = 256  # the k of a stretch differ by at most one part in this


@dataclass
class Tally:
    """Where a stretch stands. Its k have one depth, and about one size."""

    stretch: Window
    factored: int = 0
    sieved_out: int = 0  # those of them whose factor is within the depth
    witnessed: int = 0
    double_checked: int = 0
    imported: int = 0  # of the witnessed
    primes: list[int] = field(default_factory=list)
    believed: list[int] = field(default_factory=list)  # primes that jkcheck has not just passed
    unchecked: list[int] = field(default_factory=list)
    untested: int = 0
    damaged: list[int] = field(default_factory=list)  # they count as untested
    first_undecided: int | None = None
    seconds: float = 0.0

    @property
    def middle(self) -> int:
        return (self.stretch.first + self.stretch.last) // 2

    @property
    def undecided(self) -> int:
        return self.untested + len(self.unchecked)


class _Page(NamedTuple):
    """Some k as they stand once their rows are verified. Each is in one of the dicts at most."""

    ks: range
    factors: dict[int, int]
    tests: dict[int, Record]  # a factor goes before a witness, which is far slower to check
    faults: Faults
    seconds: float

    def untested(self) -> Iterator[int]:
        return (k for k in self.ks if k not in self.factors and k not in self.tests)

    def having(self, verdict: str) -> list[Record]:
        return [record for record in self.tests.values() if record.verdict == verdict]


class SearchFile(SieveFile):
    """The SQLite file of a search, under any name. `SearchFolder` says what it holds."""

    def _prepare(self, new: bool) -> None:
        super()._prepare(new)
        self._passed: dict[int, Certificate] = {}  # by the checker, since the file was opened
        if not {"tests", "mismatches"} & self.tables():  # a sieve's file is a search with no tests
            for table in TABLES:
                self.execute(f"CREATE {'TABLE' if self.write else 'TEMP TABLE'} {table}")
        if self._columns() not in (OLD_COLUMNS, COLUMNS):
            raise JkprimeError(f"{self.name}: damaged: it has no such table `tests` as it should")

    def _columns(self) -> tuple[str, ...]:
        return tuple(name for _, name, *_ in self.rows("PRAGMA table_info(tests)"))

    def _is_empty(self) -> bool:
        tested = "tests" in self.tables() and self.value("SELECT k FROM tests LIMIT 1")
        return super()._is_empty() and not tested

    def _page(self, first: int, last: int) -> _Page:
        """Everything that is said of a search comes through here."""
        with self.snapshot():
            factor_rows = self._stored("factors", first, last)
            test_rows = self._stored("tests", first, last)
            old = self._version() < SEALING_VERSION
        (factors, faults), tests, seconds = self._sorted_out(factor_rows), {}, 0.0
        for row in test_rows:
            try:
                record = read_row(self.sequence, row, old)
                self._require_true(record, factors)
            except BadRow as fault:
                faults.setdefault(row[0], str(fault))
            else:
                seconds += record.seconds
                if record.k not in factors:
                    tests[record.k] = record
        for k in faults:
            factors.pop(k, None)
            tests.pop(k, None)
        return _Page(range(first, last + 1), factors, tests, faults, seconds)

    def _require_true(self, record: Record, factors: dict[int, int]) -> None:
        """As far as that costs next to nothing."""
        k, term = record.k, self.term(record.k)
        if record.verdict == "prime" and k in factors:
            raise BadRow(f"its prime {term} has a factor")
        cheap = record.verdict != "unchecked" and self.sequence.bits(k) <= CHEAP_CHECK
        if cheap and not self.is_passed(record):
            if objection := objection_to(record.certificate):
                raise BadRow(f"the test of {term} is false ({objection})")
            self._passed[k] = record.certificate

    def _pages(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[_Page]:
        for bounds in pages(*self._clipped(first, last)):
            page = self._page(*bounds)
            self._name_faults(page.faults.values())
            yield page

    def is_passed(self, record: Record) -> bool:
        """Return whether jkcheck has passed this very certificate since the file was opened."""
        return self._passed.get(record.k) == record.certificate

    def damage(self, first: SupportsIndex, last: SupportsIndex) -> Faults:
        """Verify the rows of first..last, and return what is wrong with each bad one, by k."""
        faults: Faults = {}
        for bounds in pages(*self._clipped(first, last)):
            faults |= self._page(*bounds).faults
        return faults

    def mend(self, first: SupportsIndex, last: SupportsIndex) -> None:
        """Name the bad rows of first..last, and drop the false factors, whose windows go back to
        depth 0. A bad test stays until its k is decided again, so it can still be put right."""
        super().mend(first, last)
        faults = self.damage(first, last)
        self._name_faults(faults.values())
        for k in faults:
            if self.count_factors(k, k):
                self.forget_test(k)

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

    def records(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[Record]:
        """Yield the sound test of each k of first..last that has one and no factor, in order."""
        for page in self._pages(first, last):
            yield from page.tests.values()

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

    def mismatches(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return the k of first..last at which a double-check has disagreed."""
        return [row[0] for row in self._stored("mismatches", *self._clipped(first, last))]

    def _record(self, k: SupportsIndex) -> Record:
        for row in self._stored("tests", *self._clipped(k, k)):
            try:
                return read_row(self.sequence, row, self._version() < SEALING_VERSION)
            except BadRow as fault:
                raise JkprimeError(f"{self.name}: damaged: {fault}") from None
        raise JkprimeError(f"{self.name}: holds no readable certificate for k = {k}")

    def certificate(self, k: SupportsIndex) -> Certificate:
        """Return the witness or proof from the test of k. Raises if there is no sound one."""
        return self._record(k).certificate

    def add_record(self, record: Record) -> None:
        """Store a test, sealed, in place of any other of its k. Nothing is checked here."""
        with self.transaction():
            if self._columns() != COLUMNS:
                self._migrate()
            self.forget_test(record.k)
            self.execute("INSERT INTO tests VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *record.row())

    def _migrate(self) -> None:
        """To version 3. A prime gets its seal only when the checker has passed it again."""
        seals, old = [], self._version() < SEALING_VERSION
        for row in self._stored("tests", 1, self.sequence.largest_k):
            with suppress(BadRow):
                if (record := read_row(self.sequence, row, old)).verdict != "prime":
                    seals.append((record.seal(), record.k))
        self.execute("ALTER TABLE tests ADD COLUMN imported INTEGER DEFAULT 0")
        self.execute("ALTER TABLE tests ADD COLUMN seal TEXT")
        self.execute_many("UPDATE tests SET seal = ? WHERE k = ?", seals)
        self._name_sequence(self.sequence, SEALING_VERSION)

    def add_outcome(self, outcome: Finding) -> None:
        """Store a worker's (k, certificate, res64, seconds). A proof is stored as `unchecked`."""
        k, certificate, res64, seconds = outcome
        if certificate["kind"] == "factor":
            self.add_factors([(k, int(certificate["factor"], 16))])
        else:
            verdict = "composite" if certificate["kind"] == "witness" else "unchecked"
            self.add_record(Record(as_integer(k, "k"), verdict, certificate, res64 or "", seconds))

    def add_repeat(self, outcome: Finding) -> bool:
        """Return whether a second test agrees with the stored one. If not, neither is kept."""
        k, certificate, res64, _ = outcome
        stored = self._record(k)
        if stored.res64:
            agrees = (stored.res64, stored.certificate["kind"]) == (res64, certificate["kind"])
        else:  # from a census: only the verdicts can be compared
            agrees = stored.verdict == "composite" and certificate["kind"] != "pomerance"
        with self.transaction():
            if not agrees:
                self.execute("INSERT INTO mismatches VALUES (?, ?, ?)", k, stored.res64, str(res64))
                self.forget_test(k)
            elif certificate["kind"] == "factor":
                self.add_outcome(outcome)
            else:
                repeated = stored._replace(certificate=certificate, res64=res64 or "")
                self.add_record(repeated._replace(repeats=stored.repeats + 1))
        return agrees

    def mark_prime(self, k: SupportsIndex, proof: Certificate | None = None) -> None:
        """Store the verdict `prime` for k, with `proof` or else the stored one. It is believed."""
        try:
            record = self._record(k)
        except JkprimeError:  # damaged during the check
            if proof is None:
                raise
            record = Record(as_integer(k, "k"), "prime", proof, "", 0.0)
        self.add_record(record._replace(verdict="prime", certificate=proof or record.certificate))

    def accept(self, proof: Certificate) -> None:
        """Store a `proof` that jkcheck has just passed, and remember that it has."""
        self.mark_prime(proof["k"], proof)
        self._passed[proof["k"]] = proof

    def forget_test(self, k: SupportsIndex) -> None:
        """Drop the test of k, so that a search does it again."""
        self.execute("DELETE FROM tests WHERE k = ?", as_integer(k, "k"))

    def _certificates(self, first: int, last: int) -> Iterator[Certificate]:
        for page in self._pages(first, last):
            for k in page.ks:
                if k in page.factors:
                    yield factor_certificate(k, page.factors[k], self.sequence.name)
                elif k in page.tests and page.tests[k].verdict != "unchecked":
                    yield page.tests[k].certificate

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
