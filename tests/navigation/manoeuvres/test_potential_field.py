import pytest

from saras.navigation.manoeuvres.potential_field import Field

FIELD = Field(2.0, 10.0, 3.0, 4.0, 5.0, 1.0, 0.5)


def test_attraction_grows_with_the_cube_of_the_distance_up_to_its_range():
    assert FIELD.force(3j, [], 0, 0) == pytest.approx(2 * 27j)
    assert FIELD.force(50j, [], 0, 0) == FIELD.force(10j, [], 0, 0)


def test_each_robot_and_the_obstacle_repel_within_their_own_ranges():
    assert FIELD.force(0, [2, -1j], 0, 0) == pytest.approx(-3 * 0.25 / 4 + 3 * 0.75j)
    assert FIELD.force(0, [], 0.5, 0) == pytest.approx(-5 * 1 / 0.25)
    assert FIELD.force(0, [4.1], 1.1, 0) == 0


def test_energy_falls_while_the_goal_stands_still():
    goal, robot, obstacle, place, velocity = 2 + 0j, 1 + 1j, 1 - 0.6j, 0j, 1j
    energies = []
    for step in range(30_000):
        if step % 1000 == 0:
            repelled = sum(
                gain / 2 * max(1 / abs(source - place) - 1 / reach, 0) ** 2
                for source, gain, reach in ((robot, 3, 4), (obstacle, 5, 1))
            )
            energies.append(abs(velocity) ** 2 / 2 + 2 * abs(goal - place) ** 4 / 4 + repelled)
        velocity += 1e-4 * FIELD.force(goal - place, [robot - place], obstacle - place, velocity)
        place += 1e-4 * velocity
    assert energies == sorted(energies, reverse=True)
    assert energies[-1] < energies[0] / 2
