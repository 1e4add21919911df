"""What spoils a simulated camera's pictures."""

from typing import Annotated

from pydantic import Field

from saras.files.models import FileModel
from saras.units import Seconds


class CameraNoise(FileModel):
    """`noise` is one sigma, in grey levels. Whatever moves during the `exposure` is blurred."""

    noise: Annotated[float, Field(ge=0, le=255)] = 2.0
    exposure: Annotated[Seconds, Field(ge=0, le=1)] = 0.010
