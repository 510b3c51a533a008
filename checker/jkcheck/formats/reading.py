"""From bytes to records, as a stream. A record is a JSON object or a row of a list of triples."""

import codecs
import io
import json
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

MAX_BYTES = 256_000_000
MAX_DEPTH = 32
BLOCK = 1 << 16
IN_MEMORY = 1 << 24  # a longer record waits on disk until it is known to be within the limit

VISIBLE = re.compile(r"[^ \t\n\ufeff]")
JSON_MARK = re.compile(r'["\\{}\[\]]')


class Unreadable(Exception):
    """The text is no certificate, so nothing was checked."""

    def __init__(self, reason: str, line: int | None = None, final: bool = False) -> None:
        super().__init__(reason)
        self.line, self.final = line, final  # after a final fault, nothing more can be read


class Record(NamedTuple):
    line: int
    text: str
    is_json: bool


def peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first four bytes, and all the blocks again."""
    head = b""
    for block in blocks:
        head += block
        if len(head) >= 4:
            break
    return head[:4], chain([head], blocks)


def gunzip(blocks: Iterator[bytes]) -> Iterator[bytes]:
    member = zlib.decompressobj(wbits=31)
    try:
        for data in blocks:
            while data:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(data, BLOCK)
                data = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error:
        raise Unreadable("the gzip data is damaged") from None
    if not member.eof:
        raise Unreadable("the gzip data is truncated")


def decode(blocks: Iterator[bytes]) -> Iterator[str]:
    """The text, with LF line ends. A stray byte becomes U+FFFD, which only a comment may hold."""
    head, blocks = peek(blocks)
    if head.startswith(b"\x1f\x8b"):
        head, blocks = peek(gunzip(blocks))
    characters = codecs.getincrementaldecoder(json.detect_encoding(head))(errors="replace")
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    for block in blocks:
        yield decoder.decode(block)
    yield decoder.decode(b"", final=True)


class Brackets:
    """Finds where a JSON object ends. Whether it is well formed is for the JSON parser to say."""

    def __init__(self) -> None:
        self.depth, self.quoted, self.carry = 0, False, 0

    def end(self, block: str, position: int) -> int:
        """The position after the closing brace, or 0 if that is not in this block."""
        if self.depth == 0 and block[position] != "{":
            raise Unreadable(f"a JSON object should start here, not {block[position]!a}")
        position, self.carry = position + self.carry, 0
        while found := JSON_MARK.search(block, position):
            mark, position = found[0], found.end()
            if mark == '"':
                self.quoted = not self.quoted
            elif mark == "\\":
                position += 1
            elif not self.quoted:
                self.depth += 1 if mark in "{[" else -1
                if self.depth > MAX_DEPTH:
                    raise Unreadable(f"the nesting is deeper than {MAX_DEPTH}")
                if self.depth == 0:
                    return position
        self.carry = max(0, position - len(block))  # a backslash escapes into the next block
        return 0


def pieces(blocks: Iterator[str]) -> Iterator[tuple[str, str]]:
    """The text cut into ("blank", _), ("part", _) of a record, and the last part of a record,
    which is ("json", _) or ("row", _). The first visible character decides between those two."""
    brackets, kind, inside = Brackets(), "", False
    for block in blocks:
        position = 0
        while position < len(block):
            if inside:
                end = (
                    brackets.end(block, position)
                    if kind == "json"
                    else block.find("\n", position) + 1
                )
                label, inside = (kind, False) if end else ("part", True)
                end = end or len(block)
            elif found := VISIBLE.search(block, position):
                kind = kind or ("json" if found[0] == "{" else "row")
                label, inside, end = "blank", True, found.start()
            else:
                label, end = "blank", len(block)
            yield label, block[position:end]
            position = end
    if inside and kind == "json":
        raise Unreadable("the JSON object that starts here never ends: is the file truncated?")
    if inside:
        yield kind, ""


def records(blocks: Iterator[bytes]) -> Iterator[Record]:
    """Raises Unreadable at a fault after which the next record cannot be found.

    >>> [(line, text) for line, text, _ in records(iter([b'{"a":\\r\\n"}"} {}']))]
    [(1, '{"a":\\n"}"}'), (2, '{}')]
    """
    line, size = 1, 0
    with SpooledTemporaryFile(IN_MEMORY) as parts:
        try:
            for label, text in pieces(decode(blocks)):
                data = text.encode()
                size += len(data)  # blanks count too, or endless ones would never be refused
                if size > MAX_BYTES:
                    raise Unreadable(f"the certificate is larger than {MAX_BYTES // 10**6} MB")
                if label == "part":
                    parts.write(data)
                    continue
                if label != "blank":
                    if parts.tell():
                        parts.seek(0)
                        text = parts.read().decode() + text
                        parts.seek(0)
                        parts.truncate()
                    yield Record(line, text, label == "json")
                    size = 0
                line += text.count("\n")
        except Unreadable as fault:
            raise Unreadable(str(fault), line) from None
