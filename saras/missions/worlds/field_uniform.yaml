# Three rovers in a field 15 m square, with resources that lie singly.
format: 1
cell: 15
maze: |
  o---o
  |   |
  o---o
resources: {layout: uniform, count: 256, nest: [7.5, 7.5]}
team:
  - {name: rover0, start: [8.5, 7.5, 0 deg]}
  - {name: rover1, start: [7, 8.37, 120 deg]}
  - {name: rover2, start: [7, 6.63, -120 deg]}
