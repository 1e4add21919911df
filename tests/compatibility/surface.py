"""All that is public, as {thing: {part: description}}, and what of a pinned copy is broken.

`python -m tests.compatibility.surface` pins whatever is new, and never changes a pin.
"""

import dis
import enum
import importlib
import inspect
import json
import re
import typing
from pathlib import Path

import typer
from pydantic import BaseModel

from saras.cli.main import build_app
from saras.drivers.sim.world import World
from saras.missions.catalogue import shipped
from saras.missions.library import node_library, open_mission, shipped_subtrees
from saras.missions.robot_file import RobotFile
from saras.trees.library import ALIASES
from saras.trees.port_types import Choice, spelling
from saras.trees.ports import NO_DEFAULT
from saras.trees.sources import is_blank

API_PAGE = Path(__file__).parents[2] / "docs" / "api.md"
PINS = Path(__file__).with_name("pins")
REQUIRED = "required"


def documented():
    """(module, name, arguments, members) from the page's tables. No brackets means None."""
    module = None
    for line in API_PAGE.read_text("utf-8").splitlines():
        if heading := re.match(r"\| name in `(.+?)`", line):
            module = importlib.import_module(heading[1])
        elif not line.startswith("|"):
            module = None
        elif module:
            names, members = map(_mentions, line.split("|")[1:3])
            for name, arguments in names:
                yield module, name, arguments, members


def _mentions(cell):
    found = re.findall(r"`(\w+)(\(.*?\))?`", cell)
    return [(name, re.findall(r"\w+", inside) if inside else None) for name, inside in found]


def python():
    for module, name, arguments, members in documented():
        thing, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path, _signature(thing, arguments)
        for member, arguments in members:
            assert member in _members_of(thing), f"{path} has no {member}"
            yield f"{path}.{member}", _signature(getattr(thing, member, None), arguments)


def _members_of(cls):
    """Those that are only declared, or only set on an instance, as well."""
    names = set(dir(cls))
    for ancestor in cls.__mro__:
        names |= inspect.get_annotations(ancestor).keys()
        for method in filter(inspect.isfunction, vars(ancestor).values()):
            steps = dis.get_instructions(method)
            names |= {step.argval for step in steps if step.opname == "STORE_ATTR"}
    return names


def _signature(function, promised):
    """An argument that follows a private one is promised by keyword only."""
    if promised is None:
        return {}
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    assert set(promised) <= {p.name for p in parameters}, f"{function} lacks one of {promised}"
    parts, in_order = {}, True
    for place, p in enumerate(parameters):
        in_order &= p.name in promised and p.kind is not p.KEYWORD_ONLY
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            parts[p.name] = p.kind.description
        elif p.name in promised or p.default is p.empty:
            parts[p.name] = REQUIRED if p.default is p.empty else f"default {p.default!r}"
            parts |= {f"argument {place}": p.name} if in_order else {}
    return parts


def commands():
    for name, command in typer.main.get_command(build_app()).commands.items():
        parts, places = {}, iter(range(len(command.params)))
        for p in command.params:
            is_option = p.param_type_name == "option"
            for word in p.opts + p.secondary_opts if is_option else [f"argument {next(places)}"]:
                default = getattr(p.default, "value", p.default)
                parts[word] = REQUIRED if p.required else f"default {default}"
                parts |= {f"{word} {choice}": "" for choice in _choices_of(p)}
                parts |= {f"{word} takes no value": ""} if getattr(p, "is_flag", False) else {}
                parts |= {f"{word} repeats": ""} if p.multiple or p.nargs == -1 else {}
        yield f"saras {name}", parts


def _choices_of(parameter):
    """Every option with choices is an enum, and has one of them as its default."""
    is_enum = isinstance(parameter.default, enum.Enum)
    return [choice.value for choice in type(parameter.default)] if is_enum else []


def nodes():
    library = node_library()
    for name in sorted({*library, *ALIASES}):
        kind = library[name]
        parts = {"is": kind.category}
        if kind.ports and kind.category in ("action", "condition"):
            parts["first port"] = next(iter(kind.ports))
        for key, port in kind.ports.items():
            default = "optional" if port.default is NO_DEFAULT else f"default {port.default}"
            parts[key] = REQUIRED if port.required else default
            if isinstance(port.type, Choice):
                parts |= {f"{key}: {spelling(option)}": "" for option in port.type.options}
            else:
                parts[f"{key} is"] = f"{port.role.value}, {port.type.name}"
        yield name, parts


def files():
    for library, subtrees in shipped_subtrees().items():
        for subtree in subtrees:
            yield f"subtree {library}/{subtree.name}", _ports_of(subtree)
    for name in shipped("mission"):
        yield f"mission {name}", _ports_of(open_mission(name).definition)
    yield from ((f"{kind} {name}", {}) for kind in ("world", "robot") for name in shipped(kind))
    yield "keys of a world", dict.fromkeys(_keys_of(World), "")
    yield "keys of a robot", dict.fromkeys(_keys_of(RobotFile), "")


def _ports_of(tree):
    params = {
        key: REQUIRED if is_blank(value) else "optional" for key, value in tree.params.items()
    }
    return params | dict.fromkeys(tree.outputs, "output")


def _keys_of(annotation, path=""):
    if typing.get_origin(annotation) is typing.Literal:
        yield from (f"{path[:-1]}: {option}" for option in typing.get_args(annotation))
    elif typing.get_origin(annotation):
        for argument in typing.get_args(annotation):
            yield from _keys_of(argument, path)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (key := path + (field.alias or name))
            yield from _keys_of(field.annotation, f"{key}.")


SURFACES = {surface.__name__: surface for surface in (python, commands, nodes, files)}


def pinned(name):
    return json.loads((PINS / f"{name}.json").read_text("utf-8"))


def breaches(then, now):
    """Removals, changes and new demands. What was required may become optional."""
    for thing, old in then.items():
        if (new := now.get(thing)) is None:
            yield f"{thing} is gone"
            continue
        for part in old | new:
            if part not in new:
                yield f"{thing}: {part} is gone"
            elif part not in old and new[part] == REQUIRED:
                yield f"{thing}: {part} is new, and required"
            elif old.get(part, REQUIRED) not in (REQUIRED, new[part]):
                yield f"{thing}: {part} was {old[part]}, and is {new[part]}"


def pin_additions():
    for name, surface in SURFACES.items():
        pins = pinned(name)
        for thing, parts in surface():
            pins[thing] = parts | pins.get(thing, {})
        rows = (
            f"{json.dumps(thing)}: {json.dumps(parts)}" for thing, parts in sorted(pins.items())
        )
        (PINS / f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    pin_additions()
