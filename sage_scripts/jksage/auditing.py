"""One outcome for each certificate of a file or folder, and one more for each census."""

import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jksage import shapes, verify
from jksage.records import Unreadable, records
from jksage.verify import Certificate, Invalid
from jksage.verify_tables import check_tables

Outcome = dict[str, Any]  # status, source and line; kind, k and reason where there is one
ENDINGS = (".json", ".jsonl", ".ndjson", ".txt", ".csv", ".tsv", ".gz")


def failure(fault: Exception) -> Outcome:
    status = "invalid" if isinstance(fault, Invalid) else "unreadable"
    return {"status": status, "reason": str(fault)}


def certificates(source: io.BufferedReader) -> Iterator[tuple[int, Certificate | Unreadable]]:
    count, in_census, first_row = 0, False, True
    for line, record in records(source):
        item: Certificate | Unreadable | None
        try:
            if isinstance(record, Unreadable):
                raise record
            if isinstance(record, str):
                may_be_heading = first_row
                first_row &= not any(map(str.isalnum, shapes.without_comment(record)))
                item = shapes.from_row(record, may_be_heading)
            else:
                item = shapes.from_object(record, in_census)
                if item["kind"] == "census" and count:
                    raise Unreadable("a census must start at the top of its file")
                if in_census and "document" in item:
                    raise Unreadable("a census holds nothing but certificates")
                in_census |= item["kind"] == "census"
        except Unreadable as fault:
            item = fault
        if item is not None:
            count += 1
            yield line, item
    if not count:
        yield 1, Unreadable("the file holds no certificate")


def judge(item: Certificate | Unreadable) -> Outcome:
    if isinstance(item, Unreadable):
        return failure(item)
    about = {"kind": item["kind"]} | ({"k": int(item["k"])} if "k" in item else {})
    try:
        if item["kind"] == "vectors":
            raise Unreadable("these are test vectors, not a certificate")
        status = check_tables(item["document"]) if "document" in item else verify.verdict(item)
    except (Invalid, Unreadable) as fault:
        return failure(fault) | about
    return {"status": status} | about


def census(
    header: Certificate, lines: Iterator[tuple[int, Certificate | Unreadable]]
) -> Iterator[Outcome]:
    first, last = int(header["from"]), int(header["to"])
    fault = "" if 1 <= first <= last else "the range is not 1 <= from <= to"
    due = first
    for line, item in lines:
        outcome = judge(item)
        yield outcome | {"line": line}
        if outcome["status"] not in ("prime", "composite"):
            fault = fault or f"line {line} is {outcome['status']}"
        elif outcome.get("k") != due:
            fault = fault or f"line {line} should be about k = {due}"
        due += 1
    if due != last + 1:
        fault = fault or f"it has {due - first} certificates, not {last + 1 - first}"
    whole = failure(Invalid(fault)) if fault else {"status": "valid"}
    yield whole | {"kind": "census", "from": first, "to": last}


def audit_stream(source: io.BufferedReader) -> Iterator[Outcome]:
    """
    >>> [outcome["status"] for outcome in audit_stream(io.BufferedReader(io.BytesIO(b"5,1,2")))]
    ['prime']
    """
    items = certificates(source)
    for line, item in items:
        if isinstance(item, dict) and item["kind"] == "census":
            yield from ({"line": line} | outcome for outcome in census(item, items))
        else:
            yield judge(item) | {"line": line}


def audit_file(name: str) -> Iterator[Outcome]:
    try:
        with open(sys.stdin.fileno() if name == "-" else name, "rb", closefd=name != "-") as source:
            for outcome in audit_stream(source):
                yield outcome | {"source": name}
    except OSError as error:
        yield failure(Unreadable(f"cannot read it: {error.strerror}")) | {"source": name}


def audit_folder(folder: Path) -> Iterator[Outcome]:
    try:
        entries = sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name))
    except OSError as error:
        yield failure(Unreadable(f"cannot list it: {error.strerror}")) | {"source": str(folder)}
        return
    for path in entries:
        if path.name.startswith("."):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from audit_folder(path)
        elif not path.name.lower().endswith(ENDINGS):
            continue
        elif path.is_file():
            yield from (o for o in audit_file(str(path)) if o.get("kind") != "vectors")
        else:
            yield failure(Unreadable("it is not a regular file")) | {"source": str(path)}


def audit_path(name: str) -> Iterator[Outcome]:
    """A file, a folder, or - for standard input. There is always an outcome."""
    is_folder = name != "-" and os.path.isdir(name)
    empty = True
    for outcome in audit_folder(Path(name)) if is_folder else audit_file(name):
        empty = False
        yield outcome
    if empty:
        yield failure(Unreadable("the folder holds no certificate")) | {"source": name}
