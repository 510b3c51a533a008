"""A jk-tables document, held against a fresh derivation, which leaves it no free choice."""

from collections.abc import Iterator
from typing import Any

from jksage.checking.certificates import Invalid
from jksage.checking.constants import CONSTANTS


def differences(given: Any, derived: Any, place: str) -> Iterator[str]:
    """A sentence for each way in which two JSON values differ. `place` is their name.

    >>> list(differences({"rank": [1, True], "x": 0}, {"rank": [1, 1]}, "meta"))
    ["meta has a missing or unknown key, 'x'", 'meta.rank[1] is not 1']
    """
    if isinstance(given, dict) and isinstance(derived, dict):
        for key in sorted(given.keys() ^ derived.keys()):
            yield f"{place} has a missing or unknown key, {key[:40]!a}"
        for key in filter(given.__contains__, derived):
            yield from differences(given[key], derived[key], f"{place}.{key}")
    elif isinstance(given, list) and isinstance(derived, list):
        if len(given) != len(derived):
            yield f"{place} does not have {len(derived)} entries"
        for i, pair in enumerate(zip(given, derived, strict=False)):
            yield from differences(*pair, f"{place}[{i}]")
    elif type(given) is not type(derived) or given != derived:
        kinds: dict[type, Any] = {dict: "an object", list: "a list"}
        yield f"{place} is not {kinds.get(type(derived), derived)}"


def check_tables(document: dict[str, Any], sequence: str) -> str:
    """Returns "valid" if the document is that derived for the sequence, and else raises Invalid.

    `meta` may say less than Sage derives, but nothing else: here is where its ranks are held to
    account. Only `comment` and `meta.written_by` are free.
    """
    derived, meta = CONSTANTS[sequence](), document.get("meta", {})
    if isinstance(meta, dict):
        meta = derived["meta"] | meta | {"written_by": derived["meta"]["written_by"]}
    given = {key: part for key, part in document.items() if key != "comment"} | {"meta": meta}
    if difference := next(differences(given, derived, "tables"), None):
        raise Invalid(f"these are not the tables that Sage derives: {difference}")
    return "valid"
