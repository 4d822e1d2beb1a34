"""Expected strengths from specified ones, by ASCE 41-17 Table 10-1."""

from typing import Any

from susulan.base.errors import InputError
from susulan.building import Building

CONCRETE, STEEL = 1.5, 1.25  # expected over lower bound
_FACTORS = {"fc": CONCRETE} | dict.fromkeys(("fy", "fu", "tie_fy", "web_fy"), STEEL)


def expected(building: Building) -> Building:
    def raised(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: raised(name, one) for name, one in value.items()}
        if isinstance(value, list):
            return [raised("", one) for one in value]
        if key in _FACTORS and isinstance(value, str):
            raise InputError(f"{building.source}: to raise {key} = {value!r} to its expected value, give it in MPa.")
        return round(_FACTORS[key] * value, 6) if key in _FACTORS else value

    return Building.from_dict(raised("", building.to_dict()))
