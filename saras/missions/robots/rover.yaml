# The default body, for open ground: a camera that looks down, a compass, and no map.
format: 1
name: rover
lidar: {slam: false, rays: 72, rate: 2.5, range_min: 0.1, range_max: 30}
camera:  # sees the ground from 0.205 to 1.40 m ahead of itself
  mount: {x: 0.05, z: 0.195, pitch: 25.75 deg}
  width: 320
  height: 240
  field_of_view: 46.4 deg
  rate: 2.5
magnetometer: {rate: 5}
