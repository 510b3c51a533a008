"""Reading certificates back. The checker's reader does it, so both accept the same files."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from jkcheck import claims
from jkcheck.formats import parsing, paths, values
from jkcheck.formats.reading import Unreadable
from jkcheck.formats.rows import PassedOver
from jkcheck.memory import require_memory
from jkprime.errors import JkprimeError, NotAnInteger
from jkprime.integers import as_integer
from jkprime.sequences import sequence_named, sequence_of

# A certificate's fields as integers, with "kind" also "census" (its first line), "triple" or
# "argument".
Fields = dict[str, Any]
BYTES_PER_BIT = 4  # for a few products modulo the number
MOST_NAMED = 10  # of the places where text is passed over

log = logging.getLogger("jkprime")


def read(path: str) -> Iterator[Fields]:
    """Each certificate of a file, or of standard input for "-". No proof is checked.

    Raises `JkprimeError` on coming to anything unreadable, or to a gap in a census. So a census is
    known to be whole only once it has been read to its end.
    """
    return (fields for fields, _ in read_with_digests(path))


def read_with_digests(path: str) -> Iterator[tuple[Fields, str | None]]:
    """As `read`, each with the digest by which the checker's report names the same numbers."""
    census, due = None, 0
    for where, item in _items(path):
        if isinstance(item, parsing.Header):
            if not 1 <= item.first <= item.last:
                raise JkprimeError(f"{where}: the range of this census is not 1 <= from <= to")
            census, due, key = item, item.first, sequence_named(item.sequence).key
            yield {"kind": "census", **key, "from": item.first, "to": item.last}, None
        elif isinstance(item, claims.Claim):
            if census:
                _require_due(item.subject, census, due, where)
                due += 1
            yield {**_about(item.subject, where), "kind": item.kind, **_fields(item)}, item.digest()
        else:
            raise JkprimeError(f"{where}: this is not a certificate")
    if census and due <= census.last:
        raise JkprimeError(
            f"{path}: the census of {census.first}..{census.last} is truncated: "
            f"it ends before k = {due}"
        )


def _items(path: str) -> Iterator[tuple[str, parsing.Item]]:
    """What the file holds, each after its place. Text that is passed over is named in the log."""
    passed_over = 0
    for line, item in parsing.parse(paths.read(path)):
        where = f"{path}:{line}" if line else path
        if isinstance(item, Unreadable):
            raise JkprimeError(f"{where}: {item}")
        if isinstance(item, PassedOver):
            passed_over += 1
            if passed_over <= MOST_NAMED:
                log.warning("%s: passed over: %s", where, item)
        else:
            yield where, item
    if passed_over > MOST_NAMED:
        log.warning("%s: passed over more, in %d other places", path, passed_over - MOST_NAMED)


def _require_due(found: claims.Subject, census: parsing.Header, due: int, where: str) -> None:
    if due > census.last:
        raise JkprimeError(f"{where}: this comes after the census's last k, {census.last}")
    if (found.sequence, found.k) != (census.sequence, due):
        raise JkprimeError(f"{where}: the census is not whole: {census.sequence}_{due} is due here")


def _about(found: claims.Subject, where: str) -> Fields:
    if found.k is None and found.n >= 2:
        return {"n": int(found.n)}
    if found.k is not None and found.k >= 1:
        return sequence_named(found.sequence).subject(found.k)
    raise JkprimeError(f"{where}: k must be at least 1, and n at least 2")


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


def number_in(certificate: Mapping[str, Any], key: str) -> int:
    """A field as a gmpy2 integer, from digits or any type of integer. Raises `NotAnInteger`."""
    value = certificate.get(key)
    try:
        return values.integer(value if isinstance(value, str) else as_integer(value, key), key)
    except Unreadable as fault:
        raise NotAnInteger(str(fault)) from None


def subject(fields: Fields) -> int:
    """The number that a certificate is about."""
    if "k" not in fields:
        return int(fields["n"])
    sequence = sequence_of(fields)
    require_memory(BYTES_PER_BIT * sequence.bits(fields["k"]))
    return sequence(fields["k"])
