"""One row of a search's table `tests`, and all that is asked of it each time that it is read."""

import hashlib
import json
from typing import Any, NamedTuple

from jkprime.formats.certificates import Certificate
from jkprime.search.vetting import is_about, is_duration, is_res64, is_well_formed
from jkprime.sequences import Sequence

KINDS = {"composite": "witness", "unchecked": "pomerance", "prime": "pomerance"}  # by verdict


class BadRow(Exception):
    """What is wrong with a stored row."""


class Record(NamedTuple):
    """The test of one k."""

    k: int
    verdict: str
    certificate: Certificate
    res64: str  # empty if it came from a census, which keeps none
    seconds: float
    repeats: int = 0
    imported: bool = False
    sealed: bool = True

    def seal(self) -> str:
        """A checksum that binds the verdict to its k and its evidence. A large witness cannot be
        checked in less time than it took to find, so this is how damage to one is seen."""
        bound = self.k, self.verdict, self.certificate, self.res64, self.repeats, self.imported
        return hashlib.sha256(json.dumps(bound).encode()).hexdigest()[:16]

    def row(self) -> tuple[object, ...]:
        """Return the values of its row, with the seal."""
        k, verdict, certificate, *rest, _ = self
        return k, verdict, json.dumps(certificate), *rest, self.seal()


def read_row(sequence: Sequence, row: tuple[Any, ...], old: bool) -> Record:
    """Raises `BadRow` unless the row agrees with itself. A row in an `old` file has no seal, and
    nor has a prime from such a file until the checker has passed it again."""
    k, verdict, text, res64, seconds, repeats, *added = row
    imported, seal = added or (0, None)
    term = f"{sequence.name}_{k}"
    try:
        certificate = json.loads(text)
    except (TypeError, ValueError, RecursionError):
        certificate = None
    if not (is_about(certificate, sequence, k) and is_well_formed(certificate, sequence)):
        raise BadRow(f"the test of {term} holds no readable certificate for k = {k}")
    if KINDS.get(verdict) != certificate["kind"]:
        raise BadRow(f"the test of {term} has a verdict that its certificate does not bear out")
    counts = isinstance(repeats, int) and repeats >= 0 and imported in (0, 1)
    if not (counts and is_duration(seconds) and (res64 == "" or is_res64(res64))):
        raise BadRow(f"the test of {term} has an impossible RES64, time or count")
    record = Record(k, verdict, certificate, res64, seconds, repeats, bool(imported))
    if seal is None and (verdict == "prime" or (old and not added)):
        return record._replace(sealed=False)
    if seal != record.seal():
        raise BadRow(f"the test of {term} has changed since it was stored")
    return record
