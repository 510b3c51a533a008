"""What the checker says about one certificate."""

import sys
import warnings
from dataclasses import dataclass, field
from typing import Literal

Status = Literal["prime", "composite", "argued", "valid", "partial", "invalid", "unreadable"]
FAILURES = ("invalid", "unreadable")


@dataclass(frozen=True, kw_only=True)
class Report:
    """Only `prime` and `composite` prove anything of the number: term k of the sequence, or else n.

    `argued` is prime unless SHA-256 has failed. `valid` is for a whole census or the tables,
    `partial` for one segment that holds. `invalid` is a failed proof; `unreadable` means that no
    check was made, or none finished. Both give a reason.
    """

    status: Status
    source: str
    line: int | None = None  # where the certificate starts, or where the fault is
    kind: str | None = None  # pomerance, factor, witness, triple, argument, census, cover, tables
    sequence: str = "J"  # of k, or of the census
    k: int | None = None
    n: int | None = field(default=None, repr=False)  # Python refuses to print a long one
    reason: str | None = None
    census: tuple[int, int] | None = None  # from and to, on a census and on each of its lines
    segment: tuple[int, int] | None = None  # which segment was checked, and how many there are
    notes: tuple[str, ...] = ()  # what a valid census or valid tables establish
    digest: str | None = None  # of the claim's numbers; for a segment, of the whole certificate's
    resumed: bool = False  # part of the work was taken on trust, from a saved state
    passed_over: tuple[str, ...] = ()  # what the file holds before or beside it, and is not checked

    def __bool__(self) -> bool:
        advice = 'a Report is true whatever it says: test `report.status == "prime"`, or the like'
        caller = sys._getframe(1)  # `warn` would speak only once at a prompt
        warnings.warn_explicit(advice, RuntimeWarning, caller.f_code.co_filename, caller.f_lineno)
        return True
