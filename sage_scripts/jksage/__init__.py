"""What the Sage scripts have in common. It imports the standard library and Sage, nothing else.

Each folder imports only from those below it:

    console/       options, outputs and signals: no mathematics
    paper/         the audit of the paper
    checking/      the second checker, and the two files of tables as Sage derives them
    reading/       from bytes to claims: no mathematics
    mathematics/   the field, the sequences, curves, symbols and tables: no files, no printing
"""

import os
import signal
import sys

if sys.stderr is None:  # it was closed: messages must reach neither stdout nor the next file opened
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    sys.stderr = open(2, "w")  # noqa: SIM115

try:
    # Sage's signal library turns a hang-up into exit code 0, and does so under nohup too.
    hang_up = signal.getsignal(signal.SIGHUP)
    import cysignals  # noqa: F401

    signal.signal(signal.SIGHUP, hang_up or signal.SIG_DFL)

    # Sage's modules only import in the order that its own start-up module sets.
    try:
        import sage.all
    except ImportError:
        import sage.all__sagemath_schemes  # noqa: F401 (passagemath has no sage.all)
except ImportError as error:
    print(f"cannot import Sage ({error}): see docs/sage.md for how to get it", file=sys.stderr)
    sys.exit(2)
except KeyboardInterrupt:
    sys.exit(130)

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)
