import pytest

from saras.files import InputError
from saras.files.models import FileModel, RelativePath, load_model, place_of
from saras.geometry import Pose
from saras.units import Metres


class Wheel(FileModel):
    radius: Metres


class Cart(FileModel):
    wheels: tuple[Wheel, ...] = ()
    start: Pose = Pose(0, 0)
    picture: RelativePath | None = None


def test_units_poses_and_paths(tmp_path):
    path = tmp_path / "cart.yaml"
    path.write_text("wheels: [{radius: 5 cm}]\nstart: [1, 20 cm]\npicture: a.png")
    cart = load_model(path, Cart)
    assert (cart.wheels[0].radius, cart.start) == (0.05, Pose(1, 0.2))
    assert cart.picture == tmp_path / "a.png"
    assert place_of(path, "start", 1)[1:3] == (2, 12)


def test_every_mistake_has_its_place(tmp_path):
    path = tmp_path / "cart.yaml"
    path.write_text("wheels:\n  - radius: 5 s\n  - {}\nstrat: [0, 0]\nstrat: 1")
    with pytest.raises(InputError) as caught:
        load_model(path, Cart)
    assert [(one.line, one.cause) for one in caught.value.mistakes] == [
        (2, "wheels[0].radius: expected a length (m, cm, mm, km), but '5 s' is a duration"),
        (3, "wheels[1]: 'radius' is missing"),
        (4, "unknown key 'strat'; did you mean 'start'?"),
        (5, "duplicate key 'strat': it is also on line 4"),
    ]
