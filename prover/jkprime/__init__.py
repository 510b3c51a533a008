"""Prove or refute the primality of J_k = Norm(1 + 2 alpha^k), alpha = (1 + sqrt(-7))/2.

>>> import jkprime
>>> jkprime.is_prime(17)
True
>>> result = jkprime.prove(1129)
>>> result.prime, result.certificate["r"]
(True, 567)

An integer may be Python's, Sage's, NumPy's or gmpy2's. One that would need rounding is refused.
"""

from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.arguments import write_argument
from jkprime.formats.certificates import Certificate, dumps, write_census, write_certificate
from jkprime.judge import is_prime
from jkprime.proving.argument import make_argument
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.proving.estimates import estimate
from jkprime.proving.verdict import Result, prove
from jkprime.sequences import F, J

__version__ = "0.3.0"
__all__ = [
    "Certificate",
    "F",
    "J",
    "JkprimeError",
    "NotProved",
    "Result",
    "discard_checkpoint",
    "dumps",
    "estimate",
    "is_prime",
    "make_argument",
    "prove",
    "write_argument",
    "write_census",
    "write_certificate",
]
