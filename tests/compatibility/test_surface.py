"""Nothing that has been public is removed or changed."""

import importlib
import re
import subprocess
import sys

import pytest

from tests.compatibility.surface import API_PAGE, REQUIRED, SURFACES, breaches, documented, pinned

MODULES = ["saras", "saras.capabilities", "saras.hardware", "saras.testing", "saras.units"]


@pytest.mark.parametrize("name", SURFACES)
def test_what_is_pinned_still_holds(name):
    assert pinned(name)
    assert list(breaches(pinned(name), dict(SURFACES[name]()))) == []


@pytest.mark.parametrize(
    ("now", "breach"),
    [
        ({"go": {"to": REQUIRED, "speed": "default 1", "gait": "default 0"}, "stop": {}}, None),
        ({"go": {"to": "default 0", "speed": "default 1"}}, None),
        ({}, "go is gone"),
        ({"go": {"to": REQUIRED}}, "go: speed is gone"),
        ({"go": {"to": REQUIRED, "speed": REQUIRED}}, "go: speed was default 1, and is required"),
        (
            {"go": {"to": REQUIRED, "speed": "default 1", "gait": REQUIRED}},
            "go: gait is new, and required",
        ),
    ],
)
def test_additions_pass_and_all_else_fails(now, breach):
    then = {"go": {"to": REQUIRED, "speed": "default 1"}}
    assert list(breaches(then, now)) == ([breach] if breach else [])


@pytest.mark.parametrize("name", MODULES)
def test_the_page_lists_what_each_module_exports(name):
    module = importlib.import_module(name)
    assert sorted(row[1] for row in documented() if row[0] is module) == sorted(module.__all__)


def test_the_docs_and_templates_import_only_what_is_public():
    root = API_PAGE.parents[1]
    for page in [root / "README.md", *root.glob("docs/*.md"), *root.glob("saras/**/*.template")]:
        for name, names in re.findall(r"from (saras\S*) import (.+)", page.read_text("utf-8")):
            assert name in MODULES, page
            assert set(names.split(", ")) <= set(importlib.import_module(name).__all__), page


def test_a_leaf_that_asks_for_capabilities_imports_nothing_slow():
    program = (
        "import sys, saras.capabilities, saras.units; from saras import Action, Drive, Pose;"
        "print(*{'numba', 'scipy', 'cv2', 'matplotlib'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []
