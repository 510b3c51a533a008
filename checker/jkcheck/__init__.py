"""Check certificates that J_k, F_k or any other integer is prime or composite.

Each part imports only from those below it:

    cli       options and output
    batch     many files and cores: tasks, processes, the census, resuming
    tables    the check of tables.json
    formats   from bytes to claims, in every form that people save
    claims    the kernel call that decides each claim
    verify    one certificate, from file to verdict, with the kernel alone
    argument  the mathematics of a short argument
    kernel    the mathematics of a proof
"""

from jkcheck.batch.checking import check_path, check_text
from jkcheck.batch.state import BadState
from jkcheck.report import Report

__version__ = "0.3.0"
__all__ = ["BadState", "Report", "check_path", "check_text"]
