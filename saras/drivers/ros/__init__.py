"""ROS 2, through rclpy. `settings` and `conversions` work without it; the rest import it."""
