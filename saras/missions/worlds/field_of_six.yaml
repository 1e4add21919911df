# Six rovers in a field 22 m square, with four piles of 64 resources.
format: 1
cell: 22
maze: |
  o---o
  |   |
  o---o
resources: {layout: clustered, count: 256, nest: [11, 11]}
team:
  - {name: rover0, start: [12, 11, 0 deg]}
  - {name: rover1, start: [11.5, 11.87, 60 deg]}
  - {name: rover2, start: [10.5, 11.87, 120 deg]}
  - {name: rover3, start: [10, 11, 180 deg]}
  - {name: rover4, start: [10.5, 10.13, -120 deg]}
  - {name: rover5, start: [11.5, 10.13, -60 deg]}
