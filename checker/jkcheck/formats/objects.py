"""JSON objects, read strictly and in little memory."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NoReturn

from jkcheck.formats.reading import Record, Unreadable
from jkcheck.formats.values import integer, quote

IGNORED = ("comment", "meta")
MAX_VALUES = 500_000  # Python spends up to 80 bytes on each, however short its text
BLANKS = re.compile(r"[ \t\n\r]*")


def refuse_repeats(keys: Iterable[str]) -> None:
    for key, count in Counter(keys).items():
        if count > 1:
            raise Unreadable(f"the key {quote(key)} is repeated")


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(document := dict(pairs)) < len(pairs):
        refuse_repeats(key for key, _ in pairs)
    return document


def not_json(word: str) -> NoReturn:
    raise Unreadable(f"{word} is not JSON: a tool may have rounded a long number to it")


DECODER = json.JSONDecoder(
    object_pairs_hook=without_repeats,
    parse_int=lambda digits: int(integer(digits, "a number")),  # int() stops at 4,300 digits
    parse_constant=not_json,
)


def after(text: str, at: int, mark: str = "") -> int:
    """The position past the mark, and past the blanks that follow it."""
    if not text.startswith(mark, at):
        raise json.JSONDecodeError(f"Expecting {mark!r}", text, at)
    blanks = BLANKS.match(text, at + len(mark))
    assert blanks is not None
    return blanks.end()


def skim(text: str, at: int, kept: list[str] | None = None) -> int:
    """The position past the value that starts here, which must be sound but is not built.
    The members of an object that are not ignored go to `kept`, as text."""
    closer = {"{": "}", "[": "]"}.get(text[at : at + 1])
    if closer is None:
        return after(text, DECODER.raw_decode(text, at)[1])
    keys: defaultdict[int, bytearray] = defaultdict(bytearray)  # as text, in many small heaps
    first = at = after(text, at + 1)
    while not text.startswith(closer, at):
        start = at = at if at == first else after(text, at, ",")
        if closer == "}":
            after(text, at, '"')
            key, at = DECODER.raw_decode(text, at)
            keys[hash(key) % 4096] += f"{json.dumps(key)},".encode()
            at = after(text, after(text, at), ":")
        at = skim(text, at)
        if kept is not None and key not in IGNORED and len(kept) <= MAX_VALUES:
            kept.append(text[start:at])
    for heap in keys.values():
        refuse_repeats(json.loads(b"[" + heap[:-1] + b"]"))
    return after(text, at, closer)


def is_crowded(text: str) -> bool:
    return sum(map(text.count, ",[{")) > MAX_VALUES


def json_object(record: Record) -> dict[str, Any]:
    text = record.text
    try:
        if is_crowded(text):
            kept: list[str] = []
            skim(text, 0, kept)
            if is_crowded(text := "{" + ",".join(kept) + "}"):
                raise Unreadable(f"there are more than {MAX_VALUES:,} values outside meta")
        document: dict[str, Any] = DECODER.decode(text)
    except json.JSONDecodeError as error:
        reason = f"the JSON is malformed: {error.msg.removesuffix(' at')}"
        raise Unreadable(reason, record.line + error.lineno - 1) from None
    return document
