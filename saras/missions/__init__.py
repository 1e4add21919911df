"""The shipped missions, worlds and robots, and the wiring of a run."""
