"""Install conda-forge's SageMath into a folder, unless it is there already.

    python tools/install_sagemath.py FOLDER

`tox -e sagemath` runs this first. It needs micromamba, and 5 GB of disk.
"""

import shutil
import subprocess
import sys
from pathlib import Path


def install(folder: Path) -> int:
    """Leave the launcher at `folder`/bin/sage, and return an exit code."""
    if (folder / "bin" / "sage").exists():
        print(f"using the SageMath in {folder}")
        return 0
    if not shutil.which("micromamba"):
        print(
            f"there is no SageMath in {folder}, and no micromamba on the PATH to install it with."
            " Install micromamba, or set JKPRIME_SAGEMATH to a folder that has bin/sage.",
            file=sys.stderr,
        )
        return 2
    verb = "install" if (folder / "conda-meta").exists() else "create"  # which would empty it
    options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
    return subprocess.call(["micromamba", verb, *options, "--prefix", str(folder), "sage"])


if __name__ == "__main__":
    sys.exit(install(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
