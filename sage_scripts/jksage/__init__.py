"""What the Sage scripts have in common. It imports the standard library and Sage, nothing else."""

import sys

# Sage's modules only import in the order that its own start-up module sets.
try:
    import sage.all
except ImportError:
    try:
        import sage.all__sagemath_schemes  # noqa: F401 (passagemath has no sage.all)
    except ImportError as error:
        print(f"cannot import Sage ({error}): run this script with `sage -python`", file=sys.stderr)
        sys.exit(2)

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)
