"""The keys and the integers that each kind of certificate must have (docs/certificates.md)."""

import operator
import re
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.mathematics.field import Element
from jksage.reading.text import Unreadable

Certificate = dict[str, Any]  # keys as in the file; values as Sage integers

MAX_K = 50_000_000
LAST_K = {"J": MAX_K, "F": MAX_K // 2}  # for each sequence, about MAX_K bits
TOO_LONG = f"is beyond the limit of {MAX_K:,} bits"
IGNORED = ("comment", "meta")
MOST_DIGITS = 15_051_502  # those of 2^(MAX_K + 5)
FIELDS = {
    "pomerance": ("A", "x", "r"),
    "factor": ("factor",),
    "witness": ("base",),
    "census": ("from", "to"),
}
TABLES = {"jk-tables": "J", "jk-tables-F": "F"}
OTHER_FORMATS = ("jk-vectors", "jk-checked", "jk-resume")  # they lie among proofs, and prove none


def with_exact_integers(part: Any) -> Any:
    """A claim, or a part of one, with each number as a Sage integer.

    Raises TypeError for a number that has no `__index__`, and so might need rounding.
    """
    if isinstance(part, dict):
        return {key: with_exact_integers(value) for key, value in part.items()}
    if isinstance(part, list):
        return list(map(with_exact_integers, part))
    return part if isinstance(part, str) else ZZ(operator.index(part))


def within_limit(name: str, number: Element) -> Element:
    """The number that has this name. Raises Unreadable if it is too long."""
    if number.nbits() > MAX_K + (0 if name in ("n", "p") else 5):  # F_k has up to 2k + 5 bits
        raise Unreadable(f"{name} {TOO_LONG}")
    return number


def integer(name: str, value: Any) -> Element:
    """A JSON integer, or a string of digits, as a Sage integer. Raises Unreadable for all else.

    >>> [integer("x", value) for value in (31, "031", "0X1f", "-0x1F")]
    [31, 31, 31, -31]
    """
    if isinstance(value, bool | float):
        raise Unreadable(f"{name} is {value}, not an integer; a tool may have rounded it")
    if isinstance(value, int):
        return within_limit(name, ZZ(value))
    if isinstance(value, str) and len(value.lstrip("-0xX")) > MOST_DIGITS:
        raise Unreadable(f"{name} {TOO_LONG}")
    if isinstance(value, str) and re.fullmatch("-?[0-9]+", value):
        return within_limit(name, ZZ(value, 10))
    if isinstance(value, str) and re.fullmatch("-?0[xX][0-9a-fA-F]+", value):
        return within_limit(name, ZZ(value.lower().replace("0x", ""), 16))
    raise Unreadable(f"{name} is not a decimal or 0x integer without spaces")


def integers(members: Any, names: tuple[str, ...]) -> Certificate:
    """An object that has these keys and no others, each an integer. Raises Unreadable if not."""
    if not isinstance(members, dict):
        raise Unreadable(f"an object with the keys {', '.join(names)} is expected")
    if odd := members.keys() ^ set(names):
        key = min(odd)
        raise Unreadable(f"the key {key[:40]!a} is {'missing' if key in names else 'unknown'}")
    return {name: integer(name, members[name]) for name in names}


def entries(name: str, value: Any, keys: tuple[str, ...], most: int) -> list[Certificate]:
    """A list of 1 to `most` objects with these keys. Raises Unreadable for all else."""
    if not (isinstance(value, list) and 1 <= len(value) <= most):
        raise Unreadable(f"{name} must list from 1 to {most} points")
    return [integers(entry, keys) for entry in value]


def with_subject(rest: dict[str, Any], fields: tuple[str, ...], default: str) -> Certificate:
    """The integers of these fields, with n, or else with a sequence and its k or its range."""
    if "from" not in fields:
        if ("k" in rest) == ("n" in rest):
            raise Unreadable("the number must be given by one of k and n")
        if "n" in rest:
            return integers(rest, ("n", *fields))
        fields = ("k", *fields)
    name = rest.pop("sequence", default)
    if name not in list(LAST_K):
        raise Unreadable(f"the sequence is none of {', '.join(LAST_K)}")
    numbers, limit = integers(rest, fields), LAST_K[name]
    for key in ("k", "from", "to"):
        if abs(numbers.get(key, 0)) > limit:
            raise Unreadable(f"{key} is beyond the limit of {limit:,}")
    return {"sequence": name, **numbers}


def certificate(rest: dict[str, Any], default: str) -> Certificate:
    """The fields of a jk-certificate, about the sequence `default` unless it names another."""
    kind, later = rest.pop("kind", None), {}
    if kind not in list(FIELDS):
        raise Unreadable(f"the kind is none of {', '.join(FIELDS)}")
    if kind == "pomerance" and "points" in rest:
        later["points"] = entries("points", rest.pop("points"), ("r", "x"), 7)
    return {"kind": kind, **with_subject(rest, FIELDS[kind], default), **later}


def argument(rest: dict[str, Any]) -> Certificate:
    """The fields of a jk-argument."""
    end = integers(rest.pop("end", None), ("x", "y"))
    middles = entries("middles", rest.pop("middles", None), ("x", "y"), 20)
    numbers = with_subject(rest, ("A", "x", "r", "tail"), "J")
    return {"kind": "argument", **numbers, "end": end, "middles": middles}


def from_object(members: dict[str, Any], header: Certificate | None) -> Certificate:
    """The claim that a JSON object makes. Raises Unreadable if it has not the form of one.

    `header` is that of the census which the object is a line of, or None.

    >>> from_object({"kind": "factor", "k": "8", "factor": "0x3", "meta": 0}, {"sequence": "F"})
    {'kind': 'factor', 'sequence': 'F', 'k': 8, 'factor': 3}
    """
    rest = {key: value for key, value in members.items() if key not in IGNORED}
    if header:
        rest = {"format": "jk-certificate", "version": 1} | rest
    name = rest.pop("format", None)
    if name not in ("jk-certificate", "jk-argument", *TABLES, *OTHER_FORMATS):
        raise Unreadable("the format is missing or unknown")
    if "version" not in rest or integer("version", rest.pop("version")) != 1:
        raise Unreadable("the version is missing, or is not 1, the one that this script reads")
    if name == "jk-certificate":
        return certificate(rest, header["sequence"] if header else "J")
    if header:
        raise Unreadable("a census holds nothing but certificates")
    if name == "jk-argument":
        return argument(rest)
    if name in TABLES:
        return {"kind": "tables", "sequence": TABLES[name], "document": members}
    if any(key in rest for key in ("kind", "k", "n")):
        raise Unreadable(f"this is labelled {name}, yet it has a certificate's keys")
    return {"kind": "other", "format": name}
