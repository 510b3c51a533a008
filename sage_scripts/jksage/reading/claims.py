"""From the bytes of a file to its claims and its faults, in the file's order."""

import io
from collections.abc import Callable, Iterator

from jksage.reading import formats, json_objects
from jksage.reading.formats import Certificate
from jksage.reading.text import Cursor, Hopeless, Unreadable
from jksage.reading.triples import PassedOver, triples

Item = Certificate | Unreadable
Tell = Callable[[str], None]
# A file that opens with so many faults is something else altogether. Later on, more are borne.
FAULTS_AT_FIRST, FAULTS_IN_A_ROW = 10, 1000


def json_items(cursor: Cursor) -> Iterator[tuple[int, Item]]:
    """What an object means depends on whether the file has opened with the header of a census."""
    header = None
    for i, (line, item) in enumerate(json_objects.objects(cursor)):
        try:
            if not isinstance(item, Unreadable):
                item = formats.from_object(item, header)
                if item["kind"] == "census" and i > 0:
                    raise Unreadable("a census must start at the top of its file")
                header = item if item["kind"] == "census" else header
        except Unreadable as fault:
            item = fault
        yield line, item


def patiently(cursor: Cursor, name: str, tell: Tell) -> Iterator[tuple[int, Item]]:
    """The items of a file. Raises Hopeless after too many faults, or if there is no item."""
    claims, faults = 0, 0
    for line, item in json_items(cursor) if json_objects.is_json(cursor) else triples(cursor):
        if faults == (FAULTS_IN_A_ROW if claims else FAULTS_AT_FIRST):
            raise Hopeless(f"after {faults} faults in a row, the rest is not read")
        if isinstance(item, PassedOver):
            tell(f"{name}:{line}: passed over: {item}")
            continue
        if isinstance(item, Unreadable):
            faults += 1
        else:
            claims, faults = claims + 1, 0
            cursor.note_claim()
        yield line, item
    if not claims and not faults:
        raise Hopeless("the file holds no certificate")


def read(source: io.BufferedReader, name: str, tell: Tell) -> Iterator[tuple[int, Item]]:
    """Each claim or fault of a file, with its line. There is always one. Raises only OSError.

    `tell` is given a message, which starts with `name`, for each number or column passed over.

    >>> list(read(io.BufferedReader(io.BytesIO("1. (5, 1, 2)".encode("utf-16"))), "list", print))
    list:1: passed over: 1
    [(1, {'kind': 'triple', 'n': 5, 'A': 1, 'x': 2})]
    """
    cursor = None
    try:
        cursor = Cursor(source)
        yield from patiently(cursor, name, tell)
        return
    except Hopeless as fault:
        cause = str(fault)
    except MemoryError:
        cause = "there is not enough memory to read it"
    yield cursor.line if cursor else 1, Unreadable(cause)
