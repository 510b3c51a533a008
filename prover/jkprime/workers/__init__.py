"""Where jobs run: in local processes, or on a Dask cluster."""

from jkprime.workers.local import Job, Workers

__all__ = ["Job", "Workers"]
