"""The page, the server behind it, and the controls that it has over a run."""
