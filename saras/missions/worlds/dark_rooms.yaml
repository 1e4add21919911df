# The rooms, in which the follower loses sight of the leader twice: briefly, and then to the end.
format: 1
cell: 0.62
maze: |
  o---o---o---o---o---o---o
  |       |       |       |
  o       o       o       o
  |       |       |       |
  o---o   o---o   o   o---o
  |                       |
  o   o---o---o---o---o   o
  |       |               |
  o       o               o
  |       |               |
  o---o---o---o---o---o---o
saved_map: maps/rooms.yaml
team:
  - {name: leader, start: [2.17, 0.62, 0]}
  - {name: follower, start: [1.65, 0.62, 0]}
events:
  - {at: 10, do: camera_blackout, for: 25}
  - {at: 70, do: camera_blackout, for: 3600}
