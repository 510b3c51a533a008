"""The checker, the Sage scripts and the prover share no arithmetic: who may import what."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
STANDARD = set(sys.stdlib_module_names) - {"importlib", "runpy"}  # those would hide an import


def imports(source, package=""):
    """The full name of everything that a module imports, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = ".".join(filter(None, [package if node.level else "", node.module]))
            yield from (f"{start}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Name) and node.id == "__import__":
            yield node.id


def imported_in(folder, package=""):
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths
    return [(path.name, name) for path in paths for name in imports(path.read_bytes(), package)]


def script_names():
    return {path.stem for path in (ROOT / "sage_scripts").iterdir()}


def test_every_form_of_import_is_seen():
    source = "import a.b\nfrom c import d\ndef f():\n    from . import e\n    __import__('g')"
    assert set(imports(source, "p")) == {"a.b", "c.d", "p.e", "__import__"}


@pytest.mark.parametrize("folder", ["checker", "sage_scripts"])
def test_only_the_standard_library_and_one_more(folder):
    own = {"gmpy2", "jkcheck"} if folder == "checker" else {"sage", "cysignals"} | script_names()
    found = imported_in(folder, "jkcheck" if folder == "checker" else "sage")
    assert [(file, name) for file, name in found if name.split(".")[0] not in STANDARD | own] == []


def test_the_kernel_imports_only_arithmetic():
    names = imports((ROOT / "checker" / "jkcheck" / "kernel.py").read_bytes(), "jkcheck")
    assert {name.rpartition(".")[0] for name in names} == {"collections.abc", "gmpy2"}


def test_the_prover_borrows_no_arithmetic():
    barred = ["jkcheck.kernel", "jkcheck.tables", "sage", "sage_scripts", *script_names()]
    found = imported_in("prover", "jkprime")
    prefixes = tuple(f"{module}." for module in barred)
    assert [(file, name) for file, name in found if f"{name}.".startswith(prefixes)] == []
