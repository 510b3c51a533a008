"""What the checker says about one certificate."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["prime", "composite", "valid", "partial", "invalid", "unreadable"]


@dataclass(frozen=True, kw_only=True)
class Report:
    """Only `prime` and `composite` say anything about the number: J_k if k is set, or else n.

    `valid` is for a whole census or the tables, `partial` for one segment that holds. `invalid` is
    a failed proof; `unreadable` means that no check was made, or none finished. Both give a reason.
    """

    status: Status
    source: str
    line: int | None = None  # where the certificate starts, or where the fault is
    kind: str | None = None  # pomerance, factor, witness, triple, census or tables
    k: int | None = None
    n: int | None = field(default=None, repr=False)  # Python refuses to print a long one
    reason: str | None = None
    census: tuple[int, int] | None = None  # from and to, on a census and on each of its lines
    segment: tuple[int, int] | None = None  # which segment was checked, and how many there are
    notes: tuple[str, ...] = ()  # what a valid census or valid tables establish
