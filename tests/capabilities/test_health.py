import pytest

from saras.capabilities.health import STALE, Health
from saras.trees import ManualClock


def test_only_driving_in_vain_counts_against_the_wheels():
    health = Health(clock := ManualClock())

    def after(seconds, **state):
        clock.advance(seconds)
        health.note_wheels(**state)
        return health.ignored_for

    assert after(0.1, driven=True, moving=False) == pytest.approx(0.1)
    assert after(0.1, driven=False, moving=False) == pytest.approx(0.1)
    assert after(60.0, driven=True, moving=False) == pytest.approx(0.1 + STALE)
    assert after(0.1, driven=True, moving=True) == 0.0
