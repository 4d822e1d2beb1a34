"""The options that a time history and a pushover share."""

from collections.abc import Callable, Mapping
from typing import Any

from susulan.base.errors import InputError
from susulan.base.files import PathLike
from susulan.building import Building
from susulan.building.building import as_building
from susulan.building.stages import Retrofits, as_retrofits, is_whole

Progress = Callable[[float], None]


def check_progress(progress: object) -> None:
    if progress is not None and progress is not False and not callable(progress):
        raise InputError(
            f"progress takes a function that is called with the share done, such as print, not {progress!r:.60}."
        )


def remodeled(given: Building | PathLike, modeling: Mapping[str, Any] | None) -> Building:
    """The building with these keys of [modeling]. A result's settings hold them all, so that they rerun it."""
    building = as_building(given)
    if modeling is None:
        return building
    if not isinstance(modeling, Mapping):
        raise InputError(f'modeling takes keys of [modeling], as in {{"p_delta": False}}, not {modeling!r:.60}.')
    present = building.modeling.model_dump()
    changes = {
        f"modeling.{key}": value for key, value in modeling.items() if key not in present or present[key] != value
    }
    return building.modified(changes) if changes else building


def remodeled_retrofits(given: Any, modeling: Mapping[str, Any] | None) -> Retrofits:
    """The keys of [modeling] that a call gives hold for its retrofitted buildings too."""
    return tuple(
        (event, remodeled(Building.from_text(text), modeling).text if modeling and is_whole(text) else text)
        for event, text in as_retrofits(given)
    )
