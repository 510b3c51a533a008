"""Which files a PATH stands for, and their bytes."""

import os
import sys
from collections.abc import Callable, Iterator

from jkcheck.formats.reading import BLOCK, expect

SUFFIXES = (".json", ".jsonl", ".ndjson", ".txt", ".csv", ".tsv", ".gz")


def read(path: str, *, regular_only: bool = False) -> Iterator[bytes]:
    """Opens nothing until the first block is asked for. Each block comes as soon as it can."""
    if regular_only and os.path.exists(path):
        expect(os.path.isfile(path), "it is not a regular file")  # a named pipe would wait for ever
    expect(path != "-" or sys.stdin is not None, "standard input is closed")
    with open(sys.stdin.fileno() if path == "-" else path, "rb", 0, closefd=path != "-") as file:
        while block := file.read(BLOCK):
            yield block


def walk(folder: str, pass_over: Callable[[str], object]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """The files below a folder that may be certificates, chosen by name so that damage to a file
    cannot hide it. Every other file, and every hidden or linked folder, goes to `pass_over`."""
    try:
        names = sorted(os.listdir(folder), key=lambda name: (len(name), name))  # J9 before J10
    except OSError:
        yield folder, read(folder)  # which fails too, and says why
        return
    for name in names:
        path = os.path.join(folder, name)
        is_seen = not name.startswith(".")
        if is_seen and os.path.isdir(path) and not os.path.islink(path):
            yield from walk(path, pass_over)
        elif is_seen and name.lower().endswith(SUFFIXES):
            yield path, read(path, regular_only=True)
        else:
            pass_over(path)
