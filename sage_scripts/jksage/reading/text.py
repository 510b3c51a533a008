"""The text of a file, whatever its encoding or compression, read in pieces of bounded size."""

import gzip
import io
import json
import re
from typing import Any

LARGEST_RECORD = 256_000_000
PIECE = 1 << 16
AHEAD = 8  # more than an escape in a string, the longest thing that a pattern takes in one bite


class Unreadable(Exception):
    """The text is not a certificate, so it was not checked."""


class Cursor:
    def __init__(self, source: io.BufferedReader) -> None:
        data: Any = gzip.GzipFile(fileobj=source) if source.peek(2)[:2] == b"\x1f\x8b" else source
        encoding = json.detect_encoding(data.peek(4)[:4])
        self.stream = io.TextIOWrapper(data, encoding, errors="replace")
        self.text, self.at, self.line = "", 0, 1
        self.dropped = self.record_start = 0  # counted from the start of the file

    @property
    def position(self) -> int:
        return self.dropped + self.at

    def fetch(self) -> bool:
        """Read on, keeping one piece of the past. False at the end of the file."""
        if self.position - self.record_start > LARGEST_RECORD:
            raise Unreadable("no certificate ends within 256 MB of here")
        more, past = self.stream.read(PIECE), max(0, self.at - PIECE)
        self.text = self.text[past:] + more
        self.at, self.dropped = self.at - past, self.dropped + past
        return bool(more)

    def peek(self) -> str:
        if self.at == len(self.text):
            self.fetch()
        return self.text[self.at : self.at + 1]

    def take(self, mark: str) -> bool:
        if found := self.peek() == mark:
            self.at, self.line = self.at + 1, self.line + (mark == "\n")
        return found

    def run(self, pattern: re.Pattern[str], most: int = 0) -> str | None:
        """Pass over all that a pattern (...)* matches. Return it, unless it has more than `most`
        characters."""
        pieces, length = [], 0
        while found := pattern.match(self.text, self.at):
            piece, self.at = found[0], found.end()
            self.line += piece.count("\n")
            if (length := length + len(piece)) <= most:
                pieces.append(piece)
            if self.at + AHEAD < len(self.text) or not self.fetch():
                break
        return "".join(pieces) if length <= most else None

    def go_back(self, position: int, line: int) -> None:
        """Unless that is too long ago."""
        if position >= self.dropped:
            self.at, self.line = position - self.dropped, line

    def opens_a_line(self, mark: str) -> bool:
        return self.peek() == mark and self.text[self.at - 1] == "\n"
