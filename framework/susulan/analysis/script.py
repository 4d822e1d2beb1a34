"""A building's model as a plain OpenSeesPy script."""

from pathlib import Path
from typing import Any

from susulan.analysis.history import as_sequence, plan_history
from susulan.analysis.history_plan import STILL
from susulan.analysis.options import remodeled, remodeled_retrofits
from susulan.base.errors import AnalysisError, InputError, warn
from susulan.base.files import PathLike, atomic_write, check_writable
from susulan.building import Building
from susulan.engine.settings import history_settings
from susulan.motions import Motion, Sequence
from susulan.notes import Note
from susulan.workers.process import WorkerLostError, stream

_OURS_ALONE = ("shear_collapse", "end_at_rest")  # they would end our run, or a gap, sooner than the script's


def export_opensees(
    building: Building | PathLike,
    path: PathLike,
    sequence: Sequence | Motion | None = None,
    *,
    overwrite: bool = False,
    **settings: Any,
) -> Path:
    """Write the model that Susulan runs as a script that needs only OpenSeesPy and NumPy.

    Args:
        building: A Building, or the name of its file.
        path: The script's name, ending in .py.
        sequence: With one, the script shakes the building, and writes the roof's displacement (m) against time (s)
            to a CSV file of its own name. Without one, it stops once the building stands under gravity.
        overwrite: Whether to replace a file that is there.
        **settings: Those of `time_history`, such as model, damping, dt, gap and modeling.

    Returns:
        The script's path.

    Raises:
        InputError: If the building or a setting is wrong, or `path` is taken.

    Example:
        su.export_opensees(building, "model.py", sequence)
    """
    if (path := check_writable(path, overwrite)).suffix.lower() != ".py":
        raise InputError(f"{path}: a Python script's name ends in .py.")
    settings["retrofits"] = remodeled_retrofits(settings.get("retrofits"), settings.get("modeling"))
    building, gap = remodeled(building, settings.pop("modeling", None)), settings.pop("gap", None)
    shaking = as_sequence(STILL if sequence is None else sequence, gap)
    plan = plan_history(building, shaking, history_settings(settings))
    if plan.stories:
        raise InputError('A script holds the members. Give condense=True or False, and not "stories".')
    if sequence is not None:
        plan.check_events()
    events = [] if sequence is None else list(zip([e.label for e in shaking.events], plan.grounds(), strict=True))
    try:
        (text,) = stream("susulan.engine.script:write", *plan.job, events)
    except WorkerLostError as lost:
        raise AnalysisError(f"{building.name} could not be built. {lost}") from None
    with atomic_write(path, overwrite) as temporary:
        temporary.write_text(text, encoding="utf-8")
    for note in (*plan.notes, *plan.of_sequence) if events else ():
        warn(note)
    if ignored := [name for name in _OURS_ALONE if settings.get(name)]:
        warn(Note("script_ignores", settings=ignored))
    return path
