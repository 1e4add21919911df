from saras.capabilities.wheels import Leash, Wheels
from saras.geometry import STOP, Pose, Twist


def test_a_command_lapses_with_its_handle():
    wheels = Wheels()
    handle = wheels.handle()
    handle.drive(Twist(0.1, 0))
    assert wheels.command == Twist(0.1, 0)
    handle.release()
    assert wheels.command == STOP


def test_a_late_release_leaves_the_newer_command():
    wheels = Wheels()
    old, new = wheels.handle(), wheels.handle()
    old.drive(Twist(0.1, 0))
    new.drive(Twist(0, 1))
    old.release()
    assert wheels.command == Twist(0, 1)


def test_only_the_led_bot_has_a_route():
    leash, route = Leash(), [Pose(1, 0)]
    leash.handle().lead(1, route)
    assert (leash.route_of(0), leash.route_of(1)) == ((), route)
