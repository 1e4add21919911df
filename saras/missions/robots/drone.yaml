# A small drone that holds one height. Its laser only keeps it clear of things and gives the depth
# of what its camera sees; its pose comes from outside.
format: 1
body:
  holonomic: true
  radius: 0.15
  max_speed: 0.6
  max_acceleration: 1.5
lidar: {slam: false, range_min: 0.12, range_max: 9}
camera:
  mount: {z: 0.155}
  width: 320
  height: 240
  field_of_view: 60 deg
  range: 3
positioning: {error: 2 cm, heading_error: 0.5 deg}
