"""Users' leaves: from a file or a module named on the command line, or from an entry point.

A mission cannot name a plugin, so reading one never runs code.
"""

import functools
import importlib
import sys
import traceback
import zlib
from collections.abc import Iterator
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

from saras.files import InputError, read_text

ENTRY_POINTS = "saras.nodes"


def installed_plugins() -> Iterator[Any]:
    """The modules and classes that installed packages offer."""
    for entry in _entry_points(tuple(sys.path)):
        try:
            yield entry.load()
        except Exception as error:
            raise _blame(error, f"the entry point {entry.name} = {entry.value}") from None


@functools.cache
def _entry_points(search_path: tuple[str, ...]) -> list[EntryPoint]:
    """Finding them reads every installed package, so it is done once for each search path."""
    return list(entry_points(group=ENTRY_POINTS))


def load_plugin(file_or_module: str | Path) -> ModuleType:
    name = str(file_or_module)
    try:
        if name.endswith(".py") or "/" in name:
            return _load_file(Path(name))
        return _load_module(name)
    except InputError:
        raise
    except Exception as error:
        raise _blame(error, name) from None


def _load_module(name: str) -> ModuleType:
    sys.path.append(str(Path.cwd()))
    try:
        return importlib.import_module(name)
    finally:
        sys.path.remove(str(Path.cwd()))


def _load_file(path: Path) -> ModuleType:
    source = read_text(path)
    # The name keeps apart two plugins with one stem, and a plugin from any installed module.
    name = f"{path.stem}#{zlib.crc32(f'{path.resolve()}{source}'.encode()):08x}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    sys.path.append(str(path.parent))  # for the modules beside it
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except BaseException:
        del sys.modules[name]
        raise
    finally:
        sys.path.remove(str(path.parent))
    return module


def _blame(error: Exception, plugin: str) -> InputError:
    cause = f"the plugin cannot be loaded: {type(error).__name__}: "
    if isinstance(error, SyntaxError):
        source = (error.text or "").rstrip()
        return InputError(cause + error.msg, error.filename, error.lineno, error.offset, source)
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.name == "<module>"
    ]
    for frame in frames:
        if Path(frame.filename).stem in Path(plugin).name:
            return InputError(
                cause + str(error), frame.filename, frame.lineno, None, frame.line or ""
            )
    return InputError(cause + str(error), plugin)
