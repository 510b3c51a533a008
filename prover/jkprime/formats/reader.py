"""Reading certificates back. The checker's reader does it, so both accept the same files."""

from collections.abc import Iterator
from typing import Any

from jkcheck import claims
from jkcheck.formats import parsing, paths
from jkcheck.formats.reading import Unreadable
from jkcheck.memory import require_memory
from jkprime.errors import JkprimeError
from jkprime.sequences import sequence_named, sequence_of

# A certificate's fields as integers, with "kind" also "census" (its first line), "triple" or
# "argument".
Fields = dict[str, Any]
BYTES_PER_BIT = 4  # for a few products modulo the number


def read(path: str) -> Iterator[Fields]:
    """Each certificate of a file, or of standard input for "-". Nothing is checked."""
    for line, item in parsing.parse(paths.read(path)):
        where = f"{path}:{line}" if line else path
        if isinstance(item, Unreadable):
            raise JkprimeError(f"{where}: {item}")
        if isinstance(item, parsing.Header):
            key = sequence_named(item.sequence).key
            yield {"kind": "census", **key, "from": item.first, "to": item.last}
        elif isinstance(item, claims.Claim):
            k, n = item.subject.k, item.subject.n
            if (n < 2) if k is None else (k < 1):
                raise JkprimeError(f"{where}: k must be at least 1, and n at least 2")
            about = {"n": int(n)} if k is None else sequence_named(item.subject.sequence).subject(k)
            yield {**about, "kind": item.kind, **_fields(item)}
        elif not isinstance(item, parsing.PassedOver):
            raise JkprimeError(f"{where}: this is not a certificate")


def _fields(claim: claims.Claim) -> Fields:
    if isinstance(claim, claims.Pomerance):
        first, *later = [{"x": int(x), "r": int(r)} for x, r in claim.points]
        return {"A": int(claim.A), **first, **({"points": later} if later else {})}
    fields: Fields = {
        key: int(getattr(claim, key))
        for key in ("A", "x", "r", "tail", "factor", "base")
        if hasattr(claim, key)
    }
    if isinstance(claim, claims.Argument):
        end, *middles = [{"x": int(x), "y": int(y)} for x, y in (claim.end, *claim.middles)]
        fields |= {"end": end, "middles": middles}
    return fields


def subject(fields: Fields) -> int:
    """The number that a certificate is about."""
    if "k" not in fields:
        return int(fields["n"])
    sequence = sequence_of(fields)
    require_memory(BYTES_PER_BIT * sequence.bits(fields["k"]))
    return sequence(fields["k"])
