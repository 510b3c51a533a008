"""Where the files of proofs/ are that the prover needs: Sage's tables and the Coq sources."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_COPY = _PACKAGE / "proofs"  # setup.py makes it; a package that runs from a clone has none

PROOFS = _COPY if _COPY.is_dir() else _PACKAGE.parents[1] / "proofs"
