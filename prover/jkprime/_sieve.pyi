def instruction_sets() -> list[str]:
    """What this processor can run, fastest first: "avx512", "avx2", "portable"."""

def sieve(
    first: int, last: int, low: int, high: int, method: str, sequence: str = "J", /
) -> tuple[bytes, int]:
    """For k in first..last, the least prime in (low, high] that properly divides J_k or F_k.
    Every F_k with k even is a multiple of 3, and no other factor of it is sought.

    `method` is an instruction set, for the discrete-logarithm sieve, or "recurrence", which starts
    from k = 1 whatever `first` is. Returns k and the prime as pairs of native 64-bit words in order
    of k, and how many primes the interval holds. Needs last - first < 2^22, last <= 2^30 and
    high <= 2^50.
    """
