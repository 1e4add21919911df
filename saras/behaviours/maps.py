"""Leaves that keep the map."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from saras.files import InputError
from saras.trees import Action, Input, Output, Status, Uses

if TYPE_CHECKING:
    from saras.capabilities.output_files import OutputFiles
    from saras.navigation.navigator import Navigator


class CheckMapFile(Action):
    """End the run as bad input, before the work is done, if no map could be saved by that name."""

    file: Input[str] = "map.yaml"
    files: Uses[OutputFiles]

    def step(self) -> Status:
        from saras.navigation.maps import check_map_name  # slow to import

        check_map_name(Path(self.file))
        self.files.check(self.file)
        return Status.SUCCESS


class SaveMap(Action):
    """Write the map as ROS map_server files. A name that is taken gets a number: see `saved`."""

    file: Input[str] = "map.yaml"
    saved: Output[str]
    navigator: Uses[Navigator]
    files: Uses[OutputFiles]

    def step(self) -> Status:
        from saras.navigation.maps import check_map_name, write_map  # slow to import

        try:
            check_map_name(Path(self.file))
            path = self.files.claim(self.file, [".pgm"])
            write_map(self.navigator.localiser.grid, path)
        except InputError as error:
            return self.fail(str(error))
        self.saved = str(path)
        return Status.SUCCESS
