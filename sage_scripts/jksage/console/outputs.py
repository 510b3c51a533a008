"""Output files: claimed before the work, replaced whole after it, and never at another's cost."""

import errno
import fcntl
import gzip
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path

from jksage.console.stored_work import stored_work
from jksage.console.terminal import Messages


def descriptor(path: Path) -> int | None:
    """The open descriptor that a path stands for, through any links.

    >>> [descriptor(Path(name)) for name in ("-", "/dev/stderr", "/dev/fd/7", "/dev/null")]
    [1, 2, 7, None]
    """
    if str(path) == "-":
        return 1
    for _ in range(40):
        folder = os.path.realpath(path.parent)
        if folder == os.path.realpath("/dev/fd") and re.fullmatch("[0-9]{1,9}", path.name):
            return int(path.name)
        if not path.is_symlink():
            break
        path = Path(folder, os.readlink(path))
    return None


def is_stream(path: Path) -> bool:
    """A descriptor, a pipe or a device is written to. Only a file is replaced."""
    return descriptor(path) is not None or (path.exists() and not path.is_file())


def real(path: Path) -> Path:
    """The path with its links followed. Unlike Path.resolve, it raises nothing on a loop."""
    return Path(os.path.realpath(path))


def same(a: Path, b: Path) -> bool:
    """Whether two paths lead to one file, which need not exist."""
    with suppress(OSError):
        if a.samefile(b):
            return True
    return real(a) == real(b)


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """Hold the file against other runs. Raises OSError if one has it, or the folder is unwritable.

    The lock dies with the process, so a lock file that kill -9 leaves behind stops no one.
    """
    name = file.with_name(f".{file.name}.lock")
    while True:
        with name.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise OSError(errno.EBUSY, "another run is writing it") from None
            except OSError:
                pass  # a file system without locks: each run still replaces the file whole
            if os.fstat(lock.fileno()).st_nlink:  # else its last holder has just removed it
                try:
                    yield
                finally:
                    name.unlink(missing_ok=True)
                return


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """An error names the output, and not its lock or its draft."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"cannot write: {error.strerror}", str(path)) from None


def objection(path: Path, others: Sequence[Path]) -> str | None:
    """Why a run that also uses the `others` cannot, or must not, write to this path."""
    if (number := descriptor(path)) is not None:
        read_only = fcntl.fcntl(number, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY
        return "it is not open for writing" if read_only else None
    if path.is_dir():
        return "it is a folder"
    if path.exists() and not os.access(path, os.W_OK):
        return os.strerror(errno.EACCES)
    if is_stream(path):
        return None
    if any(same(path, other) for other in others):
        return "it is an input, or another output, of this run"
    what = stored_work(real(path))
    return f"it is {what}" if what else None


@contextmanager
def reserved(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> Iterator[None]:
    """Do the work inside this, which first raises OSError for an output that must not be written.

    If an output is standard output, what is printed meanwhile goes to standard error.
    """
    paths, inputs = list(filter(None, outputs)), list(inputs)
    with ExitStack() as held:
        for i, path in enumerate(paths):
            with naming(path):
                if cause := objection(path, [*inputs, *paths[:i]]):
                    raise OSError(errno.EINVAL, cause)
                if not is_stream(path):
                    held.enter_context(locked(real(path)))
        if any(descriptor(path) == 1 for path in paths):
            held.enter_context(redirect_stdout(Messages()))
        yield


def write(path: Path, pieces: Iterable[str]) -> None:
    """Replace the file with this text, whole or not at all. Raises OSError if it cannot.

    It is gzipped, with no name or time in it, if the path ends in .gz.
    """
    data = "".join(pieces).encode()
    if path.name.lower().endswith(".gz"):
        data = gzip.compress(data, mtime=0)
    with naming(path):
        if is_stream(path):
            number = descriptor(path)
            with open(path if number is None else os.dup(number), "wb") as stream:
                stream.write(data)
            return
        file = real(path)
        draft = file.with_name(f".{file.name}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream)
                if flush_the_drive := getattr(fcntl, "F_FULLFSYNC", None):  # macOS needs it
                    with suppress(OSError):
                        fcntl.fcntl(stream, flush_the_drive)
            with suppress(OSError):
                shutil.copymode(file, draft)
            if what := stored_work(file):  # it has appeared while the work went on
                raise OSError(errno.EINVAL, f"it is {what}")
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
