"""The files that no script may replace, known by their place or by how they begin."""

import re
import zlib
from contextlib import suppress
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2]
PROOFS = SCRIPTS.with_name("proofs")
# The last pattern takes in every format of the project that no script here could write again.
BEGINNINGS = {
    rb"SQLite format 3\0": "a database",
    rb"jk-journal ": "the journal of an unfinished range",
    rb'\s*\{.*"format"\s*:\s*"jk-checkpoint"': "a checkpoint",
    rb'\s*\{.*"format"\s*:\s*"jk-resume"': "the state of a check",
    rb'\s*\{.*"format"\s*:\s*"jk-(?!certificate"|tables"|tables-F")': "the work of another program",
}


def beginning(file: Path) -> bytes:
    """The first 64 KB of a file, unpacked if it is gzipped. Nothing if it cannot be read."""
    with suppress(OSError, zlib.error), file.open("rb") as stream:
        head = stream.read(1 << 16)
        is_gzip = head.startswith(b"\x1f\x8b")
        return zlib.decompressobj(wbits=31).decompress(head, 1 << 16) if is_gzip else head
    return b""


def stored_work(file: Path) -> str | None:
    """Words for what this resolved path holds, if it must be kept, and otherwise None."""
    is_script = file.is_relative_to(SCRIPTS) and file.suffix == ".py"
    is_proof = file.is_relative_to(PROOFS) and not file.match("tables*.json")
    if file.exists() and (is_script or is_proof):
        return "a part of this project"
    owner = file.with_name(re.sub("-(journal|wal|shm)$", "", file.name) or file.name)
    for candidate in filter(Path.is_file, (file, owner)):
        head = beginning(candidate)
        for start, what in BEGINNINGS.items():
            if re.match(start, head, re.DOTALL):
                return what if candidate == file else f"part of {what}"
    return None
