"""A batch's report, as a picture."""

import math
import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from saras.missions.batch.plan import Plan
from saras.missions.batch.records import Record
from saras.missions.batch.summary import Summary, by_cause, by_world, measure_names
from saras.viewer.batch.tables import headline
from saras.viewer.figures import BLUE, FAINT, INK, RED, saved_figure

MOST_CAUSES = 5
LONGEST_LABEL = 75

_Samples = list[tuple[float, bool]]  # each run's value, and whether the run succeeded


def write_batch_plot(plan: Plan, records: Sequence[Record], path: Path) -> None:
    """Rates and causes side by side, and under them a histogram of each quantity."""
    worlds, quantities = by_world(records), _quantities(records)
    heights = [max(2.6, 0.4 * len(worlds)), *[2.3] * math.ceil(len(quantities) / 2)]
    with saved_figure(path, headline(plan, Summary.of(records)), 10, sum(heights) + 0.7) as figure:
        grid = figure.add_gridspec(len(heights), 2, height_ratios=heights, hspace=0.08)
        _draw_rates(figure.add_subplot(grid[0]), worlds)
        _draw_causes(figure.add_subplot(grid[1]), by_cause(records))
        for place, (name, samples) in enumerate(quantities.items(), 2):
            _draw_histogram(figure.add_subplot(grid[place]), name, samples)
        keys = [Patch(color=BLUE, label="succeeded"), Patch(color=RED, label="failed")]
        figure.legend(handles=keys, loc="outside lower center", ncols=2)


def _quantities(records: Sequence[Record]) -> dict[str, _Samples]:
    columns = {
        "Simulated time (s)": [record.sim_time for record in records],
        "Least clearance (m)": [record.least_clearance for record in records],
        **{name: [one.measures.get(name) for one in records] for name in measure_names(records)},
    }
    quantities = {
        name: [(x, one.success) for x, one in zip(column, records, strict=True) if x is not None]
        for name, column in columns.items()
    }
    return {name: samples for name, samples in quantities.items() if samples}


def _draw_rates(axes: Axes, worlds: Mapping[str, Summary]) -> None:
    for row, (world, summary) in enumerate(worlds.items()):
        rate, (low, high) = 100 * summary.success_rate, summary.interval
        axes.barh(row, 100 * (high - low), 0.2, 100 * low, color=BLUE, alpha=0.3)
        axes.plot(rate, row, "o", color=BLUE, clip_on=False, zorder=3)
        _label_row(axes, row, f"{summary.successes}/{summary.runs}  {Path(world).name}")
    axes.set(title="Success rate (%), with its interval", yticks=[])
    axes.set(xlim=(max(axes.get_xlim()[0], 0), 100), ylim=(max(len(worlds), 4) - 0.5, -0.7))
    axes.spines.left.set_visible(False)


def _label_row(axes: Axes, row: int, words: str) -> None:
    label = words if len(words) <= LONGEST_LABEL else f"{words[:LONGEST_LABEL]}…"
    axes.text(0, row - 0.25, label, size=8, transform=axes.get_yaxis_transform())


def _draw_causes(axes: Axes, causes: Mapping[str, Sequence[Record]]) -> None:
    counts = [(cause, len(group)) for cause, group in causes.items()]
    if len(counts) > MOST_CAUSES:
        rest = counts[MOST_CAUSES - 1 :]
        counts[MOST_CAUSES - 1 :] = [(f"{len(rest)} other causes", sum(n for _, n in rest))]
    for row, (cause, count) in enumerate(counts):
        axes.bar_label(axes.barh(row, count, 0.2, color=RED), padding=3)
        _label_row(axes, row, cause.partition("\n")[0])
    if not counts:
        _label_row(axes, 0, "Every run succeeded.")
    axes.margins(x=0.1)
    axes.set(title="Failures by cause", ylim=(MOST_CAUSES - 0.5, -0.7))
    axes.set_axis_off()


def _draw_histogram(axes: Axes, name: str, samples: _Samples) -> None:
    groups = [[x for x, success in samples if success is wanted] for wanted in (True, False)]
    bins = min(40, 2 * math.isqrt(len(samples)) + 1)
    axes.hist(groups, bins, stacked=True, color=[BLUE, RED], rwidth=0.92)
    median = statistics.median(x for x, _ in samples)
    axes.axvline(median, color=INK, linewidth=1, linestyle=":")
    axes.set_title(f"median of all runs {median:.4g}", loc="right", color=FAINT, size=9)
    axes.set(title=name, ylabel="runs")
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
