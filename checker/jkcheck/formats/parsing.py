"""From records to claims: the keys of each kind of certificate, and the columns of a triple."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from jkcheck.claims import Claim, Factor, Pomerance, Subject, Triple, Witness
from jkcheck.formats.reading import Record, Unreadable, records
from jkcheck.formats.values import index, integer, json_object, modulus, quote
from jkcheck.kernel import Point

VERSION = 1
MAX_POINTS = 7
PATIENCE = 10  # a file that opens with this many faults is something else altogether
# A spreadsheet's error in the first column would otherwise pass for a comment.
COMMENT = re.compile(r"#(?!N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|DIV/0!)")
ALWAYS = {"format", "version", "kind", "comment", "meta"}
KEYS = {  # for each kind: those that it must have, and those that it may have
    "pomerance": ({"A", "x", "r"}, {"k", "n", "points"}),
    "factor": ({"factor"}, {"k", "n"}),
    "witness": ({"base"}, {"k", "n"}),
    "census": ({"from", "to"}, set()),
}


@dataclass(frozen=True)
class Header:
    """The first line of a census."""

    first: int
    last: int


@dataclass(frozen=True)
class Tables:
    document: dict[str, Any]


class Vectors:
    """The test vectors, which sit among the proofs and prove nothing."""


Item = Claim | Header | Tables | Vectors | Unreadable


def check_keys(document: dict[str, Any], required: set[str], optional: set[str]) -> None:
    if unknown := document.keys() - required - optional:
        raise Unreadable(f"the key {quote(min(unknown))} is unknown")
    if missing := required - document.keys():
        raise Unreadable(f"the key {quote(min(missing))} is missing")


def parse_point(entry: dict[str, Any]) -> Point:
    return integer(entry["x"], "x"), integer(entry["r"], "r")


def parse_points(entries: object) -> list[Point]:
    if not isinstance(entries, list) or not 1 <= len(entries) <= MAX_POINTS:
        raise Unreadable(f"points is not a list of 1 to {MAX_POINTS} entries")
    for entry in entries:
        if not isinstance(entry, dict):
            raise Unreadable("an entry of points is not an object")
        check_keys(entry, {"x", "r"}, set())
    return [parse_point(entry) for entry in entries]


def parse_certificate(document: dict[str, Any]) -> Claim | Header:
    if "kind" not in document:
        raise Unreadable("the key 'kind' is missing")
    kind = document["kind"]
    if not isinstance(kind, str) or kind not in KEYS:
        raise Unreadable(f"the kind {quote(kind)} is unknown")
    required, optional = KEYS[kind]
    check_keys(document, required, optional | ALWAYS)
    if kind == "census":
        return Header(index(document["from"], "from"), index(document["to"], "to"))
    if ("k" in document) == ("n" in document):
        raise Unreadable("exactly one of k and n must be given")
    if "k" in document:
        subject = Subject(k=index(document["k"], "k"))
    else:
        subject = Subject(n=modulus(document["n"], "n"))
    if kind == "factor":
        return Factor(subject, integer(document["factor"], "factor"))
    if kind == "witness":
        return Witness(subject, integer(document["base"], "base"))
    later = parse_points(document["points"]) if "points" in document else []
    return Pomerance(subject, integer(document["A"], "A"), (parse_point(document), *later))


def parse_object(record: Record, in_census: bool) -> Item:
    document = json_object(record)
    if in_census:
        document = {"format": "jk-certificate", "version": VERSION} | document
    if missing := {"format", "version"} - document.keys():
        raise Unreadable(f"the key {quote(min(missing))} is missing")
    name, version = document["format"], integer(document["version"], "version")
    if name not in ("jk-certificate", "jk-tables", "jk-vectors"):
        raise Unreadable(f"the format {quote(name)} is unknown")
    if version != VERSION:
        age = "newer than" if version > VERSION else "not"
        raise Unreadable(f"the version is {age} {VERSION}, the one that this jkcheck reads")
    if name == "jk-certificate":
        return parse_certificate(document)
    return Tables(document) if name == "jk-tables" else Vectors()


def split_row(text: str) -> list[str]:
    """The fields of a row. One separator serves a whole row, so that `1 009,2,3` is an error."""
    text = COMMENT.split(text, maxsplit=1)[0].rstrip(",; \t\n")
    separator = ";" if ";" in text else "," if "," in text else None
    fields = [field.strip() for field in text.split(separator, 3)]
    return [field[1:-1] if field[:1] == field[-1:] == '"' else field for field in fields]


def is_heading(fields: list[str], line: int) -> bool:
    """Three names. No single slip turns a triple into that, so none is lost as a heading."""
    if len(fields) != 3 or not all(field[:1].isalpha() for field in fields):
        return False
    initials = [field[0].lower() for field in fields]
    if sorted(initials) == ["a", "p", "x"] and initials != ["p", "a", "x"]:
        raise Unreadable("the columns are not in the order p,A,x0", line)
    return True


def parse_triple(fields: list[str]) -> Triple:
    if len(fields) != 3:
        raise Unreadable("the line is neither JSON nor a triple p,A,x0 of three integers")
    p, A, x = fields
    return Triple(Subject(n=modulus(p, "p")), integer(A, "A"), integer(x, "x0"))


def parse(blocks: Iterator[bytes]) -> Iterator[tuple[int | None, Item]]:
    """Each item of a file, with its line. There is at least one, and a fault is an item too."""
    first, in_census, read, faults = True, False, 0, 0
    try:
        for record in records(blocks):
            fields = [] if record.is_json else split_row(record.text)
            if not record.is_json and not any(fields):
                continue
            was_first, first = first, False
            if was_first and is_heading(fields, record.line):
                continue
            try:
                item = parse_object(record, in_census) if record.is_json else parse_triple(fields)
                if isinstance(item, Header) and not was_first:
                    raise Unreadable("the first line of a census must be the first of its file")
                if in_census and not isinstance(item, Claim):
                    raise Unreadable("a line of a census must be a certificate")
            except Unreadable as fault:
                yield fault.line or record.line, fault
                faults += 1
                if faults == PATIENCE and not read:
                    raise Unreadable("no certificate so far: giving up", record.line) from None
            else:
                read += 1
                in_census = in_census or isinstance(item, Header)
                yield record.line, item
        if not read and not faults:
            raise Unreadable("the file is empty, or holds no certificate", 1)
    except Unreadable as fault:
        yield fault.line, fault
    except OSError as error:
        yield None, Unreadable(f"cannot read it: {error.strerror or error}")
    except MemoryError:
        yield None, Unreadable("cannot read it: out of memory")
