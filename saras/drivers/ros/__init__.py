"""The ROS 2 back end, on rclpy."""
