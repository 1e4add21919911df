# The default simulated robots, with eight tags round the Blind bot in place of four.
format: 1
name: eight_tags
backend: sim
blind:
  tags: {count: 8}
