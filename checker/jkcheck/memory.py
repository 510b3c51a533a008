"""GMP aborts the process when it is refused memory, so we ask the system first."""

import mmap


def require_memory(size: int) -> None:
    """Raises MemoryError unless the system would grant this many bytes."""
    if size > 1 << 20:
        try:
            mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
        except OSError:
            raise MemoryError(f"about {size >> 20:,} MB are needed") from None
