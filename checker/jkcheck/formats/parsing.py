"""From records to claims: the keys of each kind of certificate."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from jkcheck.claims import BITS_PER_K, Argument, Claim, Factor, Pomerance, Subject, Witness
from jkcheck.formats.reading import MAX_IDLE, Record, Unreadable, expect, punctuation, records
from jkcheck.formats.rows import PassedOver, Table
from jkcheck.formats.values import DECODER, index, integer, modulus, quote

VERSION = 1
MAX_POINTS, MAX_MIDDLES = 7, 20
MAX_IDLE_LINES, MAX_FAULTS = 100_000, 1000  # since the last claim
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


class OtherFile(Exception):
    """One of the project's files that claim nothing."""


Item = Claim | Header | dict[str, Any] | OtherFile | PassedOver | Unreadable  # a dict is the tables
Items = Iterator[tuple[int | None, Item]]  # each with its line


def _check_keys(document: dict[str, Any], required: set[str], optional: set[str]) -> None:
    if unknown := document.keys() - required - optional:
        raise Unreadable(f"the key {quote(min(unknown))} is unknown")
    if missing := required - document.keys():
        raise Unreadable(f"the key {quote(min(missing))} is missing")


def _parse_pair(entry: Any, name: str, second: str) -> tuple[int, int]:
    expect(isinstance(entry, dict), f"{name} is not an object")
    _check_keys(entry, {"x", second}, set())
    return integer(entry["x"], "x"), integer(entry[second], second)


def _parse_pairs(document: Any, name: str, second: str, most: int) -> list[tuple[int, int]]:
    fits = isinstance(document[name], list) and 1 <= len(document[name]) <= most
    expect(fits, f"{name} is not a list of 1 to {most} entries")
    return [_parse_pair(entry, f"an entry of {name}", second) for entry in document[name]]


def _parse_subject(document: dict[str, Any], sequence: str) -> Subject:
    expect(("k" in document) != ("n" in document), "exactly one of k and n must be given")
    if "k" in document:
        return Subject(k=index(document["k"], "k", sequence), sequence=sequence)
    expect("sequence" not in document, "a sequence goes with k, not with n")
    return Subject(n=modulus(document["n"], "n"))


def _parse_certificate(document: dict[str, Any], sequence: str) -> Claim | Header:
    expect("kind" in document, "the key 'kind' is missing")
    kind = document["kind"]
    expect(kind in list(KEYS), f"the kind {quote(kind)} is unknown")
    required, optional = KEYS[kind]
    _check_keys(document, required, optional | ALWAYS)
    if kind == "census":
        first, last = (index(document[key], key, sequence) for key in ("from", "to"))
        return Header(first, last, sequence)
    subject = _parse_subject(document, sequence)
    if kind == "factor":
        return Factor(subject, integer(document["factor"], "factor"))
    if kind == "witness":
        return Witness(subject, integer(document["base"], "base"))
    A, x, r = (integer(document[key], key) for key in ("A", "x", "r"))
    later = _parse_pairs(document, "points", "r", MAX_POINTS) if "points" in document else []
    return Pomerance(subject, A, ((x, r), *later))


def _parse_argument(document: dict[str, Any], sequence: str) -> Argument:
    _check_keys(document, {"A", "x", "r", "tail", "end", "middles"}, {"k", "n"} | ALWAYS)
    A, x, r, tail = (integer(document[key], key) for key in ("A", "x", "r", "tail"))
    middles = _parse_pairs(document, "middles", "y", MAX_MIDDLES)
    end = _parse_pair(document["end"], "end", "y")
    return Argument(_parse_subject(document, sequence), A, x, r, tail, end, tuple(middles))


def _parse_object(record: Record, census: Header | None) -> Item:
    try:
        document: dict[str, Any] = DECODER.decode(record.text)
    except json.JSONDecodeError as error:
        reason = f"the JSON is malformed: {error.msg.removesuffix(' at')}"
        raise Unreadable(reason, record.line + error.lineno - 1) from None
    if census:
        document = {"format": "jk-certificate", "version": VERSION} | document
    _check_keys(document, {"format", "version"}, set(document))
    name, version = document["format"], integer(document["version"], "version")
    known = ("jk-certificate", "jk-argument", "jk-tables", *NO_CERTIFICATES)
    expect(name in known, f"the format {quote(name)} is unknown")
    age = "newer than" if version > VERSION else "not"
    expect(version == VERSION, f"the version is {age} {VERSION}, the one that this jkcheck reads")
    expect(not census or name == "jk-certificate", "a line of a census must be a certificate")
    if name == "jk-tables":
        return document
    if name in NO_CERTIFICATES:
        fault = f"the format is {quote(name)}, but the keys are those of a certificate"
        expect(not document.keys() & {"kind", "k", "n"}, fault)
        return OtherFile(NO_CERTIFICATES[name])
    sequence = document.get("sequence", census.sequence if census else "J")
    expect(sequence in list(BITS_PER_K), f"the sequence {quote(sequence)} is unknown")
    return (_parse_argument if name == "jk-argument" else _parse_certificate)(document, sequence)


def _is_in_array(gap: Record, was_in_array: bool) -> bool:
    """Whether an array is open after the gap. Raises Unreadable if anything else stands there."""
    marks = punctuation(gap.text)
    is_open = marks.endswith((",", "["))
    allowed = [",", "]", "]["] if was_in_array else ["", "["]
    if marks in allowed and not (is_open and gap.kind == "end"):
        return is_open
    fault = f"a JSON object should start here, not {marks[:1]!a}"
    if was_in_array:
        fault = "the array is truncated, or holds more than certificates"
    raise Unreadable(fault, gap.line + gap.text.count("\n", 0, gap.text.find(marks[:1])), True)


def _parse_records(blocks: Iterator[bytes]) -> Items:
    """Raises Unreadable at a fault after which nothing more can be read."""
    table, census, in_array, idle_bytes, idle_lines = Table(), None, False, 0, 0
    for number, record in enumerate(records(blocks)):
        idle_bytes, idle_lines = idle_bytes + len(record.text), idle_lines + 1
        try:
            if record.kind in ("gap", "end"):
                in_array = _is_in_array(record, in_array)
                continue
            is_line = record.kind == "line"
            for item in table.read(record.text) if is_line else [_parse_object(record, census)]:
                if isinstance(item, Header):
                    expect(number == 1, "the first line of a census must be the first of its file")
                    census = item
                if isinstance(item, Claim | Header | dict):
                    idle_bytes = idle_lines = 0
                yield record.line, item
        except Unreadable as fault:
            yield fault.line or record.line, fault
        if idle_bytes > MAX_IDLE or idle_lines > MAX_IDLE_LINES:
            limits = f"{MAX_IDLE // 10**6} MB or {MAX_IDLE_LINES:,} lines"
            raise Unreadable(f"more than {limits} have passed without a claim", record.line)
    if table.open_brackets:
        raise Unreadable("a bracket is never closed: is the file truncated?", record.line)


def parse(blocks: Iterator[bytes]) -> Items:
    """Each item of a file, with its line. There is at least one, and a fault is an item too."""
    has_read, faults = False, 0
    try:
        for line, item in _parse_records(blocks):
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
