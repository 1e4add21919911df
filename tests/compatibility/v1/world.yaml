format: 1
cell: 62 cm
maze: |
  o---o---o
  |       |
  o   o   o
  |   |   |
  o---o---o
seeker: [0.25, 0.31, 0]
blind: [[0.93, 0.93, 90 deg]]
events:
  - {at: 2, do: camera_blackout, for: 500 ms}
  - {after_blind_drove: 0.6, do: link_down, for: 2}
  - {at: 90, do: move_blind, to: [0.31, 0.93, 0]}
  - {at: 100, do: move_seeker, to: [0.93, 0.31, 180 deg]}
