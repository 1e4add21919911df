# A hall and four rooms, for follow_leader. The map was made by the explore mission.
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
