"""The built-in nodes. Each class's docstring and ports are its entry in the reference."""
