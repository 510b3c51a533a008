"""Writing files so that a crash leaves the old contents or the new, never a mixture."""

import glob
import os
import re
import shutil
import stat
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from jkprime.errors import JkprimeError
from jkprime.storage.locks import IN_USE, holding, is_held

PathLike = str | os.PathLike[str]
Data = str | bytes | Iterable[str | bytes]

# How the files begin that hold unfinished work.
_WORK = {
    b"SQLite format 3\0": "a database",
    b"jk-journal ": "the journal of a range",
    b'{"format": "jk-checkpoint"': "a checkpoint",
    b'{"format": "jk-resume"': "the state of a check",
}


def descriptor(path: PathLike) -> int | None:
    """The open descriptor that a path stands for, through any links.

    >>> descriptor("/dev/stdout"), descriptor("/dev/null")
    (1, None)
    """
    for _ in range(40):
        folder, name = os.path.split(path)
        if name.isdigit() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def is_stream(path: PathLike) -> bool:
    """A descriptor, a device or a pipe: written to, never replaced, and not to be read back."""
    if descriptor(path) is not None:
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Turn an `OSError` inside, other than a closed pipe, into a `JkprimeError` naming `path`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise JkprimeError(f"{path}: cannot write: {error.strerror or error}") from error


def atomic_write(
    path: PathLike, data: Data, *, previous: PathLike | None = None, verbatim: bool = False
) -> None:
    """Replace `path` with `data`, whole or not at all. Raises `JkprimeError` if it cannot.

    The data is gzipped if the name ends in .gz, unless `verbatim` is set. The old contents move to
    `previous`, if given, once the new are on disk. A stream is simply written to.
    """
    parts = [data] if isinstance(data, str | bytes) else data
    pieces: Iterable[bytes] = (part.encode() if isinstance(part, str) else part for part in parts)
    if names_gzip(path) and not verbatim:
        pieces = gzipped(pieces)
    with writing(path):
        if is_stream(path):
            number = descriptor(path)
            if sys.stdout:
                sys.stdout.flush()
            with open(path if number is None else os.dup(number), "wb") as stream:
                stream.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces, previous)


def names_gzip(path: PathLike) -> bool:
    """Whether an output of this name is to be gzipped."""
    return os.fsdecode(path).lower().endswith(".gz")


def gzipped(pieces: Iterable[bytes], strategy: int = zlib.Z_DEFAULT_STRATEGY) -> Iterator[bytes]:
    """The pieces as a gzip stream. It holds no name or time, so every run writes the same bytes."""
    packer = zlib.compressobj(wbits=31, memLevel=9, strategy=strategy)
    yield from map(packer.compress, pieces)
    yield packer.flush()


def require_writable(path: PathLike) -> None:
    """Raise `JkprimeError` if `path` cannot be written: before hours of work, not after them."""
    target = Path(os.path.realpath(path))
    with writing(path):
        if (number := descriptor(path)) is not None:
            os.write(number, b"")
        elif target.is_dir():
            raise OSError("it is a folder")
        elif target.exists() and not os.access(target, os.W_OK):
            raise OSError("permission denied")
        elif not is_stream(path):
            if not target.parent.is_dir():
                raise OSError("the folder does not exist")
            folder = target.parent.stat()
            if folder.st_mode & stat.S_ISVTX and target.exists():
                owners = (0, folder.st_uid, target.stat().st_uid)
                if os.geteuid() not in owners:
                    raise OSError("only its owner may replace it in this folder")
            try:
                _draft(target).touch()
            except PermissionError:
                raise OSError("permission denied in its folder") from None
            _draft(target).unlink()


def _identity(path: PathLike) -> object:
    try:
        found = os.stat(0 if path == "-" else path)
    except OSError:
        return os.path.realpath(path)
    return found.st_dev, found.st_ino


def _work_in(path: str) -> str | None:
    with suppress(OSError), open(path, "rb") as file:
        head = file.read(32)
        return next((what for start, what in _WORK.items() if head.startswith(start)), None)
    return None


def require_apart(
    outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None] = ()
) -> None:
    """Raise `JkprimeError` unless each output can be written, is not `locked`, and replaces no
    input, no other output and no unfinished work."""
    read, written = {_identity(path) for path in inputs if path}, set()
    for path in filter(None, outputs):
        require_writable(path)
        if is_stream(path):
            continue
        name, identity = os.path.realpath(path), _identity(path)
        if identity in read or identity in written:
            raise JkprimeError(f"{path}: named twice; each output needs a file of its own")
        if is_held(_lock_file(path)):
            raise JkprimeError(f"{path}: {IN_USE}")
        owner = re.sub(r"(-journal|-wal|-shm|\.lock)$", "", name)  # a database's companions
        if what := _work_in(name) or (os.path.isfile(owner) and _work_in(owner)):
            raise JkprimeError(f"{path}: writing there would destroy {what}; choose another name")
        written.add(identity)


def locked(path: PathLike) -> AbstractContextManager[None]:
    """One run at a time may write `path` and the files beside it; another gets a `JkprimeError`."""
    return holding(_lock_file(path), path)


def _lock_file(path: PathLike) -> Path:
    target = Path(os.path.realpath(path))
    return target.with_name(f".{target.name}.lock")


def remove(path: PathLike) -> None:
    """Remove a file, and any draft of it that a killed writer left."""
    target = Path(path)
    for file in [target, *target.parent.glob(f".{glob.escape(target.name)}.[0-9]*.tmp")]:
        file.unlink(missing_ok=True)


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.tmp")


def _sync(number: int) -> None:
    """On macOS, `fsync` alone leaves the data in the drive's cache."""
    os.fsync(number)
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # not every file system offers it
            fcntl.fcntl(number, fcntl.F_FULLFSYNC)


def _replace(path: Path, pieces: Iterable[bytes], previous: PathLike | None) -> None:
    draft = _draft(path)
    try:
        with open(draft, "wb") as stream:
            with suppress(OSError):
                shutil.copymode(path, draft)
            stream.writelines(pieces)
            stream.flush()
            _sync(stream.fileno())
        if previous is not None and path.exists():
            os.replace(path, previous)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            _sync(folder)
        finally:
            os.close(folder)
