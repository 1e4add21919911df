# A TurtleBot 3 Burger. On Humble it takes a plain Twist: set `stamped: false`.
# The camera is an addition to the kit: measure its mount, or set `image: null` if there is none.
format: 1
name: turtlebot3
backend: ros
body: {radius: 0.105, wheel_base: 0.16, max_speed: 0.22, max_turn_rate: 1.5}
lidar:
  mount: {x: -0.032, z: 0.182}
  range_min: 0.12
  range_max: 3.5
camera:
  mount: {x: 0.04, z: 0.12}
blind:
  body: {radius: 0.105, wheel_base: 0.16, max_speed: 0.22}
  tags: {height: 0.12}  # level with the camera
ros:
  command: cmd_vel
  stamped: true
  odometry: odom
  scan: scan
  image: camera/image_raw
  camera_info: camera/camera_info
link:
  blind: ["127.0.0.1:7487"]
