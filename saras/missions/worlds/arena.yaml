# An empty floor, 2.46 m square.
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
