"""A run as a picture: the map that the robots made, and where each of them went.

In the simulator the paths are the true ones, and the true walls are drawn over the map, so that any
error in it shows. On a real robot they are what the robot believed.
"""

from collections.abc import Mapping
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Circle, Patch, Polygon
from matplotlib.path import Path as Outline

from saras.geometry import Floats, Pose
from saras.missions.picture import Picture
from saras.missions.run import Run
from saras.navigation.marks import Mark
from saras.viewer.figures import BLUE, GREEN, INK, OCCUPIED, RED, UNMAPPED, draw_map, saved_figure

_ROBOT_COLOURS = (BLUE, "#e69f00", "#cc79a7", "#56b4e9", "#d55e00", "#7a5cc7")
_MARK_COLOURS = ("#8c564b", "#6b8e23", "#5b3fa0", "#0f8b8d")
_MARGIN, _ARROW_SPACING = 0.15, 0.8  # metres
_MOST_ARROWS = 25
_ARROW_HEAD = Outline([(1, 0), (-1, 0.8), (-0.4, 0), (-1, -0.8), (1, 0)], closed=True)
_LONGER_SIDE, _SHORTEST_WIDTH = 8.0, 6.5  # inches


def write_plot(run: Run, path: Path) -> None:
    pictures = [Picture.of(seeker) for seeker in run.seekers]
    tracks = _tracks(run)
    low, high = _bounds(run, pictures, tracks)
    width, height = (high - low) * _LONGER_SIDE / max(high - low)
    with saved_figure(path, _title(run), max(width, _SHORTEST_WIDTH), height + 1.1) as figure:
        axes = figure.add_subplot()
        for picture in pictures:
            draw_map(axes, picture.grid)
        if run.simulation:
            walls = run.simulation.scene.walls.reshape(-1, 2, 2)
            axes.add_collection(LineCollection(list(walls), colors=INK, lw=0.8, label="true walls"))
        for (name, track), colour in zip(tracks.items(), cycle(_ROBOT_COLOURS)):
            body = run.robot.blind.body if name.startswith("blind") else run.robot.body
            _draw_robot(axes, name, track, body.radius, colour)
        _draw_marks(axes, [mark for picture in pictures for mark in picture.marks])
        homes = np.array([picture.home[:2] for picture in pictures])
        axes.plot(*homes.T, "*", color=GREEN, ms=14, mec="white", label="Home", zorder=5)
        _draw_contacts(axes, run)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel="x (m)", ylabel="y (m)")
        axes.set_aspect("equal")
        keys = [
            Line2D([], [], marker="o", color=INK, mfc="white", ls="", label="start"),
            Patch(color=OCCUPIED, label="mapped walls"),
            Patch(color=UNMAPPED, label="unmapped"),
        ]
        handles = [*axes.get_legend_handles_labels()[0], *keys]
        figure.legend(
            handles=handles, loc="outside lower center", ncols=int(figure.get_figwidth() / 1.3)
        )


def _title(run: Run) -> str:
    spec = run.spec
    where = f" in {Path(spec.world).name}, seed {spec.seed}" if spec.world else ""
    outcomes = dict.fromkeys(member.tree.outcome or "cut short" for member in run.members)
    return f"{run.mission.name}{where}\n{', '.join(outcomes)} after {run.now():.0f} s"


def _tracks(run: Run) -> dict[str, Floats]:
    """Rows of (x, y, theta) for each robot."""
    if run.simulation:
        return {name: track[:, 1:] for name, track in run.simulation.referee.tracks().items()}
    trails = (trail for seeker in run.seekers for trail in seeker.trails.items())
    return {name: np.array(trail) for name, trail in trails}


def _bounds(
    run: Run, pictures: list[Picture], tracks: Mapping[str, Floats]
) -> tuple[Floats, Floats]:
    """Two corners of all that there is to show."""
    parts = [track[:, :2] for track in tracks.values()]
    for picture in pictures:
        parts.append(np.array([picture.home[:2]]))
        parts.append(picture.grid.centres_of(np.argwhere(picture.grid.log_odds)))
    if run.simulation:
        parts.append(run.simulation.scene.walls.reshape(-1, 2))
    points = np.concatenate(parts)
    return points.min(axis=0) - _MARGIN, points.max(axis=0) + _MARGIN


def _draw_robot(axes: Axes, name: str, track: Floats, radius: float, colour: str) -> None:
    """A ring where it started and its body where it ended. Being carried is a dotted line."""
    jumps = np.flatnonzero(np.linalg.norm(np.diff(track[:, :2], axis=0), axis=1) > radius)
    driven = np.insert(track[:, :2], jumps + 1, np.nan, axis=0)
    axes.plot(*driven.T, color=colour, lw=1.6, alpha=0.85, label=name)
    _draw_arrows(axes, driven, colour)
    for jump in jumps:
        axes.plot(*track[jump : jump + 2, :2].T, ":", color=colour, lw=1.2)
    axes.plot(*track[0, :2], "o", color=colour, mfc="white", mew=1.6, zorder=4)
    end = Pose(*track[-1])
    nose = end @ Pose(radius, 0.0)
    axes.add_patch(Circle(end[:2], radius, facecolor=(colour + "55"), edgecolor=colour, zorder=3))
    axes.plot((end.x, nose.x), (end.y, nose.y), color=INK, lw=1.2, zorder=4)


def _draw_arrows(axes: Axes, points: Floats, colour: str) -> None:
    """Evenly spaced along the path, and pointing the way that it was driven."""
    steps = np.nan_to_num(np.diff(points, axis=0))
    driven = np.linalg.norm(steps, axis=1).cumsum()
    total = driven[-1] if len(driven) else 0.0
    spacing = max(_ARROW_SPACING, total / _MOST_ARROWS)
    for at in driven.searchsorted(np.arange(spacing / 2, total, spacing)):
        heading = np.degrees(np.arctan2(steps[at, 1], steps[at, 0]))
        marker = MarkerStyle(_ARROW_HEAD).rotated(deg=heading)
        axes.plot(*points[at], marker=marker, color=colour, ms=8, mew=0)


def _draw_marks(axes: Axes, marks: list[Mark]) -> None:
    """What the mission's own capabilities have to show."""
    colours: dict[str, str] = {}
    for mark in marks:
        points = np.array([point[:2] for point in mark.points]).reshape(-1, 2)
        key = None if mark.kind in colours else mark.kind
        colour = colours.setdefault(mark.kind, _MARK_COLOURS[len(colours) % len(_MARK_COLOURS)])
        if len(points) != 1:
            axes.add_patch(Polygon(points, closed=mark.closed, fill=False, ec=colour, label=key))
        elif mark.radius:
            axes.add_patch(Circle(points[0], mark.radius, fill=False, ec=colour, label=key))
        else:
            axes.plot(*points.T, "D", color=colour, ms=5, label=key, zorder=4)
        if mark.label and len(points):
            axes.annotate(mark.label, points[0], (5, 5), textcoords="offset points", color=colour)


def _draw_contacts(axes: Axes, run: Run) -> None:
    if run.simulation and (contacts := run.simulation.referee.contacts):
        tracks = run.simulation.referee.tracks()
        # A gripper or a falling block has no track of its own.
        driven = [(time, tracks[name]) for time, name, _ in contacts if name in tracks]
        rows = [track[track[:, 0].searchsorted(time)] for time, track in driven]
        _, x, y, _ = np.reshape(rows, (-1, 4)).T
        axes.plot(x, y, "x", color=RED, ms=10, mew=2.5, label="contact", zorder=6)
