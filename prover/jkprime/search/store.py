"""The tests of a search: storing each result, and verifying it whenever it is read back."""

from collections.abc import Iterator
from typing import SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate
from jkprime.integers import as_integer
from jkprime.search import schema
from jkprime.search.records import BadRow, Record, read_row
from jkprime.search.tally import Page
from jkprime.search.vetting import CHEAP_CHECK, Finding, ruling_on
from jkprime.sieve.schema import SEALING_VERSION
from jkprime.sieve.store import Faults, SieveFile
from jkprime.sieve.windows import pages

# Only jkcheck can see damage to a proof that has no seal, so it is asked up to this many times the
# usual size. That takes seconds in all, as primes are few.
UNSEALED_REACH = 5


class SearchFile(SieveFile):
    """The SQLite file of a search, under any name. `SearchFolder` says what it holds."""

    def _prepare(self, new: bool) -> None:
        super()._prepare(new)
        self._passed: dict[int, Certificate] = {}  # by the checker, since the file was opened
        self.resumed: set[int] = set()  # those of them whose check believed a saved state
        schema.prepare(self)

    def _is_empty(self) -> bool:
        tested = "tests" in self.tables() and self.value("SELECT k FROM tests LIMIT 1")
        return super()._is_empty() and not tested

    def _page(self, first: int, last: int) -> Page:
        """Everything that is said of a search comes through here."""
        with self.snapshot():
            factor_rows = self._stored("factors", first, last)
            test_rows = self._stored("tests", first, last)
            old = self.version() < SEALING_VERSION
        factors, faults = self._sorted_out(factor_rows)
        tests, seconds = {}, 0.0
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
        return Page(range(first, last + 1), factors, tests, faults, seconds)

    def _require_true(self, record: Record, factors: dict[int, int]) -> None:
        """As far as that costs next to nothing."""
        k, term = record.k, self.term(record.k)
        if record.verdict == "prime" and k in factors:
            raise BadRow(f"its prime {term} has a factor")
        most = CHEAP_CHECK
        if record.verdict == "prime" and not record.sealed:
            most *= UNSEALED_REACH
        cheap = record.verdict != "unchecked" and self.sequence.bits(k) <= most
        if cheap and not self.is_passed(record):
            if objection := ruling_on(record.certificate).objection:
                raise BadRow(f"the test of {term} is false ({objection})")
            self._passed[k] = record.certificate

    def _pages(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[Page]:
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

    def records(self, first: SupportsIndex, last: SupportsIndex) -> Iterator[Record]:
        """Yield the sound test of each k of first..last that has one and no factor, in order."""
        for page in self._pages(first, last):
            yield from page.tests.values()

    def mismatches(self, first: SupportsIndex, last: SupportsIndex) -> list[int]:
        """Return the k of first..last at which a double-check has disagreed."""
        return [row[0] for row in self._stored("mismatches", *self._clipped(first, last))]

    def _record(self, k: SupportsIndex) -> Record:
        for row in self._stored("tests", *self._clipped(k, k)):
            try:
                return read_row(self.sequence, row, self.version() < SEALING_VERSION)
            except BadRow as fault:
                raise JkprimeError(f"{self.name}: damaged: {fault}") from None
        raise JkprimeError(f"{self.name}: holds no readable certificate for k = {k}")

    def certificate(self, k: SupportsIndex) -> Certificate:
        """Return the witness or proof from the test of k. Raises if there is no sound one."""
        return self._record(k).certificate

    def add_record(self, record: Record) -> None:
        """Store a test, sealed, in place of any other of its k. Nothing is checked here."""
        with self.transaction():
            schema.upgrade(self, self.sequence)
            self.forget_test(record.k)
            self.execute("INSERT INTO tests VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *record.row())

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

    def accept(self, proof: Certificate, resumed: bool) -> None:
        """Store a `proof` that jkcheck has just passed, and remember that it has, and how."""
        self.mark_prime(proof["k"], proof)
        self._passed[proof["k"]] = proof
        if resumed:
            self.resumed.add(proof["k"])

    def forget_test(self, k: SupportsIndex) -> None:
        """Drop the test of k, so that a search does it again."""
        self.execute("DELETE FROM tests WHERE k = ?", as_integer(k, "k"))
