"""Writing files so that a crash leaves the old contents or the new, never a mixture."""

import glob
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from jkprime.errors import JkprimeError

PathLike = str | os.PathLike[str]


def atomic_write(
    path: PathLike, data: str | bytes | Iterable[str | bytes], *, previous: PathLike | None = None
) -> None:
    """Replace `path`. Its old contents move to `previous`, if given, once the new are on disk."""
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe stays one
            with open(path, "wb") as stream:
                stream.writelines(_encoded(data))
        else:
            _replace(Path(os.path.realpath(path)), data, previous)
    except OSError as error:
        raise JkprimeError(f"{path}: cannot write: {error.strerror or error}") from error


def require_writable(path: PathLike) -> None:
    """Fail before hours of work rather than after them."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise JkprimeError(f"{path}: cannot write: it is a folder")
    if not Path(path).exists() and not target.parent.is_dir():
        raise JkprimeError(f"{path}: cannot write: the folder does not exist")
    if not os.access(path if Path(path).exists() else target.parent, os.W_OK):
        raise JkprimeError(f"{path}: cannot write: permission denied")


def remove(path: PathLike) -> None:
    """Remove a file, and any draft of it that a killed writer left."""
    target = Path(path)
    for file in [target, *target.parent.glob(f".{glob.escape(target.name)}.[0-9]*.tmp")]:
        file.unlink(missing_ok=True)


def _encoded(data: str | bytes | Iterable[str | bytes]) -> Iterable[bytes]:
    pieces = [data] if isinstance(data, str | bytes) else data
    return (piece.encode() if isinstance(piece, str) else piece for piece in pieces)


def _replace(
    path: Path, data: str | bytes | Iterable[str | bytes], previous: PathLike | None
) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with open(draft, "wb") as stream:
            stream.writelines(_encoded(data))
            stream.flush()
            os.fsync(stream.fileno())
        if previous is not None and path.exists():
            os.replace(path, previous)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
