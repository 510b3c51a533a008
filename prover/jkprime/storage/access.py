"""Whether an SQLite file may be opened, and the lock that keeps a second writer out."""

import errno
import sys
import tempfile
from contextlib import AbstractContextManager, ExitStack, nullcontext
from pathlib import Path

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, is_stream, names_gzip, require_writable
from jkprime.storage.locks import holding, is_held


def access(path: Path, write: bool) -> AbstractContextManager[None]:
    """Return the context in which to use the file. Raises `JkprimeError` if it cannot be used."""
    if is_stream(path):
        raise JkprimeError(f"{path}: an SQLite file cannot be a stream; give a file's name")
    if write:
        require_writable(path)
        if names_gzip(path) and not path.exists():
            raise JkprimeError(f"{path}: a state is changed in place, so it cannot be gzipped")
    elif not path.is_file():
        raise JkprimeError(f"{path}: no such file")
    _require_locks(path)
    return holding(_lock_file(path), path) if write else nullcontext()


def _lock_file(path: PathLike) -> str:
    return f"{Path(path).resolve()}.lock"


def is_in_use(path: PathLike) -> bool | None:
    """Whether a writer has the file open, or None if this user cannot tell."""
    return is_held(_lock_file(path))


def _require_locks(path: Path) -> None:
    """SQLite takes the lack of locks for a failing disk, or for a writer that never finishes."""
    if sys.platform == "win32":
        return
    import fcntl

    try:
        with ExitStack() as stack:
            try:  # not the file itself: closing it would drop any lock that this process has on it
                probe = stack.enter_context(tempfile.TemporaryFile(dir=path.resolve().parent))
            except OSError:
                probe = stack.enter_context(open(path, "rb"))  # type: ignore[assignment]
            fcntl.lockf(probe, fcntl.LOCK_SH | fcntl.LOCK_NB, 1)
    except OSError as error:
        if error.errno in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL):
            raise JkprimeError(
                f"{path}: its file system has no locks ({error.strerror}), and SQLite needs them; "
                "use a local disk, or mount this one with locks"
            ) from error
