"""The text of a file, whatever its encoding, read in pieces of bounded size."""

import gzip
import io
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

PIECE = 1 << 16
FENCE = re.compile(r"^[ \t]*(?:```+|~~~+)(?:[ \t]*[A-Za-z]+)?[ \t]*$", re.MULTILINE)
NEWLINE = re.compile(r"\n")
BLANK_LINES = re.compile(r"[ \t\n]*\n")
# What may pass between one claim and the next.
IDLE_BYTES, IDLE_LINES = 8_000_000, 100_000
OTHER_FILES = {
    rb"\xfd7zXZ\0": "an xz file: unpack it, or pipe it through `xz -dc`",
    rb"BZh[1-9]": "a bzip2 file: unpack it, or pipe it through `bzip2 -dc`",
    rb"\x28\xb5\x2f\xfd": "a zstd file: unpack it, or pipe it through `zstd -dc`",
    rb"PK(\x03\x04|\x05\x06)": "a zip file: unpack it, or save a spreadsheet as CSV",
    rb"SQLite format 3\0": "an SQLite database: `jkprime search` writes its census with -o",
    rb"(?s).{257}ustar[\0 ]": "a tar file: unpack it",
}


class Unreadable(Exception):
    """The text is not a certificate, so it was not checked."""


class Hopeless(Unreadable):
    """Nothing after this place in the file can be read either."""


@contextmanager
def naming_damage() -> Iterator[None]:
    """Turn the errors of gzip and of the decoder into Hopeless."""
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise Hopeless("the gzip data is damaged or truncated") from None
    except UnicodeError:
        raise Hopeless("the text is in no known encoding") from None


def unpacked(source: io.BufferedReader) -> io.BufferedReader:
    """The bytes of an open file, which may be gzipped. Read them inside `naming_damage`."""
    is_gzip = source.peek(2).startswith(b"\x1f\x8b")
    return io.BufferedReader(gzip.GzipFile(fileobj=source)) if is_gzip else source


class Cursor:
    """A place in the text of a file, which may be gzipped, and in UTF-8, UTF-16 or UTF-32.

    Its methods raise `Hopeless` for a damaged file or one of another kind, and once too much has
    passed without a claim. An OSError passes through.
    """

    def __init__(self, source: io.BufferedReader) -> None:
        with naming_damage():
            data = unpacked(source)
            head = data.peek(512)
        for start, what in OTHER_FILES.items():
            if re.match(start, head):
                raise Hopeless(f"this is {what}")
        self.stream = io.TextIOWrapper(data, json.detect_encoding(head[:4]), errors="replace")
        self.text, self.at, self.line = "", 0, 1
        self.idle_bytes = self.idle_lines = 0

    def look_ahead(self, length: int) -> str:
        """Read `length` more characters, and return all that are read but not yet taken."""
        with naming_damage():
            self.text, self.at = self.text[self.at :] + self.stream.read(length), 0
        return self.text

    def peek(self) -> str:
        """The next character, or "" at the end."""
        if self.at == len(self.text):
            self.look_ahead(PIECE)
        return self.text[self.at : self.at + 1]

    def take(self, length: int) -> str:
        """Move past so many characters, which have been looked at, and return them."""
        text = self.text[self.at : self.at + length]
        self.at += length
        newlines = text.count("\n")
        self.line += newlines
        self.idle_lines += newlines
        self.idle_bytes += len(text.encode())
        return text

    def put_back(self, text: str) -> None:
        """Move back before the text that was taken last."""
        self.text, self.at = text + self.text[self.at :], 0
        self.line -= text.count("\n")

    def up_to(self, stop: re.Pattern[str]) -> str:
        """Take the text before the next character that matches `stop`, or a piece of it."""
        self.peek()
        found = stop.search(self.text, self.at)
        return self.take((found.start() if found else len(self.text)) - self.at)

    def skip_blank_lines(self) -> None:
        """Stop at the start of a line, since a leading tab can be an empty cell."""
        while self.peek() and (found := BLANK_LINES.match(self.text, self.at)):
            self.take(len(found[0]))
            self.require_progress()

    def take_line(self, most_bytes: int) -> str:
        """The rest of the line, without its end."""
        pieces, start = [], self.idle_bytes
        while self.peek() not in ("\n", ""):
            pieces.append(self.up_to(NEWLINE))
            if self.idle_bytes - start > most_bytes:
                raise Hopeless(f"the line is longer than the limit of {most_bytes:,} bytes")
        self.take(len(self.peek()))
        return "".join(pieces)

    def note_claim(self) -> None:
        """What was taken since the last call has led to a claim."""
        self.idle_bytes = self.idle_lines = 0

    def require_progress(self) -> None:
        """Call this between records, so that no file can keep the reader busy with nothing."""
        if self.idle_bytes > IDLE_BYTES or self.idle_lines > IDLE_LINES:
            limits = f"{IDLE_BYTES:,} bytes or {IDLE_LINES:,} lines"
            raise Hopeless(f"more than the limit of {limits} pass without a claim")
