"""ROS 2, through rclpy. `settings`, `readings` and `fields` work without it."""
