"""Ways to watch a run: the terminal, a plot, the browser and recordings."""
