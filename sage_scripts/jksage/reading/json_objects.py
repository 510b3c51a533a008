"""A JSON file cut into its objects, which may stand in arrays and in Markdown fences."""

import io
import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NoReturn

from jksage.reading.text import FENCE, IDLE_BYTES, PIECE, Cursor, Hopeless, Unreadable

MOST_BYTES, MOST_MARKS, DEEPEST = 256_000_000, 2_000_000, 32
MARK = re.compile(r'["\\,\[\]{}]')
VISIBLE = re.compile(r"[^ \t\n\ufeff]")
# The state after each mark between objects, where "{" stands for a whole object.
BETWEEN_OBJECTS = {
    "outside": {"{": "outside", "[": "in an array"},
    "in an array": {"{": "after an item", "]": "outside"},
    "after an item": {",": "after a comma", "]": "outside"},
    "after a comma": {"{": "after an item"},
}


def is_json(cursor: Cursor) -> bool:
    """Whether the first character after blanks, fences and `[` is a brace. The cursor stays."""
    head = cursor.look_ahead(PIECE)
    while True:
        rest = FENCE.sub("", head).lstrip(" \t\n\ufeff[")
        half_a_fence = rest.startswith(("`", "~")) and "\n" not in rest
        if rest and not half_a_fence:
            return rest[0] == "{"
        seen, head = head, cursor.look_ahead(len(head))
        if head == seen or len(seen) >= IDLE_BYTES:
            return False


class Nesting:
    """Follows the marks of one JSON object, piece by piece, to find where it ends."""

    def __init__(self) -> None:
        self.depth = self.marks = 0
        self.quoted, self.escaped_at = False, -1

    def end_in(self, text: str, start: int) -> int | None:
        """Where the object ends or breaks off in this piece, or None if it goes on.

        Raises Hopeless if it is nested too deeply.
        """
        for found in MARK.finditer(text, start):
            mark, at = found[0], found.start()
            self.marks += 1
            if mark == "{" and self.depth and self.opens_next_object(text, at):
                return at
            if at == self.escaped_at:
                continue
            if mark == '"':
                self.quoted = not self.quoted
            elif self.quoted:
                self.escaped_at = at + 1 if mark == "\\" else -1
            elif mark != ",":
                self.depth += (mark in "[{") - (mark in "]}")
                if self.depth > DEEPEST:
                    raise Hopeless(f"the nesting is deeper than {DEEPEST}")
                if self.depth == 0:
                    return at + 1
        self.escaped_at -= len(text)  # the next piece counts from 0
        return None

    def opens_next_object(self, text: str, at: int) -> bool:
        """Whether this brace starts a line, at a place where JSON could have no value."""
        if text[at - 1 : at] != "\n":
            return False
        before = text[max(0, at - 100) : at].rstrip()[-1:]
        return self.quoted or before not in (":" if self.depth == 1 else ":[,")


def object_text(cursor: Cursor) -> str:
    """Take the text from the brace at the cursor to its partner.

    Raises Unreadable if the object breaks off, and Hopeless if it is beyond a limit.
    """
    text, nesting, end = bytearray(), Nesting(), None
    while end is None and cursor.peek():
        end = nesting.end_in(cursor.text, cursor.at)
        text += cursor.take((len(cursor.text) if end is None else end) - cursor.at).encode()
        if len(text) > MOST_BYTES or nesting.marks > MOST_MARKS:
            limits = f"{MOST_BYTES:,} bytes or {MOST_MARKS:,} quotes, commas and brackets"
            raise Hopeless(f"the object is beyond the limit of {limits}")
    if nesting.depth == 0:
        return text.decode()
    if (start := text.find(b"\n{", -PIECE)) >= 0:  # the next object was taken for a part of this
        cursor.put_back(text[start:].decode())
    raise Unreadable("the JSON is malformed or truncated")


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object from its members. Raises Unreadable for a repeated key."""
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise Unreadable(f"the key {key[:40]!a} occurs twice")
        members[key] = value
    return members


def refuse_constant(name: str) -> NoReturn:
    """Python would read NaN and Infinity."""
    raise Unreadable(f"{name} is not JSON; a tool may have rounded a long number")


def parse(text: str) -> dict[str, Any]:
    """The members of one object. Raises Unreadable if it is not strict JSON.

    A long integer stays a string, which the format allows: it may be one that nothing reads.
    """
    try:
        members: dict[str, Any] = json.loads(
            text,
            object_pairs_hook=distinct_keys,
            parse_constant=refuse_constant,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else digits,
        )
    except json.JSONDecodeError as error:
        raise Unreadable(f"the JSON is malformed or truncated ({error.msg})") from None
    return members


def objects(cursor: Cursor) -> Iterator[tuple[int, dict[str, Any] | Unreadable]]:
    """Each object of the file, or its fault, with the line where it starts.

    Raises Hopeless at any other text than blanks, fences and the punctuation of arrays.
    """
    state, starts_line = "outside", True
    while cursor.peek():
        starts_line |= "\n" in cursor.up_to(VISIBLE)
        cursor.require_progress()
        mark, line = cursor.peek(), cursor.line
        if not VISIBLE.match(mark):
            continue
        if mark in "`~" and starts_line and FENCE.match(cursor.take_line(IDLE_BYTES)):
            continue
        if mark not in BETWEEN_OBJECTS[state]:
            expected = " or ".join(BETWEEN_OBJECTS[state])
            raise Hopeless(f"only JSON objects may stand in this file: {expected} was expected")
        state, starts_line = BETWEEN_OBJECTS[state][mark], False
        if mark != "{":
            cursor.take(1)
            cursor.idle_lines += 1  # else millions of empty arrays would take long to refuse
            continue
        try:
            yield line, parse(object_text(cursor))
        except Hopeless:
            raise
        except Unreadable as fault:
            yield line, fault
    if state != "outside":
        raise Hopeless("the JSON array is not closed")


def only_object(source: io.BufferedReader) -> dict[str, Any]:
    """The one object of an open file. Raises Unreadable if the file holds anything else."""
    found = [item for _, item in islice(objects(Cursor(source)), 2)]
    if len(found) != 1:
        raise Unreadable("it is not one JSON object")
    if isinstance(found[0], Unreadable):
        raise found[0]
    return found[0]
