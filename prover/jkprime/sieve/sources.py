"""What `--import` is given: the state of a sieve or a search, a census, or a list of factors."""

import io
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Literal, NamedTuple

from jkprime.errors import JkprimeError
from jkprime.formats import reader
from jkprime.sequences import Sequence, sequence_of
from jkprime.sieve.lines import GZIP, unpacked
from jkprime.sieve.store import STATE
from jkprime.storage.database import MAGIC
from jkprime.storage.files import PathLike, is_stream

HEAD = 4096  # bytes from which the kind is told
_ARCHIVES = {b"\xfd7zXZ": "xz", b"BZh": "bzip2", b"PK\3\4": "zip", b"\x28\xb5\x2f\xfd": "zstd"}
_NOT_ASCII = bytes([0, *range(128, 256)])  # without these, every encoding looks like ASCII
_JSON = re.compile(rb"(?:\s|(?:#|```)[^\r\n]*[\r\n])*[{\[]")


class Source(NamedTuple):
    """An open file from which to import, and what it was found to be."""

    kind: Literal["state", "census", "list"]
    path: Path  # of a plain file, for a state or a census
    stream: io.BufferedReader  # for a list, which is read once


def file_of(path: PathLike) -> Path:
    """The folder of a search stands for its SQLite file."""
    return Path(path, STATE) if os.path.isdir(path) else Path(path)


def _head(stream: io.BufferedReader) -> bytes:
    head = stream.peek(HEAD)
    return zlib.decompressobj(wbits=31).decompress(head, HEAD) if head.startswith(GZIP) else head


def is_state(path: PathLike) -> bool:
    """Whether it is an SQLite file, gzipped or not."""
    try:
        with open(path, "rb") as stream:
            return _head(stream).startswith(MAGIC)
    except (OSError, zlib.error):
        return False


@contextmanager
def opened(name: PathLike, target: str) -> Iterator[Source]:
    """The source for an import into the file `target`. Any error inside comes out naming it."""
    path = file = file_of(name)
    try:
        if os.path.isdir(name) and not path.exists():
            raise JkprimeError(f"{name}: there is no search here (no {STATE})")
        if os.path.exists(target) and path.samefile(target):
            raise JkprimeError(f"{name}: cannot be imported into itself")
        with ExitStack() as stack:
            stream = stack.enter_context(open(path, "rb"))
            head = _head(stream)
            for start, packer in _ARCHIVES.items():
                if head.startswith(start):
                    raise JkprimeError(f"{name}: is packed with {packer}; unpack it first")
            state = head.startswith(MAGIC)
            if not (state or _JSON.match(head.translate(None, _NOT_ASCII))):
                yield Source("list", path, stream)
                return
            if is_stream(path) or (state and stream.peek(2).startswith(GZIP)):
                file = Path(stack.enter_context(tempfile.TemporaryDirectory()), "source")
                with open(file, "wb") as copy:
                    shutil.copyfileobj(unpacked(stream), copy)
            yield Source("state" if state else "census", file, stream)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise JkprimeError(f"{name}: cannot read: {cause}; nothing was imported") from error
    except JkprimeError as error:
        message = str(error).replace(str(file), str(path))
        if not message.startswith((str(name), str(path))):
            message = f"importing {name}: {message}"
        raise type(error)(f"{message}; nothing was imported") from error


def require_same(named: str, sequence: Sequence, where: object) -> None:
    """Raise `JkprimeError`, naming the place `where`, unless `named` is this sequence."""
    if named != sequence.name:
        raise JkprimeError(f"{where}: is about {named}_k, not {sequence.name}_k")


def census_entries(path: Path, sequence: Sequence) -> Iterator[reader.Fields]:
    """The certificates of a census of this sequence. Raises where it is seen not to be whole."""
    entries = reader.read(str(path))
    head = next(entries, {})
    if head.get("kind") != "census":
        raise JkprimeError(f"{path}: holds a certificate, and is not a census")
    require_same(sequence_of(head).name, sequence, path)
    yield from entries
