"""Output files: claimed before the work, replaced whole after it, and never at another's cost."""

import errno
import fcntl
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path

from jksage.console.terminal import Messages

SCRIPTS = Path(__file__).resolve().parents[2]
STORED_WORK = {
    b"SQLite format 3\0": "a database",
    b"jk-journal ": "the journal of an unfinished range",
    b'{"format": "jk-checkpoint"': "a checkpoint",
}


def refusal(path: Path, cause: str) -> OSError:
    return OSError(errno.EINVAL, cause, str(path))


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


def same(a: Path, b: Path) -> bool:
    with suppress(OSError):
        return a.samefile(b)
    return os.path.realpath(a) == os.path.realpath(b)


def stored_work(file: Path) -> str | None:
    owner = file.with_name(re.sub("-(journal|wal|shm)$", "", file.name) or file.name)
    for candidate in filter(Path.is_file, (file, owner)):
        with suppress(PermissionError), candidate.open("rb") as stream:
            head = stream.read(32)
            for mark, what in STORED_WORK.items():
                if head.startswith(mark):
                    return what if candidate == file else f"part of {what}"
    return None


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """Making the lock also shows that the folder can be written."""
    name = file.with_name(f".{file.name}.lock")
    while True:
        with name.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise refusal(file, "another run is writing it") from None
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


def claim(path: Path, others: Sequence[Path], held: ExitStack) -> None:
    if (number := descriptor(path)) is not None:
        if fcntl.fcntl(number, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise refusal(path, "it is not open for writing")
    elif path.is_dir():
        raise refusal(path, "it is a folder")
    elif path.exists() and not os.access(path, os.W_OK):
        raise refusal(path, os.strerror(errno.EACCES))
    elif not is_stream(path):
        file = Path(os.path.realpath(path))
        if any(same(file, other) for other in others):
            raise refusal(path, "it is an input, or another output, of this run")
        if what := stored_work(file):
            raise refusal(path, f"it is {what}")
        held.enter_context(locked(file))


@contextmanager
def reserved(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> Iterator[None]:
    """Do the work inside this, which first refuses whatever `write` could not or must not replace.

    If an output is standard output, what is printed meanwhile goes to standard error.
    """
    paths = [path for path in outputs if path]
    others = [*inputs, *SCRIPTS.rglob("*.py"), SCRIPTS / "paper_values.json"]
    with ExitStack() as held:
        for i, path in enumerate(paths):
            with naming(path):
                claim(path, [*others, *paths[:i]], held)
        if any(descriptor(path) == 1 for path in paths):
            held.enter_context(redirect_stdout(Messages()))
        yield


def write(path: Path, pieces: Iterable[str]) -> None:
    """Replace the file whole or not at all."""
    with naming(path):
        if is_stream(path):
            number = descriptor(path)
            with open(path if number is None else os.dup(number), "wb") as stream:
                stream.writelines(piece.encode() for piece in pieces)
            return
        file = Path(os.path.realpath(path))
        draft = file.with_name(f".{file.name}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as stream:
                stream.writelines(piece.encode() for piece in pieces)
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(OSError):
                shutil.copymode(file, draft)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
