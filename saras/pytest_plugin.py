"""The testing kit's fixtures. pytest loads this in every project, so it imports Saras late."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from saras.testing import Coverage, Trial

_COVERAGE: pytest.StashKey[Coverage] = pytest.StashKey()
_TRIALS: pytest.StashKey[list[Trial]] = pytest.StashKey()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--mission-coverage",
        action="store_true",
        help="List the nodes and outcomes of Saras missions that no trial reached.",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("--mission-coverage"):
        from saras.testing import Coverage

        config.stash[_COVERAGE] = Coverage()


@pytest.fixture
def _saras_trials(request: pytest.FixtureRequest) -> Iterator[list[Trial]]:
    trials: list[Trial] = request.node.stash.setdefault(_TRIALS, [])
    yield trials
    for made in trials:
        made.tree.close()
    trials.clear()


@pytest.fixture
def trial(pytestconfig: pytest.Config, _saras_trials: list[Trial]) -> Callable[..., Trial]:
    """Makes a `saras.testing.Trial`, which is shown if the test fails and closed when it ends."""
    from saras.testing import Trial

    def make(*arguments: Any, **keywords: Any) -> Trial:
        keywords.setdefault("coverage", pytestconfig.stash.get(_COVERAGE, None))
        _saras_trials.append(Trial(*arguments, **keywords))
        return _saras_trials[-1]

    return make


@pytest.fixture
def leaf_trial(_saras_trials: list[Trial]) -> Callable[..., Trial]:
    """As `trial`, for `Trial.of_leaf`."""
    from saras.testing import Trial

    def make(*arguments: Any, **keywords: Any) -> Trial:
        _saras_trials.append(Trial.of_leaf(*arguments, **keywords))
        return _saras_trials[-1]

    return make


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed:
        for made in item.stash.get(_TRIALS, []):
            report.sections.append((f"Trial of {made.tree.mission.name}", made.describe()))


def pytest_sessionfinish(session: pytest.Session) -> None:
    if _COVERAGE in session.config.stash and hasattr(session.config, "workeroutput"):
        session.config.workeroutput["saras"] = session.config.stash[_COVERAGE].rows()


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    """Gather what a worker of pytest-xdist covered."""
    if _COVERAGE in node.config.stash:
        node.config.stash[_COVERAGE].merge(getattr(node, "workeroutput", {}).get("saras", ()))


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if _COVERAGE in config.stash:
        terminalreporter.section("mission coverage")
        terminalreporter.line(config.stash[_COVERAGE].report())
