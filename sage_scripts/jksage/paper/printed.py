"""The file of printed values. Only this module opens it."""

import json
from dataclasses import dataclass
from math import lcm
from pathlib import Path
from typing import Any

from jksage.paper.scope import Scope
from jksage.paper.sections import CLAIMS
from jksage.paper.values import LONGEST_PERIOD, read_classes
from jksage.reading.formats import MAX_K
from jksage.reading.json_objects import only_object
from jksage.reading.text import Unreadable

PAPER_VALUES = Path(__file__).resolve().parents[2] / "paper_values.json"
MOST_ROWS = 200

# What each version added. Where an older file lacks it or has null, the shipped file is read.
ADDED = (
    (2, "claims", "prime_in_K never_rational third_condition module_structure annihilator"),
    (2, "claims", "table4_certified torsion"),
    (2, "errata", "sieve_survivors"),
    (3, "claims", "hasse corrected_algorithm table4_verified F_criterion J_certificates"),
    (3, "claims", "F_certificates isogeny_doublings isogeny_values isogeny_multipliers"),
    (3, "claims", "frobenius_identity frobenius_quadratic frobenius_discriminant frobenius_sign"),
    (3, "claims", "isogeny_preimage cycle_of_J cycle_of_F cycle_is_short two_symbols rho"),
    (3, "claims", "rho_is_a_unit reciprocity_rules rules_period alpha_is_no_square"),
    (3, "claims", "root_is_a_square symbols_give_S_and_T table_1_symbols rational_doubling"),
    (3, "claims", "halving_identity symmetric_form symmetric_form_roots wronskian_identity"),
)


class BadValues(Exception):
    """The file of printed values cannot be used."""


@dataclass(frozen=True)
class Printed:
    """The printed value and the erratum of each claim, by name, and the scope to recompute in."""

    values: dict[str, Any]
    errata: dict[str, dict[str, Any]]
    scope: Scope


def _read(path: Path) -> dict[str, Any]:
    """The file's one object, brought up to the present version."""
    with path.open("rb") as source:
        data = only_object(source)
    if data["format"] != "jk-paper-values" or repr(data["version"]) not in ("1", "2", "3"):
        raise ValueError("it is not jk-paper-values, version 1, 2 or 3")
    for key in ("claims", "errata"):
        if not isinstance(data[key], dict):
            raise ValueError(f"{key} is not an object")
    for version, key, names in ADDED:
        if data["version"] < version:
            shipped = json.loads(PAPER_VALUES.read_bytes())[key]
            data[key] |= {n: shipped[n] for n in names.split() if data[key].get(n) is None}
    return data


def _subjects(values: dict[str, Any], ks: tuple[Any, ...], bound: int) -> Scope:
    if not all(type(k) is int and 0 < k <= MAX_K for k in ks) or len(set(ks)) < len(ks):
        raise ValueError("each row of table4 must have its own positive k")
    try:
        excluded = read_classes(values["excluded"])
        rows = tuple((int(a), read_classes(row)) for a, row in values["table_1_classes"].items())
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ValueError("excluded and the rows of table_1_classes must be classes of k") from None
    if not all(0 < len(table) <= MOST_ROWS for table in (rows, ks)):
        raise ValueError(f"table_1_classes and table4 must have from 1 to {MOST_ROWS} rows")
    if lcm(*(row.period for _, row in rows)) > LONGEST_PERIOD:
        raise ValueError(f"the common period of table_1_classes is beyond {LONGEST_PERIOD:,}")
    return Scope(bound, excluded, rows, ks)


def _entries(items: Any, keys: tuple[str, ...], name: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or any(
        not isinstance(item, dict) or not item.keys() >= set(keys) for item in items
    ):
        raise ValueError(f"each entry of {name} must be an object with {', '.join(keys)}")
    return items


def load(path: Path, bound: int) -> Printed:
    """The values in this file, and the scope with this bound.

    Raises BadValues if the file is not one of printed values, and OSError if it cannot be read.
    """
    try:
        data = _read(path)
        rows, errata = _entries(data["table4"], ("k", "digits", "a"), "table4"), data["errata"]
        _entries(list(errata.values()), ("printed", "correct", "note"), "errata")
        names = {claim.name for claim in CLAIMS}
        if odd := (data["claims"].keys() ^ (names - {"table4"})) | (errata.keys() - names):
            raise ValueError(f"the claim {min(odd)[:40]!a} is missing or unknown")
        values = data["claims"] | {"table4": {str(r["k"]): [r["digits"], r["a"]] for r in rows}}
        return Printed(values, errata, _subjects(values, tuple(r["k"] for r in rows), bound))
    except KeyError as error:
        raise BadValues(f"{path}: the key {error} is missing") from None
    except (Unreadable, ValueError) as error:
        raise BadValues(f"{path}: {error}") from None
