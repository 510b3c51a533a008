import re

import pytest

from sage_runner import SCRIPTS

pytestmark = pytest.mark.sage

MODULES = sorted(
    ".".join(path.relative_to(SCRIPTS).with_suffix("").parts)
    for path in SCRIPTS.rglob("*.py")
    if ">>>" in path.read_text()
)


def test_every_script_has_an_example():
    assert {path.stem for path in SCRIPTS.glob("*.py")} <= set(MODULES)


def test_scripts_leave_the_import_of_sage_to_jksage():
    """Imported before Sage's start-up module, its other modules fail."""
    for path in SCRIPTS.glob("*.py"):
        assert not re.search(r"^(from|import) sage\b", path.read_text(), re.MULTILINE), path


@pytest.mark.parametrize("module", MODULES)
def test_examples(sage, module):
    answer = sage.ask(
        source="import doctest, importlib\n"
        f"result = list(doctest.testmod(importlib.import_module({module!r}), verbose=False))"
    )
    failed, attempted = answer["value"]
    assert attempted and not failed, answer["out"]
