"""The lines of a list, in any encoding and after gzip, at a cost that its size bounds."""

import gzip
import io
import json
from collections.abc import Iterator
from typing import Any

GZIP = b"\x1f\x8b"
LONGEST_LINE = 2**24  # characters; more than any factor has digits
EXPANSION = 100  # gzip makes a list of factors about 4 times smaller, and a bomb 1000 times
ALLOWANCE = 2**20  # bytes that any gzip may expand to


class _Counted(io.RawIOBase):
    """A stream that counts its bytes, and may be held to a multiple of another's."""

    def __init__(self, stream: io.BufferedIOBase, packed: "_Counted | None" = None) -> None:
        self._stream, self._packed, self.count = stream, packed, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = self._stream.readinto(buffer)
        self.count += size
        if self._packed and self.count > ALLOWANCE + EXPANSION * self._packed.count:
            raise OSError(f"it expands over {EXPANSION} times; if that is meant, gunzip it first")
        return size


def unpacked(stream: io.BufferedReader) -> io.BufferedReader:
    """The stream itself, or what it holds if it is gzipped."""
    if not stream.peek(2).startswith(GZIP):
        return stream
    packed = _Counted(stream)
    return io.BufferedReader(_Counted(gzip.GzipFile(fileobj=packed, mode="rb"), packed))


def raw_lines(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """Each line after its number, decoded, and without its end or any byte order mark."""
    stream = unpacked(stream)
    encoding = json.detect_encoding(stream.peek(4))  # only comments can tell code pages apart
    with io.TextIOWrapper(stream, encoding, errors="replace") as text:
        for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE), ""), start=1):
            if len(line) >= LONGEST_LINE:
                raise OSError(f"line {number} has over {LONGEST_LINE:,} characters")
            yield number, line.removesuffix("\n").replace("\ufeff", "")


def lines(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """Each line that says something, after its number: without its comment, and single-spaced."""
    for number, line in raw_lines(stream):
        if words := line.partition("#")[0].split(maxsplit=99):
            yield number, " ".join(words)
