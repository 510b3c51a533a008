"""What pyproject.toml cannot say about the build."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithProofs(build_py):
    """Copies what the prover reads of proofs/ into the package, where shipped.py finds it."""

    def run(self) -> None:
        super().run()
        for source in [*Path("proofs").glob("tables*.json"), *Path("proofs/coq").rglob("*.v")]:
            target = Path(self.build_lib, "jkprime", source)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)


# Every build starts afresh. A kept one would miss a changed header, and ship deleted files.
with TemporaryDirectory() as scratch:
    setup(cmdclass={"build_py": BuildWithProofs}, options={"build": {"build_base": scratch}})
