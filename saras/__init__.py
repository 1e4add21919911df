"""Behaviour-tree missions for mobile robots."""
