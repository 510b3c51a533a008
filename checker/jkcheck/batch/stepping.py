"""Checks that can stop and go on. Only a run with a state file comes through here.

A chain is walked with the kernel's doublings to one step before its end. The point reached is then
one more entry of `points`, as a certificate might have had, and the kernel checks the rest.
"""

from collections.abc import Callable

from gmpy2 import gcd, invert

from jkcheck import kernel
from jkcheck.claims import Claim, Segment, Triple, Witness, check, steps
from jkcheck.kernel import Point, Tick
from jkcheck.report import Status

Position = tuple[int, ...]  # the steps done, and then X and Z, or a power; () is the start
Note = Callable[[Position], object]


def walk(n: int, A: int, last: Position, end: int, tick: Tick, note: Note) -> Point | None:
    """x after `end` doublings in all, or after the last before Z = 0; and how many those are.
    None if a Z is no unit, so that the claim is false."""
    done, X, Z = last
    if gcd(Z, n) != 1 or not 0 <= done <= end:
        return None
    for point in kernel.doublings(n, A, X * invert(Z, n) % n, end - done, tick):
        if point[1] == 0:
            break
        done, (X, Z) = done + 1, point
        note((done, X, Z))
    return (X * invert(Z, n) % n, done) if gcd(Z, n) == 1 else None


def check_from(position: Position, claim: Claim, tick: Tick, note: Note) -> Status:
    """What `check` returns or raises. A false chain is left to that, which says why."""
    n = claim.subject.value()
    if isinstance(claim, Witness):
        done, power = position or (0, 1)
        _, bits = kernel.check_base(n, claim.base)
        while some := bits[done : done + 32]:
            done, power = done + len(some), kernel.raised(n, claim.base, power, some, tick)
            note((done, power))
        kernel.check_witness_from(n, claim.base, done, power, tick)
        return "composite"
    if isinstance(claim, Segment) and steps(claim) > 1:
        kernel.check_points(n, claim.A, claim.points)
        (x, r), i, end = claim.points[claim.i], claim.i + 1, steps(claim) - 1
        if (found := walk(n, claim.A, position or (0, x, 1), end, tick, note)) and found[1] == end:
            points = [*claim.points[:i], (found[0], r - end), *claim.points[i:]]
            kernel.check_segment(n, claim.A, points, i, tick)
            return "partial"
    if isinstance(claim, Triple):
        kernel.check_start(n, claim.A, claim.x)
        found = walk(n, claim.A, position or (0, claim.x, 1), n.bit_length(), tick, note)
        if found and found[1] > 0:
            kernel.check_segment(n, claim.A, [(claim.x, found[1] + 1), (found[0], 1)], 1, tick)
            return "prime"
    return check(claim, tick)
