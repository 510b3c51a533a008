"""Check certificates that J_k, F_k or any other integer is prime or composite.

The mathematics is in kernel.py and argument.py, and claims.py says which call decides each claim.
The rest reads files (formats), runs the checks (batch) and prints the reports (cli).
"""

from jkcheck.batch.checking import check_path, check_text
from jkcheck.batch.state import BadState
from jkcheck.report import Report

__version__ = "0.3.0"
__all__ = ["BadState", "Report", "check_path", "check_text"]
