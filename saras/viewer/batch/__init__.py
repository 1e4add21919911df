"""A batch as its user sees it: a progress bar, then tables, files and a plot."""

from saras.viewer.batch.conduct import Outputs, conduct

__all__ = ["Outputs", "conduct"]
