"""A new project: a mission, a leaf and their tests, all of which work as they are."""

import re
from pathlib import Path

from saras.files import InputError, read_text, write_text

_TEMPLATES = Path(__file__).parent / "template"


def write_project(folder: Path) -> list[Path]:
    """The mission, the leaves and the tests. Nothing is written if any of them exists."""
    name = re.sub(r"\W+", "_", folder.resolve().name).strip("_").lower() or "mission"
    texts = {
        folder / template.stem.replace("NAME", name): read_text(template).replace("NAME", name)
        for template in sorted(_TEMPLATES.glob("*.template"))
    }
    for path in texts:
        if path.exists():
            raise InputError("exists already, so nothing was written", path)
    for path, text in texts.items():
        write_text(path, text)
    return list(texts)
