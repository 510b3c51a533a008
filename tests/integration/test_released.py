"""Every name, argument and flag that a release offered is still there.

`python tests/integration/test_released.py` prints what the installed version offers.
"""

import inspect
import json
import re
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

PACKAGES = ["jkcheck", "jkcheck.tables", "jkprime", "jkprime.search", "jkprime.sieve"]
PACKAGES += ["jkprime.sequences", "jkprime.workers"]
MODULES = ["jkcheck.kernel", "jkcheck.argument", "jkprime.judge"]
NAMES = ["jkprime.engines:screening_seconds", "jkcheck.cli:main", "jkprime.cli:main"]
COMMANDS = ["", "prove", "value", "show", "export", "sieve", "search", "status", "bench"]
ROOT = Path(__file__).parents[2]
SAMPLES = sorted((ROOT / "tests/samples").glob("released-*.json"))


def parameters(thing):
    """Name, kind and whether it must be given; None for what is not called."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[each.name, each.kind.name, each.default is each.empty] for each in found]


def flags(command):
    """The flags of a command or a Sage script, or the theorems of a Coq file."""
    if command.endswith(".v"):
        return re.findall(r"^Theorem (\w+)", (ROOT / command).read_text(), re.M)
    words = [ROOT / command] if command.endswith(".py") else ["-m", *command.split()]
    done = subprocess.run([sys.executable, *words, "-h"], capture_output=True)
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", done.stdout.decode())))


def offered():
    names = NAMES + [f"{name}:{item}" for name in PACKAGES for item in resolve_name(name).__all__]
    for name in MODULES:
        own = vars(resolve_name(name)).items()
        names += [f"{name}:{key}" for key, v in own if getattr(v, "__module__", "") == name]
    for name in [name for name in names if inspect.isclass(resolve_name(name))]:
        methods = inspect.getmembers(resolve_name(name), inspect.isfunction)
        names += [f"{name}.{key}" for key, _ in methods]
    public = [name for name in names if not re.search("[.:]_", name)]
    commands = ["jkcheck", *(f"jkprime {command}".strip() for command in COMMANDS)]
    commands += [f"sage_scripts/{path.name}" for path in sorted(ROOT.glob("sage_scripts/*.py"))]
    commands += ["proofs/coq/Statements.v"]
    names = {name: parameters(resolve_name(name)) for name in public}
    return names | {command: flags(command) for command in commands}


def accepts(new, old):
    """Whether every call of the old function is a call of the new."""
    positional = [each[:2] for each in old if each[1] != "KEYWORD_ONLY"]
    needed = {name for name, kind, required in new if required and not kind.startswith("VAR")}
    return (
        [each[:2] for each in new[: len(positional)]] == positional
        and {each[0] for each in old} <= {each[0] for each in new}
        and needed <= {name for name, _, required in old if required}
    )


def test_a_break_is_seen():
    old = parameters(lambda a, b=1, *, c=2: 0)
    assert accepts(parameters(lambda a, b=1, d=1, *, c=2: 0), old)
    for new in lambda a, b=1: 0, lambda a, b, *, c=2: 0, lambda a, d=1, b=1, *, c=2: 0:
        assert not accepts(parameters(new), old)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_nothing_released_is_gone(sample):
    broken = []
    for name, old in json.loads(sample.read_text()).items():
        if ":" not in name:
            broken += [f"{name} {flag}" for flag in set(old) - set(flags(name))]
            continue
        try:
            new = parameters(resolve_name(name))
        except (ImportError, AttributeError):
            broken.append(name)
        else:
            if old is not None and not accepts(new, old):
                broken.append(name)
    assert broken == []


if __name__ == "__main__":
    rows = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in offered().items())
    print("{\n" + ",\n".join(rows) + "\n}")
