"""From records to claims: the keys of each kind of certificate."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from jkcheck.claims import BITS_PER_K, Argument, Claim, Factor, Pomerance, Subject, Witness
from jkcheck.formats import rows
from jkcheck.formats.objects import IGNORED, json_object
from jkcheck.formats.reading import Record, Unreadable, records
from jkcheck.formats.values import index, integer, modulus, quote

VERSION = 1
MAX_POINTS, MAX_MIDDLES = 7, 20
PATIENCE = 10  # a file that opens with this many faults is something else altogether
ALWAYS = {"format", "version", "sequence", *IGNORED}
KEYS = {  # for each kind: those that it must have, and those that it may have
    "pomerance": ({"kind", "A", "x", "r"}, {"k", "n", "points"}),
    "factor": ({"kind", "factor"}, {"k", "n"}),
    "witness": ({"kind", "base"}, {"k", "n"}),
    "census": ({"kind", "from", "to"}, set()),
}
NO_CERTIFICATES = {  # other files of the project, which lie among the proofs
    "jk-vectors": "these are test vectors, not a certificate",
    "jk-checked": "this is the record of a check, not a certificate",
    "jk-resume": "this is a state for --resume, not a certificate",
    "jk-tables-F": "these constants are for Sage's audit.py to check",
}


@dataclass(frozen=True)
class Header:
    """The first line of a census."""

    first: int
    last: int
    sequence: str


@dataclass(frozen=True)
class Tables:
    document: dict[str, Any]


@dataclass(frozen=True)
class OtherFile:
    reason: str


@dataclass(frozen=True)
class Heading:
    """A first row that names the columns in words of its own."""

    text: str


Item = Claim | Header | Tables | OtherFile | Heading | Unreadable


def check_keys(document: dict[str, Any], required: set[str], optional: set[str]) -> None:
    if unknown := document.keys() - required - optional:
        raise Unreadable(f"the key {quote(min(unknown))} is unknown")
    if missing := required - document.keys():
        raise Unreadable(f"the key {quote(min(missing))} is missing")


def parse_pair(entry: object, name: str, second: str) -> tuple[int, int]:
    """x, and then r or y."""
    if not isinstance(entry, dict):
        raise Unreadable(f"{name} is not an object")
    check_keys(entry, {"x", second}, set())
    return integer(entry["x"], "x"), integer(entry[second], second)


def parse_pairs(entries: object, name: str, second: str, most: int) -> list[tuple[int, int]]:
    if not isinstance(entries, list) or not 1 <= len(entries) <= most:
        raise Unreadable(f"{name} is not a list of 1 to {most} entries")
    return [parse_pair(entry, f"an entry of {name}", second) for entry in entries]


def parse_sequence(document: dict[str, Any], default: str) -> str:
    sequence = document.get("sequence", default)
    if not isinstance(sequence, str) or sequence not in BITS_PER_K:
        raise Unreadable(f"the sequence {quote(sequence)} is unknown")
    return sequence


def parse_subject(document: dict[str, Any], default: str) -> Subject:
    if ("k" in document) == ("n" in document):
        raise Unreadable("exactly one of k and n must be given")
    if "k" in document:
        sequence = parse_sequence(document, default)
        return Subject(k=index(document["k"], "k", sequence), sequence=sequence)
    if "sequence" in document:
        raise Unreadable("a sequence goes with k, not with n")
    return Subject(n=modulus(document["n"], "n"))


def parse_certificate(document: dict[str, Any], default: str) -> Claim | Header:
    if "kind" not in document:
        raise Unreadable("the key 'kind' is missing")
    kind = document["kind"]
    if not isinstance(kind, str) or kind not in KEYS:
        raise Unreadable(f"the kind {quote(kind)} is unknown")
    required, optional = KEYS[kind]
    check_keys(document, required, optional | ALWAYS)
    if kind == "census":
        sequence = parse_sequence(document, default)
        first, last = (index(document[key], key, sequence) for key in ("from", "to"))
        return Header(first, last, sequence)
    subject = parse_subject(document, default)
    if kind == "factor":
        return Factor(subject, integer(document["factor"], "factor"))
    if kind == "witness":
        return Witness(subject, integer(document["base"], "base"))
    A, x, r = (integer(document[key], key) for key in ("A", "x", "r"))
    if "points" not in document:
        return Pomerance(subject, A, ((x, r),))
    later = parse_pairs(document["points"], "points", "r", MAX_POINTS)
    return Pomerance(subject, A, ((x, r), *later))


def parse_argument(document: dict[str, Any]) -> Argument:
    check_keys(document, {"A", "x", "r", "tail", "end", "middles"}, {"k", "n"} | ALWAYS)
    A, x, r, tail = (integer(document[key], key) for key in ("A", "x", "r", "tail"))
    middles = parse_pairs(document["middles"], "middles", "y", MAX_MIDDLES)
    end = parse_pair(document["end"], "end", "y")
    return Argument(parse_subject(document, "J"), A, x, r, tail, end, tuple(middles))


def parse_object(record: Record, census: Header | None) -> Item:
    document = json_object(record)
    if census:
        document = {"format": "jk-certificate", "version": VERSION} | document
    if missing := {"format", "version"} - document.keys():
        raise Unreadable(f"the key {quote(min(missing))} is missing")
    name, version = document["format"], integer(document["version"], "version")
    if name not in ("jk-certificate", "jk-argument", "jk-tables", *NO_CERTIFICATES):
        raise Unreadable(f"the format {quote(name)} is unknown")
    if version != VERSION:
        age = "newer than" if version > VERSION else "not"
        raise Unreadable(f"the version is {age} {VERSION}, the one that this jkcheck reads")
    if name == "jk-certificate":
        return parse_certificate(document, census.sequence if census else "J")
    if census:
        raise Unreadable("a line of a census must be a certificate")
    if name == "jk-argument":
        return parse_argument(document)
    if name == "jk-tables":
        return Tables(document)
    if document.keys() & {"kind", "k", "n"}:
        raise Unreadable(f"the format is {quote(name)}, but the keys are those of a certificate")
    return OtherFile(NO_CERTIFICATES[name])


def parse_record(record: Record, first: bool, census: Header | None) -> Iterator[Item]:
    try:
        if record.is_json:
            item = parse_object(record, census)
            if isinstance(item, Header) and not first:
                raise Unreadable("the first line of a census must be the first of its file")
            yield item
            return
        for fields in rows.split_row(record.text):
            if first and (initials := rows.initials(fields)):
                if sorted(initials) == ["a", "p", "x"] and initials != "pax":
                    raise Unreadable("the columns are not in the order p,A,x0", final=True)
                yield Heading("" if initials in ("pax", "nax") else quote(record.text.strip()))
            else:
                yield rows.parse_triple(fields)
    except Unreadable as fault:
        yield fault


def parse(blocks: Iterator[bytes]) -> Iterator[tuple[int | None, Item]]:
    """Each item of a file, with its line. There is at least one, and a fault is an item too."""
    first, census, read, faults = True, None, 0, 0
    try:
        for record in records(blocks):
            if not record.is_json and record.text.lstrip("[ \t").startswith("{") and first:
                raise Unreadable("a JSON object should start here, not '['", record.line)
            for item in parse_record(record, first, census):
                first = False
                if isinstance(item, Unreadable):
                    yield item.line or record.line, item
                    faults += 1
                    if item.final:
                        return
                    if faults == PATIENCE and not read:
                        raise Unreadable("no certificate so far: giving up", record.line)
                elif item != Heading(""):
                    read += not isinstance(item, Heading)
                    census = item if isinstance(item, Header) else census
                    yield record.line, item
        if not read and not faults:
            raise Unreadable("the file is empty, or holds no certificate", 1)
    except Unreadable as fault:
        yield fault.line, fault
    except OSError as error:
        yield None, Unreadable(f"cannot read it: {error.strerror or error}")
    except MemoryError:
        yield None, Unreadable("cannot read it: out of memory")
