# The ROS 2 MBot, with the mounts of its URDF. The Blind bot's tags are level with its camera.
format: 1
name: mbot_ros
backend: ros
body: {radius: 0.10, wheel_base: 0.17, max_speed: 0.25, max_turn_rate: 1.5}
lidar:
  mount: {z: 0.184, yaw: 3.14}
camera:
  mount: {x: 0.058, z: 0.071}
blind:
  body: {radius: 0.10, wheel_base: 0.17}
  tags: {family: tagStandard41h12, size: 0.052, height: 0.071}
ros:
  command: cmd_vel
  odometry: odom
  scan: scan
  image: camera/image_raw
  camera_info: camera/camera_info
link:
  blind: ["127.0.0.1:7487"]
