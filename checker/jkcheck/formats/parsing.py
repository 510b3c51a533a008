"""From records to claims: the keys of each kind of certificate."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from jkcheck.claims import BITS_PER_K, Argument, Claim, Factor, Pomerance, Subject, Witness
from jkcheck.formats.reading import MAX_IDLE, Record, Unreadable, punctuation, records
from jkcheck.formats.rows import PassedOver as PassedOver
from jkcheck.formats.rows import Table
from jkcheck.formats.values import index, integer, json_object, modulus, quote

VERSION = 1
MAX_POINTS, MAX_MIDDLES = 7, 20
MAX_IDLE_LINES, MAX_FAULTS = 250_000, 1000  # since the last claim
PATIENCE = 10  # a file that opens with this many faults is something else altogether
ALWAYS = {"format", "version", "sequence", "comment", "meta"}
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


class Header(NamedTuple):
    """The first line of a census."""

    first: int
    last: int
    sequence: str


class Tables(NamedTuple):
    document: dict[str, Any]


class OtherFile(NamedTuple):
    reason: str


Item = Claim | Header | Tables | OtherFile | PassedOver | Unreadable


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


def is_in_array(gap: Record, was_in_array: bool) -> bool:
    """Whether an array is open after the gap. Raises Unreadable if anything else stands there."""
    if was_in_array:
        allowed = ["]"] if gap.kind == "end" else [",", "]", "]["]
    else:
        allowed = [""] if gap.kind == "end" else ["", "["]
    marks = punctuation(gap.text)
    if marks in allowed:
        return marks.endswith((",", "["))
    line = gap.line + gap.text.count("\n", 0, gap.text.find(marks[:1]))
    if was_in_array:
        raise Unreadable("the array is truncated, or holds more than certificates", line)
    raise Unreadable(f"a JSON object should start here, not {marks[0]!a}", line)


def parse_records(blocks: Iterator[bytes]) -> Iterator[tuple[int, Item]]:
    """Raises Unreadable at a fault after which nothing more can be read."""
    table, census, in_array, objects = Table(), None, False, 0
    idle_bytes = idle_lines = 0
    for record in records(blocks):
        idle_bytes, idle_lines = idle_bytes + len(record.text), idle_lines + 1
        items: Iterable[Item] = ()
        if record.kind in ("gap", "end"):
            in_array = is_in_array(record, in_array)
        try:
            if record.kind == "line":
                items = table.read(record.text)
            elif record.kind == "certificate":
                objects += 1
                items = [item := parse_object(record, census)]
                if isinstance(item, Header):
                    if objects > 1:
                        raise Unreadable("the first line of a census must be the first of its file")
                    census = item
            for item in items:
                if isinstance(item, Claim | Header | Tables):
                    idle_bytes = idle_lines = 0
                yield record.line, item
        except Unreadable as fault:
            yield fault.line or record.line, fault
        if idle_bytes > MAX_IDLE or idle_lines > MAX_IDLE_LINES:
            limits = f"{MAX_IDLE // 10**6} MB or {MAX_IDLE_LINES:,} lines"
            raise Unreadable(f"more than {limits} have passed without a claim", record.line)
    if table.open_brackets:
        raise Unreadable("a bracket is never closed: is the file truncated?", record.line)


def parse(blocks: Iterator[bytes]) -> Iterator[tuple[int | None, Item]]:
    """Each item of a file, with its line. There is at least one, and a fault is an item too."""
    has_read, faults = False, 0
    try:
        for line, item in parse_records(blocks):
            yield line, item
            if isinstance(item, Unreadable):
                faults += 1
                if item.final:
                    return
                if faults == (MAX_FAULTS if has_read else PATIENCE):
                    raise Unreadable(f"{faults:,} faults in a row: giving up", line)
            elif not isinstance(item, PassedOver):
                has_read, faults = True, 0
        if not has_read and not faults:
            raise Unreadable("the file is empty, or holds no certificate", 1)
    except Unreadable as fault:
        yield fault.line, fault
    except OSError as error:
        yield None, Unreadable(f"cannot read it: {error.strerror or error}")
    except MemoryError:
        yield None, Unreadable("cannot read it: out of memory")
