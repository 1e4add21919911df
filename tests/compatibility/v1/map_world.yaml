format: 1
map: map.yaml
saved_map: map.yaml
team:
  - {name: scout0, start: [-0.25, 2.5, 0]}
  - {name: chief, role: leader, start: [0.25, 2.5, 0]}
places:
  stops: [[0, 2.5]]
