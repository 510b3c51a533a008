"""Prove or refute the primality of J_k = Norm(1 + 2 alpha^k), alpha = (1 + sqrt(-7))/2.

>>> import jkprime
>>> result = jkprime.prove(1129)
>>> result.prime, result.certificate["r"]
(True, 567)
"""

from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.certificates import Certificate, dumps, write_census, write_certificate
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.proving.verdict import Result, prove
from jkprime.sequences.j import J

__version__ = "0.1.0"
__all__ = [
    "Certificate",
    "J",
    "JkprimeError",
    "NotProved",
    "Result",
    "discard_checkpoint",
    "dumps",
    "prove",
    "write_census",
    "write_certificate",
]
