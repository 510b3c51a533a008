"""Removing the k for which a small prime properly divides J_k or F_k (docs/sieve.md).

>>> with SieveFile() as state:
...     sieve(state, 1, 20, 100)
...     list(state.survivors(1, 20)), dict(state.factors(11, 12))
([1, 2, 3, 4, 5, 7, 9, 10, 14, 17, 18, 20], {11: 11, 12: 11})
"""

from jkprime.sieve.driver import sieve
from jkprime.sieve.exchange import import_file, write_abc, write_factors
from jkprime.sieve.store import SieveFile

__all__ = ["SieveFile", "import_file", "sieve", "write_abc", "write_factors"]
