"""How many cores this process may use."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path

PROCESS = Path("/proc/self")


def cores() -> int:
    """The cores that this process may run on, or fewer if a cgroup's CPU quota allows fewer."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    count = len(os.sched_getaffinity(0))
    with suppress(OSError, ValueError):  # no /proc, or one that is not Linux's
        for group in _groups():
            count = min(count, _quota(group) or count)
    return count


def _groups() -> Iterator[Path]:
    """The folders of this process's cgroup and of all above it, since each may set a quota."""
    own = {}
    for line in (PROCESS / "cgroup").read_text(errors="replace").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            own["cgroup2"] = Path(path)
        elif "cpu" in controllers.split(","):
            own["cgroup"] = Path(path)
    for line in (PROCESS / "mountinfo").read_text(errors="replace").splitlines():
        mount, _, source = line.partition(" - ")
        if path_in_tree := own.get(source.partition(" ")[0]):
            root, folder = mount.split()[3:5]
            yield Path(folder)
            if path_in_tree.is_relative_to(root):  # a container mounts only its own part
                below = path_in_tree.relative_to(root)
                yield from (folder / part for part in (below, *below.parents))


def _quota(group: Path) -> int | None:
    """In cores, rounded up. No limit is written "max" in version 2, and -1 in version 1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join((group / name).read_text() for name in names).split())
            if quota > 0 and period > 0:
                return ceil(quota / period)
    return None
