"""A file cut into JSON objects or into rows of text, in memory that an ignored part cannot fill."""

import gzip
import io
import json
import re
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.reading.text import Cursor, Unreadable

__all__ = ["IGNORED", "Unreadable", "records"]

DEEPEST = 32
LONGEST_VALUE = 16_000_000  # characters; an integer within the limits has fewer
LONGEST_ROW = 3 * LONGEST_VALUE
# What is kept of an object is paid for: each value, and each character of it.
ROOM, ROOM_IF_IGNORED, PRICE_OF_A_VALUE = 300_000_000, 1_000_000, 600
IGNORED = ("comment", "meta")
TOO_LONG = "(too long to keep)"

BETWEEN = re.compile(r"[ \t\n\ufeff]*")
BLANKS = re.compile(r"[ \t\n]*")
LINE = re.compile(r"[^\n]*")
WORD = re.compile(r"[-+.0-9A-Za-z]*")
STRING = re.compile(r'(?:[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*')
SMALL_ITEMS = re.compile(r'(?:[ \t\n]*(?:-?(?:0|[1-9][0-9]*)|\[\]|\{\}|"\w*"),)*')

Record = tuple[int, dict[str, Any] | str | Unreadable]  # with the line where it starts


class Malformed(Exception):
    """A fault after which the end of the object cannot be found."""


class ObjectReader:
    """Reads one JSON object. Once its room is used up it goes on checking, but keeps nothing."""

    def __init__(self, cursor: Cursor) -> None:
        self.cursor, self.room, self.fault = cursor, ROOM, ""

    def sees(self, mark: str) -> bool:
        self.cursor.run(BLANKS)
        return self.cursor.take(mark)

    def expect(self, mark: str) -> None:
        if not self.sees(mark):
            raise Malformed(f"the JSON is malformed or truncated (expecting {mark!r})")

    def string(self, most: int) -> str:
        text = self.cursor.run(STRING, most)
        if not self.cursor.take('"'):
            raise Malformed("the JSON is malformed or truncated (in a string)")
        self.room -= len(text) if text is not None else ROOM
        return TOO_LONG if text is None else json.loads(f'"{text}"')

    def word(self) -> Any:
        text = self.cursor.run(WORD, LONGEST_VALUE) or ""
        self.room -= len(text)
        if re.fullmatch("-?(0|[1-9][0-9]*)", text):
            return int(ZZ(text, 10)) if self.room >= 0 else TOO_LONG
        if text in ("NaN", "Infinity", "-Infinity"):
            self.fault = self.fault or f"{text} is not JSON; a tool may have rounded a long number"
        try:
            return json.loads(text)
        except ValueError:
            raise Malformed("the JSON is malformed or truncated (expecting a value)") from None

    def items(self, depth: int) -> list[Any]:
        items: list[Any] = []
        if self.sees("]"):
            return items
        while True:
            if self.room < 0 and depth < DEEPEST:
                self.cursor.run(SMALL_ITEMS)  # only for speed
            item = self.value(depth + 1)
            if self.room >= 0:
                items.append(item)
            if not self.sees(","):
                self.expect("]")
                return items

    def members(self, depth: int) -> dict[str, Any]:
        members: dict[str, Any] = {}
        hashes: defaultdict[int, array[int]] = defaultdict(lambda: array("q"))  # of unkept keys
        if self.sees("}"):
            return members
        while True:
            self.expect('"')
            key = self.string(LONGEST_VALUE)
            self.expect(":")
            if key in members:
                self.fault = self.fault or f"the key {key[:40]!a} occurs twice"
            item = self.ignored() if depth == 1 and key in IGNORED else self.value(depth + 1)
            if self.room >= 0:
                members[key] = item
            else:
                hashes[hash(key) % 1024].append(hash(key))
            if not self.sees(","):
                break
        self.expect("}")
        if any(len(set(some)) < len(some) for some in hashes.values()):
            self.fault = self.fault or "a key occurs twice"
        return members

    def ignored(self) -> Any:
        """A short one is kept, since that of the tables has claims in it."""
        room, self.room = self.room, ROOM_IF_IGNORED
        item = self.value(2)
        fits, self.room = self.room >= 0, room
        return item if fits else TOO_LONG

    def value(self, depth: int) -> Any:
        self.room -= PRICE_OF_A_VALUE
        if self.sees('"'):
            return self.string(min(self.room, LONGEST_VALUE))
        if self.cursor.peek() not in ("[", "{"):
            return self.word()
        if depth > DEEPEST:
            raise Malformed(f"the nesting is deeper than {DEEPEST}")
        if self.cursor.take("["):
            return self.items(depth)
        self.expect("{")
        return self.members(depth)

    def whole(self) -> dict[str, Any] | Unreadable:
        cursor = self.cursor
        second = cursor.position + 1, cursor.line
        try:
            if not cursor.take("{"):
                raise Malformed("a JSON object should start here")
            members = self.members(1)
        except Malformed as fault:
            cursor.go_back(*second)
            while cursor.peek() and not cursor.opens_a_line("{"):  # go on with the next object
                cursor.run(LINE)
                cursor.take("\n")
            return Unreadable(str(fault))
        if self.room < 0:
            return Unreadable("its values are beyond the limits, in number or in length")
        return Unreadable(self.fault) if self.fault else members


def row(cursor: Cursor) -> str | Unreadable:
    text = cursor.run(LINE, LONGEST_ROW)
    return Unreadable("the line is too long for a triple") if text is None else text


def records(source: io.BufferedReader) -> Iterator[Record]:
    """The objects of a file that opens with a brace, or else its rows. Faults are yielded too.

    >>> list(records(io.BufferedReader(io.BytesIO('{"a":\\r\\n1} {}'.encode("utf-16")))))
    [(1, {'a': 1}), (2, {})]
    """
    line = 1
    try:
        cursor = Cursor(source)
        cursor.run(BETWEEN)
        is_json = cursor.peek() == "{"
        while cursor.peek():
            line = cursor.line
            yield line, ObjectReader(cursor).whole() if is_json else row(cursor)
            cursor.record_start = cursor.position
            cursor.run(BETWEEN)
    except Unreadable as fault:
        yield line, fault
    except (EOFError, zlib.error, gzip.BadGzipFile):
        yield line, Unreadable("the gzip data is damaged or truncated")
    except UnicodeError:
        yield line, Unreadable("the text is in no known encoding")
    except MemoryError:
        yield line, Unreadable("there is not enough memory to read it")
