"""With short challenges a forger does succeed, and no more often than the bound allows."""

import pytest

from checker_arguments import Forger
from checker_files import statuses, text
from jkcheck import argument, check_text


@pytest.mark.parametrize(("bits", "d"), [(4, 1), (6, 1), (5, 2)])
def test_a_forger_succeeds_at_the_rate_of_the_bound(monkeypatch, bits, d):
    monkeypatch.setattr(argument, "BITS", bits)
    tries = 30 * 2**bits // d
    forgers = (Forger(60, d, bits * d + 1, 80, unit) for unit in range(1, 2 * tries, 2))
    claims = [forger.attempt(1, lambda _: 2**bits + 1, bits=bits) for forger in forgers]
    forged = [claim for claim in claims if statuses(check_text(text(claim))) == ["argued"]]
    assert 10 < len(forged) <= tries * 2 * d / 2**bits
    monkeypatch.undo()
    assert {statuses(check_text(text(claim)))[0] for claim in forged} == {"invalid"}
