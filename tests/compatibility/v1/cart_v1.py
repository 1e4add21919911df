"""A back end of a user's own: a pretend cart in a square room, on a clock that never sleeps."""

import numpy as np

from saras import Pose, Twist
from saras.hardware import CameraModel, Drivers, Frame, Odometry, RobotFile, Scan, TagCamera

ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)
PICTURE = np.tile(np.linspace(40, 220, 64).astype(np.uint8), (48, 1))


class Cart:
    def __init__(self, robot: RobotFile):
        self.half_width, self.mount = robot.options["half_width"], robot.lidar.mount
        self.time, self.pose, self.twist = 0.0, Pose(0, 0, 0), Twist()
        self.lens = CameraModel.pinhole(64, 48, robot.camera.field_of_view)
        tags = TagCamera(self, robot.blind.tags.family)
        self.drivers = Drivers(base=self, lidar=self, tags=tags)

    def now(self):
        return self.time

    def wait_until(self, time):
        self.time, self.pose = time, self.pose @ self.twist.travel(time - self.time)

    def close(self):
        assert self.twist == Twist()

    def odometry(self):
        return Odometry(self.time, self.pose)

    def drive(self, twist):
        self.twist = twist

    def scan(self):
        rays = np.array([np.cos(ANGLES + self.pose.theta), np.sin(ANGLES + self.pose.theta)])
        room_left = self.half_width - np.sign(rays) * [[self.pose.x], [self.pose.y]]
        ranges = (room_left / (abs(rays) + 1e-12)).min(axis=0)
        return Scan(self.time, ranges, ANGLES, 0.1, 5.0, self.mount.on_the_ground())

    def model(self):
        return self.lens

    def frame(self):
        return Frame(self.time, PICTURE)
