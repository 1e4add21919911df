"""Small protocols for a robot's hardware, and the back ends that implement them."""
