"""Readers of recorded sensor logs."""
