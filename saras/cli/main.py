"""The entry point. Each sibling module is a subcommand, loaded only when it is asked for."""

import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path

import typer

from saras.files import InputError

BAD_INPUT = 2


def build_app(wanted: str | None = None) -> typer.Typer:
    """The whole command, or just the wanted subcommand if there is one of that name."""
    modules = {
        module.name.rstrip("_"): module.name
        for module in pkgutil.iter_modules([str(Path(__file__).parent)])
        if module.name != "main" and not module.name.startswith("_")
    }
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback(help="Behaviour-tree missions for mobile robots.")(lambda: None)
    for name in [wanted] if wanted in modules else modules:
        module = importlib.import_module(f"saras.cli.{modules[name]}")
        app.command(name, cls=getattr(module, "CLASS", None))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    # Our matrices are tiny: a pool of BLAS threads only spins on cores that other runs could use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # an ASCII terminal is no reason to crash
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        build_app(words[0] if words else None)(words, prog_name="saras")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
