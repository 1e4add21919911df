# Six blocks lie about an open floor that the robot has mapped before.
format: 1
cell: 0.62
maze: |
  o---o---o---o---o
  |               |
  o               o
  |               |
  o               o
  |               |
  o               o
  |               |
  o---o---o---o---o
seeker: [0.74, 0.74, 0.0]
saved_map: maps/arena.yaml
blocks:
  - [1.45, 0.62, 0.2]
  - [2.25, 0.25, 0.9]
  - [2.05, 1.35, -0.4]
  - [2.20, 2.25, 2.0]
  - [1.20, 1.70, 0.7]
  - [0.25, 2.10, -1.3]
