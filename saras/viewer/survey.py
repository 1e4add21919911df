"""What `saras slam` shows and writes: progress, a summary, poses, a map and a picture."""

import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from rich.console import Console
from rich.progress import Progress

from saras.files import InputError, write_text
from saras.files.writing import writing
from saras.missions.mapping import Mapping
from saras.navigation.maps import check_map_name, write_map
from saras.navigation.slam.survey import Survey
from saras.viewer.figures import draw_map

_PLAIN_REPORTS = 10


class SurveyFiles(NamedTuple):
    """Where to write each result, if it is wanted."""

    poses: Path | None
    map: Path | None
    plot: Path | None

    @classmethod
    def named_after(cls, log: Path) -> "SurveyFiles":
        """All three, in a folder that does not exist yet."""
        suffixes = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
        folders = (Path(f"{log.resolve().stem}_slam{suffix}") for suffix in suffixes)
        folder = next(folder for folder in folders if not folder.exists())
        return cls(folder / "poses.txt", folder / "map.yaml", folder / "path.png")

    def check(self, inputs: Sequence[Path]) -> None:
        """Refuse, before the long work, a name that cannot serve or would overwrite an input."""
        if self.map:
            check_map_name(self.map)
        formats = FigureCanvasBase.get_supported_filetypes()
        if self.plot and self.plot.suffix.lower()[1:] not in formats:
            raise InputError("a picture's name should end in .png, .svg or .pdf", self.plot)
        taken = [path.resolve() for path in inputs]
        for path in filter(None, (*self, self.map and self.map.with_suffix(".pgm"))):
            if path.is_dir():
                raise InputError("is a folder: name a file in it", path)
            if path.resolve() in taken:
                raise InputError("is already an input or an output: choose another name", path)
            taken.append(path.resolve())

    def write(self, survey: Survey, stamps: Sequence[float], title: str) -> None:
        if self.poses:
            rows = ((stamp, *pose) for stamp, pose in zip(stamps, survey.poses, strict=True))
            lines = ("{:.6f} {:.4f} {:.4f} {:.5f}\n".format(*row) for row in rows)
            write_text(self.poses, "".join(lines))
        if self.map:
            write_map(survey.grid, self.map)
        if self.plot:
            _draw(survey, title, self.plot)


def show_survey(mapping: Mapping, files: SurveyFiles) -> bool:
    """Survey the log and write the files. False if the robot was never placed."""
    stamps = [scan.stamp for scan in mapping.recording.scans]
    for warning in mapping.recording.warnings:
        _warn(mapping, warning)
    with _progress(len(stamps)) as advance:
        survey = mapping.survey(advance)
    if survey.unplaced == len(stamps):
        print("The robot was not found on the map; --start gives its first pose.", file=sys.stderr)
        return False
    if survey.unplaced:
        _warn(mapping, f"the robot was lost for {survey.unplaced} scans, whose poses are wrong")
    if survey.guessed:
        _warn(mapping, "another place on the map fits nearly as well; --start would settle it")
    files = files if any(files) else SurveyFiles.named_after(mapping.log)
    files.write(survey, stamps, mapping.log.resolve().name)
    print(_summary(survey, max(stamps) - min(stamps)))
    print("Wrote", ", ".join(str(path) for path in files if path))
    return True


def _warn(mapping: Mapping, cause: str) -> None:
    print(f"warning: {mapping.log}: {cause}", file=sys.stderr)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], object]]:
    """A bar on a terminal, and otherwise a few plain lines."""
    if sys.stderr.isatty():
        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(f"Placing {total} scans", total=total)
            yield lambda: bar.advance(task)
        return
    counts = itertools.count(1)

    def report() -> None:
        done = next(counts)
        if done * _PLAIN_REPORTS % total < _PLAIN_REPORTS:
            print(f"{done}/{total} scans ({done / total:.0%})", file=sys.stderr)

    yield report


def _summary(survey: Survey, seconds: float) -> str:
    metres = sum(one.distance_to(other) for one, other in itertools.pairwise(survey.poses))
    height, width = np.multiply(survey.grid.log_odds.shape, survey.grid.resolution)
    return (
        f"{len(survey.poses)} scans over {seconds:.0f} s and {metres:.1f} m, "
        f"{survey.loops} loops closed, on a map of {width:.1f} x {height:.1f} m"
    )


def _draw(survey: Survey, title: str, path: Path) -> None:
    grid, poses = survey.grid, np.array(survey.poses)
    figure = Figure(figsize=(8, 8), dpi=150)
    axes = figure.add_subplot(title=title, xlabel="x (m)", ylabel="y (m)")
    draw_map(axes, grid)
    seen = np.vstack((grid.centres_of(np.argwhere(grid.occupied)), poses[:, :2]))
    (left, bottom), (right, top) = seen.min(axis=0) - 0.3, seen.max(axis=0) + 0.3
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.plot(poses[:, 0], poses[:, 1], linewidth=0.8, label="path")
    axes.plot(*poses[0, :2], "go", label="start")
    axes.plot(*poses[-1, :2], "rx", label="end")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    with writing(path):
        figure.savefig(path, bbox_inches="tight")
