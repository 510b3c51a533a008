"""From bytes to records, as a stream: JSON objects and the gaps between them, or else lines."""

import codecs
import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import AnyStr, NamedTuple

MAX_IDLE = 8_000_000  # bytes that may pass without a claim
MAX_BYTES = {"certificate": 256_000_000, "line": 50_000_000, "gap": MAX_IDLE, "end": MAX_IDLE}
MAX_MARKS = 2_000_000  # Python spends up to 80 bytes on a JSON value, however short its text
MAX_DEPTH = 32
BLOCK = 1 << 16
IN_MEMORY = 1 << 24  # a longer record waits on disk until it is known to be within the limit

OPENING, JSON_MARK = re.compile("{"), re.compile(r'["\\,{}\[\]]')
FENCE = r"[`~]{3,} ?[A-Za-z]*"
FOREIGN = {
    b"\xfd7zXZ": "an xz file: unpack it, as in `xz -dc FILE | jkcheck -`",
    b"BZh": "a bzip2 file: unpack it, as in `bzip2 -dc FILE | jkcheck -`",
    b"\x28\xb5\x2f\xfd": "a Zstandard file: unpack it, as in `zstd -dc FILE | jkcheck -`",
    b"PK\x03\x04": "a zip file, or a spreadsheet: unpack it, or save it as CSV",
    b"SQLite": "an SQLite file: of a search, check the census that `jkprime search -o` writes",
}
Piece = tuple[str, str, bool]  # the kind of a record, some of its text, and whether that ends it


class Unreadable(Exception):
    """The text is no certificate, so nothing was checked. A final fault ends the reading."""

    def __init__(self, reason: str, line: int | None = None, final: bool = False) -> None:
        super().__init__(reason)
        self.line, self.final = line, final


def expect(rule: object, fault: str) -> None:
    """Raises Unreadable, with these words, unless the rule holds."""
    if not rule:
        raise Unreadable(fault)


class Record(NamedTuple):
    """A "line", a "certificate", the "gap" before one, or the "end" after the last."""

    line: int
    kind: str
    text: str


def _peek(
    blocks: Iterator[AnyStr], head: AnyStr, size: int, marks: Iterable[AnyStr] = ()
) -> tuple[AnyStr, Iterator[AnyStr]]:
    """The start of a stream, until it has that size or holds a mark; and the whole again."""
    for block in blocks:
        head += block
        if len(head) >= size or any(mark in block for mark in marks):
            break
    return head, chain([head], blocks)


def _gunzip(blocks: Iterator[bytes]) -> Iterator[bytes]:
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
    expect(member.eof, "the gzip data is truncated")


def _decode(blocks: Iterator[bytes]) -> Iterator[str]:
    """The text, with LF line ends. A stray byte becomes U+FFFD, which no number can hold."""
    head, blocks = _peek(blocks, b"", 6)
    if head.startswith(b"\x1f\x8b"):
        head, blocks = _peek(_gunzip(blocks), b"", 6)
    for magic, name in FOREIGN.items():
        expect(not head.startswith(magic), f"this is {name}")
    characters = codecs.getincrementaldecoder(json.detect_encoding(head))(errors="replace")
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    for block in blocks:
        yield decoder.decode(block)
    yield decoder.decode(b"", final=True)


def punctuation(gap: str) -> str:
    """What stands between JSON objects, apart from blanks and Markdown fences."""
    return re.sub(rf"[ \t\n\ufeff]+|{FENCE}", "", gap)


def _cut_lines(blocks: Iterator[str]) -> Iterator[Piece]:
    for block in blocks:
        *lines, rest = block.split("\n")
        for line in lines:
            yield "line", line + "\n", True
        yield "line", rest, False
    yield "line", "", True


def _cut_objects(blocks: Iterator[str]) -> Iterator[Piece]:
    """Finds where each object ends. Whether it is well formed is for the JSON parser to say."""
    depth, marks, at, quoted = 0, 0, 0, False
    for block in blocks:
        start = 0
        while found := (JSON_MARK if depth else OPENING).search(block, at):
            if depth == 0:
                yield "gap", block[start : found.start()], True
                start, marks = found.start(), 0
            mark, at, marks = found[0], found.end(), marks + 1
            if marks > MAX_MARKS:
                raise Unreadable(f"there are more than {MAX_MARKS:,} commas, brackets and quotes")
            if mark == '"':
                quoted = not quoted
            elif mark == "\\":
                at += 1
            elif not quoted and mark != ",":
                depth += 1 if mark in "{[" else -1
                expect(depth <= MAX_DEPTH, f"the nesting is deeper than {MAX_DEPTH}")
                if depth == 0:
                    yield "certificate", block[start:at], True
                    start = at
        at = max(0, at - len(block))  # a backslash may escape into the next block
        yield "certificate" if depth else "gap", block[start:], False
    expect(depth == 0, "the JSON object that starts here never ends: is the file truncated?")
    yield "end", "", True


def records(blocks: Iterator[bytes]) -> Iterator[Record]:
    """The records of a file. Raises Unreadable at a fault after which the next cannot be found."""
    line, size = 1, 0
    with SpooledTemporaryFile(IN_MEMORY) as parts:
        try:
            head, texts = _peek(_decode(blocks), "", MAX_IDLE, "{123456789")
            before, brace, _ = head.partition("{")
            cut = _cut_objects if brace and punctuation(before) in ("", "[") else _cut_lines
            for kind, text, is_last in cut(texts):
                size += len(data := text.encode())
                if size > MAX_BYTES[kind]:
                    raise Unreadable(f"the {kind} is larger than {MAX_BYTES[kind] // 10**6} MB")
                if not is_last:
                    parts.write(data)
                    continue
                if size > len(data):
                    parts.seek(0)
                    text = parts.read(size - len(data)).decode() + text
                    parts.seek(0)
                yield Record(line, kind, text)
                line, size = line + text.count("\n"), 0
        except Unreadable as fault:
            raise Unreadable(str(fault), line) from None
