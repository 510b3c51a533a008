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


@pytest.mark.parametrize("module", MODULES)
def test_examples(sage, module):
    answer = sage.ask(
        source="import doctest, importlib\n"
        f"result = list(doctest.testmod(importlib.import_module({module!r}), verbose=False))"
    )
    failed, attempted = answer["value"]
    assert attempted and not failed, answer["out"]
