# Three rovers in a field 15 m square, with piles of 64, 16, 4 and 1 resources.
format: 1
cell: 15
maze: |
  o---o
  |   |
  o---o
resources: {layout: power_law, count: 256, nest: [7.5, 7.5]}
team:
  - {name: rover0, start: [8.5, 7.5, 0 deg]}
  - {name: rover1, start: [7, 8.37, 120 deg]}
  - {name: rover2, start: [7, 6.63, -120 deg]}
