"""What the prover raises."""

import os
import sysconfig


class JkprimeError(Exception):
    """Something that the user can act on: a bad argument, or a file that cannot be used.

    The command line prints its message without a traceback. `NotProved` is a subclass.
    """


class NotProved(JkprimeError):
    """No verdict was reached, or the checker refused one. This never means "composite"."""


class NotAnInteger(JkprimeError, TypeError, ValueError):
    """An argument is not an integer, and could be made one only by rounding or by guessing."""


class ArithmeticFault(Exception):
    """A stretch of work cannot be trusted, and has to be done again."""


def not_built(what: str) -> str:
    """The message for native code that is missing."""
    if os.path.exists(os.path.join(sysconfig.get_path("include"), "Python.h")):
        needs = "a C++ compiler"
    else:
        needs = "Python.h, from a package such as python3-dev, and a C++ compiler"
    return f"{what} is not installed (at install time it needs {needs})"
