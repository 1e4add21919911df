from saras import Drive, Input, Output, Pose, Twist, Uses
from saras.capabilities import Health, Motion, Sensors, Stuck
from saras.units import Metres


class ApproachWall(Drive):
    """Drive ahead until something is this near."""

    gap: Input[Metres] = 0.25
    reached: Output[Pose]
    sensors: Uses[Sensors]
    health: Uses[Health]

    def motion(self) -> Motion:
        while self.health.working("lidar"):
            x, y = self.sensors.scan().points.T
            if ((x > 0) & (x < self.gap) & (abs(y) < 0.1)).any():
                self.reached = self.navigator.pose
                return
            yield Twist(0.1, 0.0)
        raise Stuck("the lidar is silent")
