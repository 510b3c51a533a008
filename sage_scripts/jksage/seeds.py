"""The random choices inside Sage's libraries, made the same on every run.

Descent, factoring, roots of polynomials and proofs of primality all draw random numbers. No answer
of theirs can be wrong for it, but their time can vary, and so can the points that a descent finds.
"""

from sage.libs.singular.function import singular_function
from sage.misc.randstate import current_randstate, set_random_seed


def fix_seeds() -> None:
    """Restart the generators of Sage, PARI, NTL, Singular and the C library from one fixed seed."""
    set_random_seed(1)
    state = current_randstate()
    state.set_seed_pari()
    state.set_seed_ntl(True)
    state.set_seed_libc(True)
    singular_function("system")("random", 1)
