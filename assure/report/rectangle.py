"""The room that an element of a diagram takes."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Rectangle:
    width: float
    height: float
    # The top left corner.
    x: float = 0
    y: float = 0

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> float:
        return self.x + self.width / 2

    @property
    def middle(self) -> float:
        return self.y + self.height / 2
