"""One outcome for each certificate of a file or folder, and one more for each census."""

import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jksage.checking import arguments, certificates
from jksage.checking.certificates import Invalid
from jksage.checking.tables import check_tables
from jksage.console.terminal import say
from jksage.mathematics import sequences
from jksage.reading import formats, triples
from jksage.reading.formats import Certificate
from jksage.reading.json_objects import records
from jksage.reading.text import Unreadable

Outcome = dict[str, Any]  # status, source and line; kind, subject and reason where there is one
Item = Certificate | Unreadable
ENDINGS = (".json", ".jsonl", ".ndjson", ".txt", ".csv", ".tsv", ".gz")
PATIENCE = 10  # a file that opens with this many faults is something else altogether


def failure(fault: Exception) -> Outcome:
    status = "invalid" if isinstance(fault, Invalid) else "unreadable"
    return {"status": status, "reason": str(fault)}


class Reader:
    """What a record means depends on whether it is the first, and on the census that it is in."""

    def __init__(self, name: str) -> None:
        self.name, self.first = name, True
        self.header: Certificate | None = None

    def from_object(self, members: dict[str, Any], first: bool) -> Certificate:
        item = formats.from_object(members, self.header)
        if item["kind"] == "census":
            if not first:
                raise Unreadable("a census must start at the top of its file")
            self.header = item
        return item

    def items(self, line: int, record: dict[str, Any] | str | Unreadable) -> Iterator[Item]:
        first, self.first = self.first, False
        try:
            if not isinstance(record, str):
                yield record if isinstance(record, Unreadable) else self.from_object(record, first)
                return
            found = triples.cells(record)
            self.first = first and not found
            for cells in found:
                if not (initials := first and triples.heading(cells)):
                    yield triples.triple(cells)
                elif initials not in ("pax", "nax"):
                    say(f"{self.name}:{line}: passed over as a heading: {record[:60]}")
        except Unreadable as fault:
            yield fault


def items_of(source: io.BufferedReader, name: str) -> Iterator[tuple[int, Item]]:
    reader, count, faults = Reader(name), 0, 0
    for line, record in records(source):
        if count == faults == PATIENCE:
            yield line, Unreadable("no certificate so far, so the rest is not read")
            return
        for item in reader.items(line, record):
            count, faults = count + 1, faults + isinstance(item, Unreadable)
            yield line, item
            if isinstance(item, triples.NoTriples):
                return
    if not count:
        yield 1, Unreadable("the file holds no certificate")


def status(item: Certificate) -> str:
    if item["kind"] == "other":
        raise Unreadable(f"a {item['format']} file is not a certificate")
    if item["kind"] == "tables":
        return check_tables(item["document"], sequences.of(item).document())
    return arguments.verdict(item) if item["kind"] == "argument" else certificates.verdict(item)


def judge(item: Item) -> Outcome:
    if isinstance(item, Unreadable):
        return failure(item)
    about = {"kind": item["kind"]}
    if "k" in item:
        about |= {"sequence": item["sequence"], "k": int(item["k"])}
    elif "n" in item:
        about |= {"n": hex(item["n"])}
    try:
        return {"status": status(item)} | about
    except (Invalid, Unreadable) as fault:
        return failure(fault) | about


def census(header: Certificate, lines: Iterator[tuple[int, Item]]) -> Iterator[Outcome]:
    name, first, last = header["sequence"], int(header["from"]), int(header["to"])
    fault = "" if 1 <= first <= last else "the range is not 1 <= from <= to"
    due = first
    for line, item in lines:
        outcome = judge(item)
        yield outcome | {"line": line}
        if outcome["status"] not in ("prime", "composite"):
            fault = fault or f"line {line} is {outcome['status']}"
        elif (outcome.get("sequence"), outcome.get("k")) != (name, due):
            fault = fault or f"line {line} should be about {name}_{due}"
        due += 1
    if due != last + 1:
        fault = fault or f"it has {due - first} certificates, not {last + 1 - first}"
    whole = failure(Invalid(fault)) if fault else {"status": "valid"}
    yield whole | {"kind": "census", "sequence": name, "from": first, "to": last}


def audit_stream(source: io.BufferedReader, name: str = "-") -> Iterator[Outcome]:
    """
    >>> [outcome["status"] for outcome in audit_stream(io.BufferedReader(io.BytesIO(b"5,1,2")))]
    ['prime']
    """
    items = items_of(source, name)
    for line, item in items:
        if isinstance(item, dict) and item["kind"] == "census":
            yield from ({"line": line} | outcome for outcome in census(item, items))
        else:
            yield judge(item) | {"line": line}


def audit_file(name: str) -> Iterator[Outcome]:
    try:
        if name == "-" and sys.stdin is None:
            raise OSError(0, "standard input is closed")
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as source:
            for outcome in audit_stream(source, name):
                yield outcome | {"source": name}
    except OSError as error:
        yield failure(Unreadable(f"cannot read it: {error.strerror}")) | {"source": name}


def audit_folder(folder: Path) -> Iterator[Outcome]:
    """Whatever is not checked is named on standard error."""
    try:
        entries = sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name))
    except OSError as error:
        yield failure(Unreadable(f"cannot list it: {error.strerror}")) | {"source": str(folder)}
        return
    passed_over = set()
    for path in entries:
        hidden = path.name.startswith(".")
        if not hidden and path.is_dir() and not path.is_symlink():
            yield from audit_folder(path)
        elif hidden or not path.name.lower().endswith(ENDINGS):
            passed_over.add(path.name)
        elif not path.is_file():
            yield failure(Unreadable("it is not a regular file")) | {"source": str(path)}
        else:
            for outcome in audit_file(str(path)):
                if outcome.get("kind") == "other":
                    passed_over.add(path.name)
                else:
                    yield outcome
    if passed_over:
        say(f"{folder}: passed over, not checked: {', '.join(sorted(passed_over))}")


def audit_path(name: str) -> Iterator[Outcome]:
    """A file, a folder, or - for standard input. There is always an outcome."""
    is_folder = name != "-" and os.path.isdir(name)
    empty = True
    for outcome in audit_folder(Path(name)) if is_folder else audit_file(name):
        empty = False
        yield outcome
    if empty:
        yield failure(Unreadable("the folder holds no certificate")) | {"source": name}
