"""Memory that does not grow with the number of moduli. No verdict depends on this file."""

import gc
from contextlib import suppress
from itertools import count

from sage.categories import category
from sage.categories.covariant_functorial_construction import FunctorialConstructionCategory
from sage.structure.unique_representation import CachedRepresentation

from jksage.mathematics import modular

CURVES_BETWEEN_SWEEPS = 500
curves_built = count(1)


def make_room() -> None:
    """Call this before building a curve, when no point of an earlier one is in use.

    Sage's caches are weak, but a ring Z/N is in the key of each scheme and category over it, and
    holds them in turn. So 12 KB would stay for each N, unless those entries are taken out.
    """
    if next(curves_built) % CURVES_BETWEEN_SWEEPS == 0:
        with suppress(AttributeError):  # another version of Sage may have other caches
            forget_rings()
        gc.collect()


def forget_rings() -> None:
    """Take each Z/N, and all that is built on it, out of Sage's caches."""
    cache = CachedRepresentation.__classcall__.cache
    unused = list(modular.RINGS.values())
    while unused:
        ids = set(map(id, unused))
        built_on_them = [key for key in list(cache) if ids & set(map(id, key[0]))]
        unused = [cache.pop(key) for key in built_on_them if key in cache]
    FunctorialConstructionCategory.category_of.clear_cache()
    category._join_cache.clear()
