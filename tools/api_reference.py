"""Print docs/api.md, made from the docstrings of everything that is public.

python tools/api_reference.py > docs/api.md
"""

import inspect
from collections.abc import Iterator
from pkgutil import resolve_name
from types import GenericAlias
from typing import Any

MODULES = [
    "jkprime",
    "jkprime.judge",
    "jkprime.sieve",
    "jkprime.search",
    "jkprime.workers",
    "jkcheck",
    "jkcheck.tables",
]
OPENING = """\
# The Python API

This page is for those who call the prover or the checker from Python, or from the Sage prompt.

```python
import jkcheck, jkprime

assert jkprime.is_prime(1129)  # proved by jkprime, and passed by jkcheck
assert [report.status for report in jkcheck.check_text("1009,7,27")] == ["prime"]
```

An integer argument may be anything with `__index__`, such as an integer of Sage, NumPy or gmpy2.
A value that would need rounding is refused. An inherited method is listed under its base class.
`python tools/api_reference.py` makes this page from the docstrings.
"""


def signature(function: Any) -> str:
    """The parameters and their defaults, without types, which each Python spells its own way."""
    bare = inspect.Parameter.empty
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name == "self":
            continue
        default = parameter.default
        if not isinstance(default, type | int | float | str | tuple | None):
            default = ...
        parameters.append(parameter.replace(annotation=bare, default=default))
    return str(inspect.Signature(parameters)).replace("Ellipsis", "...")


def description(name: str, thing: Any) -> str:
    """The docstring, without its examples."""
    if not thing.__doc__:
        raise SystemExit(f"{name} is public, and has no docstring")
    paragraphs = inspect.cleandoc(thing.__doc__).split("\n\n")
    return "\n\n".join(text for text in paragraphs if not text.startswith(">>>"))


def members(cls: type) -> Iterator[tuple[str, Any]]:
    """The public methods and properties that a class defines itself."""
    for name, member in vars(cls).items():
        if not name.startswith("_") and (
            inspect.isfunction(member) or isinstance(member, property)
        ):
            yield name, member


def entry(name: str, thing: Any) -> str:
    """The paragraphs on one public name."""
    if isinstance(thing, GenericAlias):
        return f"**`{name}`** is the type `{thing.__origin__.__name__}`."
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    if is_error or not (inspect.isclass(thing) or inspect.isfunction(thing)):
        return f"**`{name}`**: {description(name, thing)}"
    lines = [f"**`{name}{signature(thing)}`**: {description(name, thing)}", ""]
    for key, member in members(thing) if inspect.isclass(thing) else ():
        called = "" if isinstance(member, property) else signature(member)
        text = " ".join(description(f"{name}.{key}", member).split())
        lines.append(f"- `.{key}{called}`: {text}")
    return "\n".join(lines).strip()


def page() -> str:
    """The text of docs/api.md. Exits if something public has no docstring."""
    parts = [OPENING.strip()]
    for module in map(resolve_name, MODULES):
        parts.append(f"## {module.__name__}")
        entries = [entry(name, getattr(module, name)) for name in module.__all__]
        parts += [text for text in entries if text not in parts]
    return "\n\n".join(parts)


if __name__ == "__main__":
    print(page())
