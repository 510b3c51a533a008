"""Which files a PATH stands for, and their bytes."""

import os
import sys
from collections.abc import Callable, Iterator

from jkcheck.formats.reading import BLOCK, Unreadable

SUFFIXES = (".json", ".jsonl", ".ndjson", ".txt", ".csv", ".tsv", ".gz")


def read(path: str, *, regular_only: bool = False) -> Iterator[bytes]:
    """Opens nothing until the first block is asked for. Each block comes as soon as it can."""
    if regular_only and os.path.exists(path) and not os.path.isfile(path):
        raise Unreadable("it is not a regular file")  # a named pipe would wait for ever
    if path == "-" and sys.stdin is None:
        raise Unreadable("standard input is closed")
    with open(sys.stdin.fileno() if path == "-" else path, "rb", 0, closefd=path != "-") as file:
        while block := file.read(BLOCK):
            yield block


def refusal(error: OSError) -> Iterator[bytes]:
    """Stands for a folder that cannot be listed, and fails when it is read."""
    yield from ()
    raise error


def walk(folder: str, pass_over: Callable[[str], object]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """The files below a folder that may be certificates, chosen by name so that damage to a file
    cannot hide it. Every other file, and every hidden or linked folder, goes to `pass_over`."""
    try:
        names = sorted(os.listdir(folder), key=lambda name: (len(name), name))  # J9 before J10
    except OSError as error:
        yield folder, refusal(error)
        return
    for name in names:
        path = os.path.join(folder, name)
        if name.startswith("."):
            pass_over(path)
        elif os.path.isdir(path) and not os.path.islink(path):
            yield from walk(path, pass_over)
        elif name.lower().endswith(SUFFIXES):
            yield path, read(path, regular_only=True)
        else:
            pass_over(path)
