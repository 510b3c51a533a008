"""Check certificates that J_k = Norm(1 + 2 alpha^k), or any other integer, is prime or composite.

The modules, in the order in which a file passes through them:

    paths     which files of a folder are read
    reading   bytes to records: JSON objects, or the rows of a list of triples
    parsing   records to claims
    claims    the kernel call that decides each claim
    kernel    the mathematics
    census    whether the lines of a census cover its range
    running   when and in which process a kernel call is made
    checking  all of these in a row
"""

from jkcheck.batch.checking import check_path, check_text
from jkcheck.report import Report

__all__ = ["Report", "check_path", "check_text"]
