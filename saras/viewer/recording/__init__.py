"""Recordings: a run's messages in an MCAP file."""
