# The simulated Seeker and Blind bot. Any key that another robot file leaves out has the value here.
format: 1
name: default
backend: sim
body:
  radius: 0.10
  wheel_base: 0.16
  max_speed: 0.25
  max_turn_rate: 1.5
  max_acceleration: 0.5
  max_turn_acceleration: 4.0
lidar: {rays: 360, rate: 5, range_min: 0.15, range_max: 5.5}
camera:
  mount: {x: 0.05, z: 0.155}
  width: 640
  height: 480
  field_of_view: 1.0856  # 62.2 degrees
  rate: 5
blind:
  body: {radius: 0.10, wheel_base: 0.16, max_speed: 0.25, max_turn_rate: 1.5}
  tags: {family: tagStandard41h12, size: 0.052, count: 4, first_id: 0, cube: 0.11, height: 0.155}
sim:
  odometry: {wheel_base: 0.03, wheel_radius: 0.01, slip: 0.02}
  lidar: {range: 0.01, lost: 0.02}
  link: {latency: 50 ms}
