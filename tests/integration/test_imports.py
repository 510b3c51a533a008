"""The checker, the Sage scripts and the prover share no arithmetic: who may import what."""

import ast
import re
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
    own = (
        {"gmpy2", "jkcheck", "kernel"}
        if folder == "checker"
        else {"sage", "cysignals"} | script_names()
    )
    found = imported_in(folder, "jkcheck" if folder == "checker" else "sage")
    assert [(file, name) for file, name in found if name.split(".")[0] not in STANDARD | own] == []


def test_the_kernel_imports_only_arithmetic():
    names = imports((ROOT / "checker" / "jkcheck" / "kernel.py").read_bytes(), "jkcheck")
    assert {name.rpartition(".")[0] for name in names} == {"collections.abc", "gmpy2", "operator"}


def test_the_prover_borrows_no_arithmetic():
    barred = ["jkcheck.kernel", "jkcheck.tables", "sage", "sage_scripts", *script_names()]
    found = imported_in("prover", "jkprime")
    prefixes = tuple(f"{module}." for module in barred)
    assert [(file, name) for file, name in found if f"{name}.".startswith(prefixes)] == []


# Each part imports only from those on later rows. A row's parts do not import each other.
LAYERS = {
    "checker/jkcheck": [
        "__main__", "cli", "__init__", "batch", "tables", "formats", "claims",
        "argument verify", "kernel report console memory",
    ],
    "prover/jkprime": [
        "__main__", "cli", "bench", "search", "sieve", "__init__", "judge", "proving", "workers",
        "formats", "engines", "sequences", "storage", "integers", "errors shipped _fft _sieve",
    ],
    "sage_scripts/jksage": ["console", "paper", "checking", "reading", "mathematics", "__init__"],
}  # fmt: skip


def upward_imports(folder, sources):
    rows = {part: i for i, row in enumerate(LAYERS[folder]) for part in row.split()}
    package = Path(folder).name
    for path, source in sources.items():
        own = Path(path).parts[0].removesuffix(".py")
        for name in imports(source, ".".join([package, *Path(path).parent.parts])):
            top, part, *_ = [*name.split("."), "__init__"]
            part = part if part in rows else "__init__"
            if top == package and part != own and rows[part] <= rows[own]:
                yield path, name


@pytest.mark.parametrize("folder", LAYERS)
def test_the_layers(folder):
    paths = (ROOT / folder).rglob("*.py")
    sources = {str(path.relative_to(ROOT / folder)): path.read_bytes() for path in paths}
    assert len(sources) > 20
    assert list(upward_imports(folder, sources)) == []


def test_an_import_against_the_layers_is_found():
    sources = {"sieve/a.py": "from jkprime.search import b", "errors.py": "import jkprime"}
    assert len(list(upward_imports("prover/jkprime", sources))) == 2


def test_sages_mathematics_opens_no_file_and_prints_nothing():
    folder = "sage_scripts/jksage/mathematics"
    plumbing = {"argparse", "gzip", "io", "json", "os", "pathlib", "sys"}
    assert [pair for pair in imported_in(folder) if pair[1].split(".")[0] in plumbing] == []
    for path in (ROOT / folder).glob("*.py"):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        assert not {node.id for node in nodes if isinstance(node, ast.Name)} & {"open", "print"}


def upward_requirements(sources):
    """Pairs of Coq files of which the first loads the second, against the order of the folders."""
    order = ["model", "soundness", "converse", ".", "extracted"]
    rows = {path.stem: order.index(str(path.parent)) for path in sources}
    for path, source in sources.items():
        for names in re.findall(r"From JK Require (?:Import |Export )?([\w\s]+)\.", source):
            yield from ((path.stem, name) for name in names.split() if rows[name] > rows[path.stem])


def test_the_layers_of_the_coq_proofs():
    folder = ROOT / "proofs/coq"
    sources = {path.relative_to(folder): path.read_text() for path in folder.rglob("*.v")}
    assert list(upward_requirements(sources)) == []
    sources[Path("model/Wrong.v")] = "From JK Require Import Kernel\n  Basics."
    assert list(upward_requirements(sources)) == [("Wrong", "Basics")]
