"""Grids, SLAM, planning, path following, search and towing. Arrays in, values out."""
