"""Motions beyond going to a goal: towing, pursuit, giving way, and working at arm's length."""
