"""Build the native code with clang, and for aarch64, and hold each build to the installed one.

Each build must pass the native tests, and give the same certificates and the same sieve counts.
The aarch64 build runs under qemu-user, on Debian's arm64 Python, which is unpacked into a temporary
folder. That tests its instructions and its rounding, but neither a real processor nor its speed.

    apt-get install clang g++-aarch64-linux-gnu qemu-user
    tox -e processors                  # or: python tools/other_processors.py [clang] [aarch64]
"""

import argparse
import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = {
    "clang": ["clang", "clang++"],
    "aarch64": ["aarch64-linux-gnu-g++", "qemu-aarch64", "apt-get", "dpkg-deb"],
}
ARM_PACKAGES = [
    "libpython3-dev",
    "libstdc++6",
    "python3-gmpy2",
    "python3-hypothesis",
    "python3-pytest",
    "python3-tqdm",
]
TESTS = [
    "tests/prover/test_fft.py",
    "tests/prover/test_native_shutdown.py",
    "tests/prover/sieve/test_native.py",
    "tests/prover/sieve/test_native_f.py",
]
# Primes and composites, on short and longer transforms.
TERMS = [("J", 2734), ("J", 5539), ("J", 10484), ("J", 17807), ("F", 2655), ("F", 4001)]
SIEVED_PRIMES = [(0, 10**6), (2**32 - 10**6, 2**32 + 10**6)]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def results() -> dict[str, str]:
    """Return what every build must agree on, as computed by the jkprime that is importable."""
    from jkprime import _sieve, dumps, prove

    found = {}
    for sequence, k in TERMS:
        result = prove(k, sequence=sequence, engine="fft", factor_limit=0)
        digest = _digest(dumps(result.certificate).encode())
        found[f"{sequence}_{k}"] = f"{result.certificate['kind']} {digest}, RES64 {result.res64}"
    for sequence in "JF":
        for low, high in SIEVED_PRIMES:
            outcomes = {
                _sieve.sieve(1, 10**6, low, high, instruction_set, sequence)
                for instruction_set in _sieve.instruction_sets()
            }
            found[f"{sequence}, sieved by {low}..{high}"] = " or ".join(
                f"{primes} primes, {len(factors) // 16} factors {_digest(factors)}"
                for factors, primes in outcomes
            )
    return found


def install(target: Path, **variables: str) -> None:
    """Build the project into `target` as pip does, with these variables in the environment."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-cache-dir"]
    subprocess.run([*pip, "--target", target, ROOT], env=os.environ | variables, check=True)
    if len(list(target.glob("jkprime/*.so"))) != 2:  # pip carries on without them
        raise SystemExit(f"{variables['CXX']} did not build both native modules")


def build_with_clang(folder: Path) -> Path:
    """Install into folder/packages, and return the Python that runs that build."""
    install(folder / "packages", CC="clang", CXX="clang++", LDCXXSHARED="clang++ -shared")
    for module in folder.glob("packages/jkprime/*.so"):
        if b"clang version" not in module.read_bytes():
            raise SystemExit(f"{module.name} was built by another compiler than clang")
    return Path(sys.executable)


def unpack_arm_python(folder: Path) -> Path:
    """Return a new root with Debian's arm64 packages. The machine's own are not touched."""
    state, root = folder / "apt", folder / "root"
    for name in ("lists", "archives"):
        (state / name / "partial").mkdir(parents=True)
    (state / "status").touch()
    options = {
        "APT::Architecture": "arm64",
        "APT::Architectures::": "arm64",
        "APT::Install-Recommends": "false",
        "Dir::Cache": state,
        "Dir::State::lists": state / "lists",
        "Dir::State::status": state / "status",
        "Debug::NoLocking": "true",
    }
    apt = ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in options.items())]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--download-only", "--yes", *ARM_PACKAGES], check=True)
    for package in state.glob("archives/*.deb"):
        subprocess.run(["dpkg-deb", "--extract", package, root], check=True)
    if not (root / "lib").exists():  # newer Debians keep everything under /usr
        (root / "lib").symlink_to("usr/lib")
    return root


def build_for_aarch64(folder: Path) -> Path:
    """Install into folder/packages, and return a script that runs Python under qemu."""
    root = unpack_arm_python(folder)
    (headers,) = root.glob("usr/include/python3.*")
    compiler = "aarch64-linux-gnu-g++"
    install(
        folder / "packages",
        CC=compiler,
        CXX=compiler,
        LDSHARED=f"{compiler} -shared",
        LDCXXSHARED=f"{compiler} -shared",
        CPPFLAGS=shlex.join([f"-I{headers}", "-idirafter", str(root / "usr/include")]),
        SETUPTOOLS_EXT_SUFFIX=".so",
    )
    # The script is its own sys.executable, so that a test can start another Python.
    python = folder / "python"
    qemu = ["qemu-aarch64", "-L", root, "-E", f"PYTHONHOME={root / 'usr'}", "-0", python]
    command = shlex.join(map(str, [*qemu, root / "usr/bin" / headers.name]))
    python.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    python.chmod(0o755)
    return python


def check(name: str, expected: dict[str, str]) -> bool:
    """Build in one of the two ways, and return whether that build passed."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        folder.chmod(0o755)  # apt downloads as another user
        print(f"{name}: building", flush=True)
        python = build_with_clang(folder) if name == "clang" else build_for_aarch64(folder)
        environment = os.environ | {"PYTHONPATH": str(folder / "packages")}
        answer = subprocess.check_output([python, __file__, "--results"], env=environment)
        module, found = json.loads(answer)
        if not Path(module).is_relative_to(folder):
            raise SystemExit(f"{name}: Python took {module}, and not the new build")
        wrong = [key for key in expected if found[key] != expected[key]]
        for key in wrong:
            print(f"{name}: {key} gave {found[key]}")
        print(f"{name}: {len(expected) - len(wrong)} of {len(expected)} results agree", flush=True)
        # The sanitizers' test builds with this machine's compiler, and so says nothing new.
        pytest = ["-m", "pytest", "-q", "-p", "no:cacheprovider", "-k", "not sanitizers"]
        tests = subprocess.run([python, *pytest, *TESTS], env=environment, cwd=ROOT)
    return not wrong and tests.returncode == 0


def main() -> int:
    """Run the command, and return 0 if every build passed."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("builds", nargs="*", help="clang, aarch64, or by default both")
    parser.add_argument("--results", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.results:
        from jkprime import _fft

        print(json.dumps([_fft.__file__, results()]))
        return 0
    builds = arguments.builds or list(PROGRAMS)
    for name in builds:
        if name not in PROGRAMS:
            parser.error(f"there is no build {name!r}")
        if missing := [program for program in PROGRAMS[name] if not shutil.which(program)]:
            parser.error(f"{name} needs {', '.join(missing)}; --help names Debian's packages")
    expected = results()
    for key, value in expected.items():
        print(f"installed: {key}: {value}")
    failed = [name for name in builds if not check(name, expected)]
    print(f"FAILED: {', '.join(failed)}" if failed else f"passed: {', '.join(builds)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
