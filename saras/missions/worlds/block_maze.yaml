# Three blocks lie in the dead ends of a maze that the robot has mapped before.
format: 1
cell: 0.62
maze: |
  o---o---o---o---o
  |       |       |
  o---o   o   o   o
  |           |   |
  o   o---o   o---o
  |   |           |
  o---o---o---o---o
seeker: [0.31, 0.31, 1.57]
saved_map: maps/block_maze.yaml
blocks: [[0.36, 1.58, 0.3], [2.12, 1.02, 1.1], [0.9, 0.24, -0.6]]
