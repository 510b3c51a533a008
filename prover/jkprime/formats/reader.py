"""Reading certificates back. The checker's reader does it, so both accept the same files."""

from collections.abc import Iterator
from typing import Any

from jkcheck import claims
from jkcheck.formats import parsing, paths
from jkcheck.formats.reading import Unreadable
from jkprime.errors import JkprimeError
from jkprime.sequences.j import J

# A certificate's fields as integers, with "kind" also "census" (its first line) or "triple".
Fields = dict[str, Any]


def read(path: str) -> Iterator[Fields]:
    """Each certificate of a file, or of standard input for "-". Nothing is checked."""
    for line, item in parsing.parse(paths.read(path)):
        where = f"{path}:{line}" if line else path
        if isinstance(item, Unreadable):
            raise JkprimeError(f"{where}: {item}")
        if isinstance(item, parsing.Header):
            yield {"kind": "census", "from": item.first, "to": item.last}
        elif isinstance(item, claims.Claim):
            k, n = item.subject.k, item.subject.n
            if (n < 2) if k is None else (k < 1):
                raise JkprimeError(f"{where}: k must be at least 1, and n at least 2")
            yield {**({"n": int(n)} if k is None else {"k": int(k)}), **_fields(item)}
        else:
            raise JkprimeError(f"{where}: this is not a certificate")


def _fields(claim: claims.Claim) -> Fields:
    if isinstance(claim, claims.Pomerance):
        first, *later = [{"x": int(x), "r": int(r)} for x, r in claim.points]
        points = {"points": later} if later else {}
        return {"kind": "pomerance", "A": int(claim.A), **first, **points}
    if isinstance(claim, claims.Triple):
        return {"kind": "triple", "A": int(claim.A), "x": int(claim.x)}
    if isinstance(claim, claims.Factor):
        return {"kind": "factor", "factor": int(claim.factor)}
    assert isinstance(claim, claims.Witness)
    return {"kind": "witness", "base": int(claim.base)}


def subject(fields: Fields) -> int:
    """The number that a certificate is about."""
    return J(fields["k"]) if "k" in fields else int(fields["n"])
