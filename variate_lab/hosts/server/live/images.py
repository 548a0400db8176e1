"""A lecturer's own images, on their way from her browser to the phones."""

import base64
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from variate_lab.stage.walk.dialects.images import MOST_IN_ALL, raster_type


class Image(NamedTuple):
    content: bytes
    media_type: str


class RoomImages:
    """Her browser is asked for those of the step on show and the next, so no click waits long."""

    def __init__(self) -> None:
        self.needed: Sequence[str] = ()
        self.held: dict[str, Image] = {}

    @property
    def wanted(self) -> list[str]:
        return [name for name in self.needed if name not in self.held]

    def take(self, name: Any, url: Any) -> None:
        """Keep a wanted image in pixels. Beyond the limit, the oldest go."""
        with suppress(ValueError):
            content = base64.b64decode(str(url).partition(",")[2])
            if name in self.wanted and (media_type := raster_type(content)):
                self.held[name] = Image(content, media_type)
        while sum(len(image.content) for image in self.held.values()) > MOST_IN_ALL:
            del self.held[next(iter(self.held))]
