"""`saras replay`: look through a recorded run."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from saras.cli._options import ListenOption


def command(
    recording: Annotated[Path, typer.Argument(help="A file from `saras run --record`.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE.html",
            help="Write one file to share instead.",
        ),
    ] = None,
    listen: ListenOption = None,
) -> None:
    """Show a recording in the browser, or write it as one self-contained HTML file."""
    from saras.viewer.replay import export_replay, serve_replay
    from saras.viewer.web.address import Address

    if output:
        export_replay(recording, output)
    else:
        with closing(serve_replay(recording, Address.parse(listen))) as server:
            server.stay_until_interrupted()
