"""Thin leaves: each reads its ports, calls one capability and returns a status."""
