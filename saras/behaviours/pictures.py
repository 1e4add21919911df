"""Leaves that keep what the camera sees."""

from __future__ import annotations

from typing import TYPE_CHECKING

from saras.files import InputError
from saras.trees import Action, Input, Output, Status, Uses

if TYPE_CHECKING:
    from saras.capabilities.album import Album
    from saras.capabilities.output_files import OutputFiles


class TakePicture(Action):
    """Write the camera's latest frame as a PNG, named after the robot and its pose.

    `saved` is null if there was no usable image, as with the geometric camera. Fails only if the
    file cannot be written.
    """

    folder: Input[str] = "pictures"
    saved: Output[str | None]
    album: Uses[Album]
    files: Uses[OutputFiles]

    def step(self) -> Status:
        try:
            path = self.album.keep(self.folder, self.files)
        except InputError as error:
            return self.fail(str(error))
        self.saved = str(path) if path else None
        return Status.SUCCESS
