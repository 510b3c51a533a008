"""A file cut into JSON objects or into rows of text, whatever its encoding or compression."""

import gzip
import io
import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

from sage.rings.integer_ring import ZZ

LARGEST_RECORD = 256_000_000
DEEPEST = 32
BLANK = re.compile(r"[ \t\n\ufeff]*")


class Unreadable(Exception):
    """The text is not a certificate, so it was not checked."""


class Pairs(list[tuple[str, Any]]):
    """A JSON object as written, repeated keys included."""


@dataclass(frozen=True)
class Constant:
    """NaN or Infinity, which Python's parser admits and JSON does not."""

    word: str


Record = tuple[int, dict[str, Any] | str | Unreadable]  # with the line where it starts

PARSER = json.JSONDecoder(
    object_pairs_hook=Pairs, parse_constant=Constant, parse_int=lambda text: int(ZZ(text, 10))
)


def strict(value: Any, depth: int = 1) -> Any:
    """The parsed value in plain dicts and lists, once it is known to be JSON within the limits."""
    if isinstance(value, Constant):
        raise Unreadable(f"{value.word} is not JSON; a tool may have rounded a long number")
    if not isinstance(value, list):
        return value
    if depth > DEEPEST:
        raise Unreadable(f"the nesting is deeper than {DEEPEST}")
    if not isinstance(value, Pairs):
        return [strict(item, depth + 1) for item in value]
    members = {}
    for key, item in value:
        if key in members:
            raise Unreadable(f"the key {key[:40]!a} occurs twice")
        members[key] = strict(item, depth + 1)
    return members


class Window:
    """The unread text of a stream, fetched as needed."""

    def __init__(self, stream: IO[str]) -> None:
        self.stream, self.text, self.line = stream, "", 1

    def widen(self) -> bool:
        """Fetch about as much again. False at the end of the stream."""
        if len(self.text) > LARGEST_RECORD:
            raise Unreadable("no certificate ends within 256 MB of here")
        more = self.stream.read(max(4096, min(len(self.text), LARGEST_RECORD - len(self.text))))
        self.text += more
        return bool(more)

    def take(self, length: int) -> str:
        taken, self.text = self.text[:length], self.text[length:]
        self.line += taken.count("\n")
        return taken

    def skip_blanks(self) -> bool:
        """False if nothing else is left."""
        while BLANK.fullmatch(self.text):
            if not self.widen():
                return False
        self.take(len(self.text) - len(self.text.lstrip(" \t\n\ufeff")))
        return True

    def through(self, mark: str) -> str:
        """Take the text up to and with the first character of `mark`, or else all of it."""
        while mark not in self.text and self.widen():
            pass
        return self.take(self.text.find(mark) + 1 or len(self.text))

    def json_object(self) -> dict[str, Any] | Unreadable:
        fault = "a JSON object should start here"
        while self.text.startswith("{"):
            try:
                value, end = PARSER.raw_decode(self.text)
            except RecursionError:
                fault = f"the nesting is deeper than {DEEPEST}"
                break
            except json.JSONDecodeError as error:
                fault = f"the JSON is malformed or truncated ({error.msg.removesuffix(' at')})"
                if not self.widen():
                    break
            else:
                self.take(end)
                try:
                    return dict(strict(value))
                except Unreadable as refusal:
                    return refusal
        self.through("\n{")  # go on with the next object that opens a line
        return Unreadable(fault)


def as_text(source: io.BufferedReader) -> IO[str]:
    stream: Any = gzip.GzipFile(fileobj=source) if source.peek(2)[:2] == b"\x1f\x8b" else source
    return io.TextIOWrapper(stream, json.detect_encoding(stream.peek(4)[:4]), errors="replace")


def records(source: io.BufferedReader) -> Iterator[Record]:
    """The objects of a file that opens with a bracket, or else its rows. Faults are yielded too.

    >>> list(records(io.BufferedReader(io.BytesIO('{"a":\\r\\n1} {}'.encode("utf-16")))))
    [(1, {'a': 1}), (2, {})]
    """
    window = Window(io.StringIO())
    try:
        window = Window(as_text(source))
        is_json = window.skip_blanks() and window.text[0] in "{["
        while window.skip_blanks():
            yield window.line, window.json_object() if is_json else window.through("\n")
    except Unreadable as fault:
        yield window.line, fault
    except (EOFError, zlib.error, gzip.BadGzipFile):
        yield window.line, Unreadable("the gzip data is damaged or truncated")
    except UnicodeError:
        yield window.line, Unreadable("the text is in no known encoding")
