"""The keys and the integers that each kind of certificate must have (docs/certificates.md)."""

import re
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.command import MAX_K
from jksage.records import Unreadable
from jksage.verify import Certificate

FIELDS = {
    "pomerance": ("A", "x", "r"),
    "factor": ("factor",),
    "witness": ("base",),
    "census": ("from", "to"),
}
SPREADSHEET_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
OTHER_FORMATS = {"jk-tables": "tables", "jk-vectors": "vectors"}


def integer(name: str, value: Any) -> Any:
    """
    >>> [integer("x", value) for value in (31, "031", "0X1f", "-0x1F")]
    [31, 31, 31, -31]
    """
    if isinstance(value, bool | float):
        raise Unreadable(f"{name} is {value}, not an integer; a tool may have rounded it")
    if isinstance(value, int):
        number = ZZ(value)
    elif isinstance(value, str) and re.fullmatch("-?[0-9]+", value):
        number = ZZ(value, 10)
    elif isinstance(value, str) and re.fullmatch("-?0[xX][0-9a-fA-F]+", value):
        number = ZZ(value.lower().replace("0x", ""), 16)
    else:
        raise Unreadable(f"{name} is not a decimal or 0x integer without spaces")
    size = abs(number) if name in ("k", "from", "to") else number.nbits()
    if size > MAX_K + (0 if name in ("k", "from", "to", "n") else 3):  # J_k has up to k + 3 bits
        raise Unreadable(f"{name} is beyond the limit, which is k or a bit length of {MAX_K:,}")
    return number


def integers(members: Any, names: tuple[str, ...]) -> Certificate:
    """An object that has these keys and no others, each an integer."""
    if not isinstance(members, dict):
        raise Unreadable(f"an object with the keys {', '.join(names)} is expected")
    for key in sorted(members.keys() ^ set(names)):
        raise Unreadable(f"the key {key[:40]!a} is {'missing' if key in names else 'unknown'}")
    return {name: integer(name, members[name]) for name in names}


def from_object(members: dict[str, Any], in_census: bool) -> Certificate:
    """
    >>> from_object({"kind": "factor", "k": "8", "factor": "0x3", "comment": ""}, in_census=True)
    {'kind': 'factor', 'k': 8, 'factor': 3}
    """
    rest = {"format": "jk-certificate", "version": 1, **members} if in_census else dict(members)
    name = rest.pop("format", None)
    if name not in ("jk-certificate", *OTHER_FORMATS):
        raise Unreadable("the format is missing, or is not jk-certificate")
    if "version" not in rest or integer("version", rest.pop("version")) != 1:
        raise Unreadable("the version is missing, or is not 1, the one that this script reads")
    if name in OTHER_FORMATS:
        return {"kind": OTHER_FORMATS[name], "document": members}
    kind = rest.pop("kind", None)
    if kind not in list(FIELDS):
        raise Unreadable(f"the kind is none of {', '.join(FIELDS)}")
    rest.pop("comment", None)
    rest.pop("meta", None)
    if kind == "census":
        return {"kind": kind, **integers(rest, FIELDS[kind])}
    if ("k" in rest) == ("n" in rest):
        raise Unreadable("the number must be given by one of k and n")
    later = {}
    if kind == "pomerance" and "points" in rest:
        points = rest.pop("points")
        if not (isinstance(points, list) and 1 <= len(points) <= 7):
            raise Unreadable("points must list from 1 to 7 points")
        later["points"] = [integers(entry, ("r", "x")) for entry in points]
    return {"kind": kind, **integers(rest, ("k" if "k" in rest else "n", *FIELDS[kind])), **later}


def without_comment(row: str) -> str:
    """A spreadsheet's error value stands where a number was lost, so it is no comment."""
    before, mark, after = row.partition("#")
    return row if (mark + after).startswith(SPREADSHEET_ERRORS) else before


def from_row(row: str, is_first: bool) -> Certificate | None:
    """A Pomerance triple, or None for a comment, an empty row or the heading.

    >>> from_row("5; 1; 2  # the least", is_first=True), from_row("p,A,x0", is_first=True)
    ({'kind': 'triple', 'n': 5, 'A': 1, 'x': 2}, None)
    """
    row = without_comment(row).rstrip(" \t\n,;")
    separator = next((mark for mark in ";," if mark in row), None)
    cells = [re.sub('^"(.*)"$', r"\1", cell.strip()) for cell in row.split(separator)]
    if not any(cells):
        return None
    if len(cells) != 3:
        raise Unreadable("the line is neither JSON nor three integers p,A,x0")
    initials = "".join(cell[:1] or " " for cell in cells).lower()
    if is_first and initials.isalpha():
        if initials != "pax" and set(initials) == set("pax"):
            raise Unreadable("the columns must come in the order p,A,x0")
        return None
    return {"kind": "triple", **integers(dict(zip("nAx", cells, strict=True)), ("n", "A", "x"))}
