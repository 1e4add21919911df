"""Where to look next: frontiers, what the camera has covered, lost areas and resources."""
