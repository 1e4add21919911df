"""What the benchmarks and the tests have in common."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path


def shared_data() -> Path | None:
    """The folder of public recordings: $SARAS_DATA, or shared/data beside the checkout."""
    beside = Path(__file__).resolve().parents[2] / "shared" / "data"
    folder = Path(os.environ.get("SARAS_DATA", beside))
    return folder if folder.is_dir() else None


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, a row at a time, so that a long benchmark shows its progress."""
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
