import textwrap

import pytest

from saras import InputError, open_mission
from tests.trees import sample_leaves


@pytest.fixture
def play(trial):
    """A trial of one tree. Each keyword makes a leaf of that name, which follows that script."""

    def make(tree, rest="", using=(), values=None, **scripts):
        declared = ", ".join(f"{name}: {{}}" for name in scripts)
        text = f"tree: {tree}\nnodes: {{{declared}}}\n{textwrap.dedent(rest)}"
        return trial(text, replace=scripts, plugins=[sample_leaves], using=using, values=values)

    return make


@pytest.fixture
def mistakes(tmp_path):
    """Every mistake in a file, as "line:column: cause"."""

    def find(text, settings=()):
        path = tmp_path / "m.yaml"
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        with pytest.raises(InputError) as caught:
            open_mission(path, [sample_leaves], settings)
        return [
            f"{one.line}:{one.column}: {one.cause}".replace(f"{tmp_path}/", "")
            for one in caught.value.mistakes
        ]

    return find
