"""What the prover raises."""


class JkprimeError(Exception):
    """Something that the user can act on. The command line prints it without a traceback."""


class NotProved(JkprimeError):
    """No verdict was reached, or the checker refused one. This never means "composite"."""


class ArithmeticFault(Exception):
    """A stretch of work cannot be trusted, and has to be done again."""
