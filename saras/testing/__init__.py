"""The testing kit: run a leaf or a whole mission with no robot, and assert on what happened."""

from saras.testing.coverage import Coverage
from saras.testing.mocks import Command, mock
from saras.testing.record import Event
from saras.testing.scripts import Script
from saras.testing.trial import Trial

__all__ = ["Command", "Coverage", "Event", "Script", "Trial", "mock"]
