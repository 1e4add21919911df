# For swarm_explore. The troopers start in a deep U, and most of the floor lies behind its walls.
format: 1
cell: 2
maze: |
  o---o---o---o---o---o---o
  |                       |
  o   o---o---o---o       o
  |               |       |
  o               o       o
  |               |       |
  o               o       o
  |               |       |
  o   o---o---o---o       o
  |                       |
  o---o---o---o---o---o---o
team:
  - {name: leader, start: [1, 5, 0]}
  - {name: trooper0, start: [5, 4, 0]}
  - {name: trooper1, start: [5, 6, 0]}
