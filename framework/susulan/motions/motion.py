"""One earthquake at one site."""

from dataclasses import dataclass, replace

from susulan.errors import InputError
from susulan.motions.record import Record


@dataclass(frozen=True, eq=False)
class Motion:
    """The records that act along the building's X and Y. Both already include `scale`."""

    x: Record | None = None
    y: Record | None = None
    name: str = ""
    scale: float = 1.0

    def __post_init__(self) -> None:
        if self.x is None and self.y is None:
            raise InputError("A Motion needs a record in x, in y or in both.")

    @property
    def components(self) -> dict[str, Record]:
        """The records present, by direction."""
        return {axis: record for axis, record in (("x", self.x), ("y", self.y)) if record is not None}

    @property
    def duration(self) -> float:
        return max(record.duration for record in self.components.values())

    @property
    def pga(self) -> float:
        return max(record.pga for record in self.components.values())

    def scaled(self, factor: float) -> "Motion":
        """Both components times `factor`; a negative one reverses polarity."""
        x, y = (record and record.scaled(factor) for record in (self.x, self.y))
        return replace(self, x=x, y=y, scale=self.scale * factor)
