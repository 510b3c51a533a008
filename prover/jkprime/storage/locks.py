"""Lock files that end with the process that holds them, however it dies.

The system's own locks do that. Where a file system has none, the lock file names its holder, and
counts only while that process is seen to live.
"""

import errno
import logging
import os
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from jkprime.errors import JkprimeError

PathLike = str | os.PathLike[str]
PATIENCE = 0.5  # seconds; it outlasts the glance of `is_held`
IN_USE = "already in use by another jkprime; wait for it, or stop it"

# Closing any descriptor of a file drops this process's `lockf` on it, so these stay unopened.
_held_here: set[str] = set()
log = logging.getLogger("jkprime")


@contextmanager
def holding(lock_file: PathLike, guarded: PathLike) -> Iterator[None]:
    """Hold `lock_file` meanwhile, and then remove it. Messages speak of the file `guarded`.

    Raises `JkprimeError` if another run holds it, or if it cannot be made.
    """
    name, deadline = _full_name(lock_file), time.monotonic() + PATIENCE
    try:
        while (descriptor := _acquire(name, guarded)) is None:
            if time.monotonic() > deadline:
                raise JkprimeError(f"{guarded}: {IN_USE}")
            time.sleep(PATIENCE / 10)
    except OSError as error:
        raise JkprimeError(f"{guarded}: cannot lock: {error.strerror}") from error
    _held_here.add(name)
    try:
        yield
    finally:
        with suppress(OSError):  # Windows removes no open file; an empty one does no harm
            os.unlink(name)
        os.close(descriptor)
        _held_here.discard(name)


def is_held(lock_file: PathLike) -> bool | None:
    """Whether a live run holds `lock_file`, or None if that cannot be told. It writes nothing."""
    if _full_name(lock_file) in _held_here:
        return True
    try:
        with open(lock_file, "rb") as file:
            taken = _system_lock(file.fileno(), shared=True)
            return _named_holder_lives(file.fileno()) if taken is None else not taken
    except FileNotFoundError:
        return False
    except OSError:
        return None


def _full_name(lock_file: PathLike) -> str:
    folder, name = os.path.split(lock_file)
    return os.path.join(os.path.realpath(folder), name)


def _acquire(name: str, guarded: PathLike) -> int | None:
    """The descriptor that holds the lock, or None if another has it."""
    if name in _held_here:
        return None
    if os.path.islink(name):  # writing through it could destroy any file
        raise JkprimeError(f"{name}: a lock file cannot be a link; remove it")
    try:
        descriptor = os.open(name, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:
        if not os.path.exists(name):
            raise
        descriptor = os.open(name, os.O_RDONLY)  # another user's run has left it
    taken = None
    try:
        taken = _system_lock(descriptor, shared=False)
        if taken is None:
            taken = _name_this_holder(descriptor, guarded)
        # The last holder may have removed the file after it was opened here.
        taken = taken and _is_still_at(name, descriptor)
    finally:
        if not taken:
            os.close(descriptor)
    return descriptor if taken else None


def _is_still_at(name: str, descriptor: int) -> bool:
    try:
        return os.path.samestat(os.stat(name), os.fstat(descriptor))
    except FileNotFoundError:
        return False


def _system_lock(descriptor: int, shared: bool) -> bool | None:
    """Whether it was taken; None if the file system has no locks."""
    if sys.platform == "win32":
        import msvcrt

        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True
    import fcntl

    for lock in (fcntl.flock, fcntl.lockf):
        try:
            lock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                return False
        else:
            return True
    return None


def _named_holder_lives(descriptor: int) -> bool | None:
    """None if it is on another machine."""
    pid, _, host = os.read(descriptor, 300).decode(errors="replace").strip().partition(" ")
    if not (pid.isdecimal() and host):
        return False
    if host != socket.gethostname():
        return None
    try:
        os.kill(int(pid), 0)  # signal 0 only asks
    except PermissionError:
        return True
    except (ProcessLookupError, OverflowError):
        return False
    return int(pid) != os.getpid()  # in a container, each run may get the same number


def _name_this_holder(descriptor: int, guarded: PathLike) -> bool:
    lives = _named_holder_lives(descriptor)
    if lives:
        return False
    if lives is None:
        log.warning("%s: a run on another machine was here last; make sure it has ended", guarded)
    log.warning("%s: its file system has no locks; start no run on it elsewhere", guarded)
    os.ftruncate(descriptor, 0)
    os.pwrite(descriptor, f"{os.getpid()} {socket.gethostname()}\n".encode(), 0)
    return True
