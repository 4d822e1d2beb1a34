"""The [site] table of a building file."""

from typing import Annotated

from pydantic import Field

from susulan.building.fields import Table, measure

_Acceleration = Annotated[float, measure("g", 0.001, 4, "gal", "m/s2")]


class Site(Table):
    code: str = "SNI 1726:2019"
    ss: _Acceleration | None = None
    s1: _Acceleration | None = None
    site_class: str | None = Field(None, alias="class")
    risk: str = "II"
    system: str | None = None
