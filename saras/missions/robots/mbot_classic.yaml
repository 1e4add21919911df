# The classic MBot over LCM, whose lidar counts its angles clockwise.
# Measure the camera's mount on your own robot, and name a calibration file for its lens.
format: 1
name: mbot_classic
backend: lcm
body: {radius: 0.10, wheel_base: 0.16, max_speed: 0.25, max_turn_rate: 1.5}
camera:
  mount: {x: 0.05, z: 0.155}
  device: 0
lcm:
  url: udpm://239.255.76.67:7667?ttl=0
  generation: classic
  command: MBOT_MOTOR_COMMAND
  odometry: ODOMETRY
  scan: LIDAR
  image: CAMERA
link:
  blind: ["127.0.0.1:7487"]
