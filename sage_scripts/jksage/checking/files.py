"""One verdict for each certificate of a file or folder, and one more for each census."""

import io
import os
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jksage.checking import arguments, certificates
from jksage.checking.certificates import Invalid
from jksage.checking.tables import check_tables
from jksage.reading import claims
from jksage.reading.claims import Item, Tell
from jksage.reading.formats import Certificate
from jksage.reading.text import Unreadable

Verdict = dict[str, Any]  # status, source and line; kind, subject and reason where there is one
ENDINGS = (".json", ".jsonl", ".ndjson", ".txt", ".csv", ".tsv", ".gz")


def failure(fault: Exception) -> Verdict:
    """The verdict that an Invalid or an Unreadable stands for."""
    status = "invalid" if isinstance(fault, Invalid) else "unreadable"
    return {"status": status, "reason": str(fault)}


def status(item: Certificate) -> str:
    """What the item establishes. Raises Invalid or Unreadable if it establishes nothing."""
    if item["kind"] == "other":
        raise Unreadable(f"a {item['format']} file is not a certificate")
    if item["kind"] == "tables":
        return check_tables(item["document"], item["sequence"])
    return arguments.verdict(item) if item["kind"] == "argument" else certificates.verdict(item)


def judge(item: Item) -> Verdict:
    """The verdict on a claim or a fault, with its kind and its subject."""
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


def census(header: Certificate, lines: Iterator[tuple[int, Item]]) -> Iterator[Verdict]:
    """The verdict on each line of a census, and last that on the whole."""
    name, first, last = header["sequence"], int(header["from"]), int(header["to"])
    fault = "" if 1 <= first <= last else "the range is not 1 <= from <= to"
    due = first
    for line, item in lines:
        verdict = judge(item)
        yield verdict | {"line": line}
        if verdict["status"] not in ("prime", "composite"):
            fault = fault or f"line {line} is {verdict['status']}"
        elif (verdict.get("sequence"), verdict.get("k")) != (name, due):
            fault = fault or f"line {line} should be about {name}_{due}"
        due += 1
    if due != last + 1:
        fault = fault or f"it has {due - first} certificates, not {last + 1 - first}"
    whole = failure(Invalid(fault)) if fault else {"status": "valid"}
    yield whole | {"kind": "census", "sequence": name, "from": first, "to": last}


def audit_stream(source: io.BufferedReader, name: str, tell: Tell) -> Iterator[Verdict]:
    """The verdicts on an open file. `tell` is given a message for whatever is passed over.

    >>> list(audit_stream(io.BufferedReader(io.BytesIO(b"5,1,2")), "-", print))
    [{'status': 'prime', 'kind': 'triple', 'n': '0x5', 'line': 1}]
    """
    items = claims.read(source, name, tell)
    for line, item in items:
        if isinstance(item, dict) and item["kind"] == "census":
            yield from ({"line": line} | verdict for verdict in census(item, items))
        else:
            yield judge(item) | {"line": line}


def audit_file(name: str, tell: Tell = warnings.warn) -> Iterator[Verdict]:
    """The same for the file of this name, or - for standard input."""
    try:
        if name == "-" and sys.stdin is None:
            raise OSError(0, "standard input is closed")
        with open(0 if name == "-" else name, "rb", closefd=name != "-") as source:
            for verdict in audit_stream(source, name, tell):
                yield verdict | {"source": name}
    except OSError as error:
        yield failure(Unreadable(f"cannot read it: {error.strerror}")) | {"source": name}


def audit_folder(folder: Path, tell: Tell) -> Iterator[Verdict]:
    """The same for the files of a folder, to any depth."""
    try:
        entries = sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name))
    except OSError as error:
        yield failure(Unreadable(f"cannot list it: {error.strerror}")) | {"source": str(folder)}
        return
    passed_over = set()
    for path in entries:
        hidden = path.name.startswith(".")
        if not hidden and path.is_dir() and not path.is_symlink():
            yield from audit_folder(path, tell)
        elif hidden or not path.name.lower().endswith(ENDINGS):
            passed_over.add(path.name)
        elif not path.is_file():
            yield failure(Unreadable("it is not a regular file")) | {"source": str(path)}
        else:
            for verdict in audit_file(str(path), tell):
                if verdict.get("kind") == "other":
                    passed_over.add(path.name)
                else:
                    yield verdict
    if passed_over:
        tell(f"{folder}: passed over, not checked: {', '.join(sorted(passed_over))}")


def audit_path(name: str, tell: Tell) -> Iterator[Verdict]:
    """The same for a file, a folder, or -. There is always a verdict, and nothing is raised."""
    is_folder = name != "-" and os.path.isdir(name)
    empty = True
    for verdict in audit_folder(Path(name), tell) if is_folder else audit_file(name, tell):
        empty = False
        yield verdict
    if empty:
        yield failure(Unreadable("the folder holds no certificate")) | {"source": name}
