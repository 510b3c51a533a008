"""The job in which jkcheck judges one proof."""

from collections.abc import Callable
from functools import partial

from jkprime.formats.certificates import Certificate
from jkprime.search.folder import SearchFolder
from jkprime.search.vetting import Ruling, ruling_on
from jkprime.workers import Job

SLOW_CHECK = 50_000  # from about this many bits on, the checker takes a minute or more

Announce = Callable[[int], object]  # is given a k


def is_slow(state: SearchFolder, k: int) -> bool:
    """Return whether jkcheck needs a minute or more for a proof of the k-th term."""
    return state.sequence.bits(k) >= SLOW_CHECK


def check_job(
    state: SearchFolder,
    proof: Certificate,
    finish: Callable[[Ruling], None],
    announce: Announce | None,
    show_progress: bool,
) -> Job:
    """Return the job. `announce` is called first if it is slow, and `finish` gets its ruling."""
    slow = is_slow(state, proof["k"])
    if slow and announce:
        announce(proof["k"])
    work = partial(ruling_on, proof, state.check_state(proof["k"]), slow and show_progress)
    return Job(work, finish, stays_here=True)
