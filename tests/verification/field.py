"""Stand-ins for the frames that were surveyed in Duzce after both earthquakes of 1999, and what they leave out.

The stand-ins come with the survey. Each change below was fixed before it was first run, and none is fitted.
The last is no explanation: it measures the gap that is left.
"""

import math
import runpy
from functools import cache
from types import SimpleNamespace

import numpy as np
from scipy import special

import susulan as su
from examples import G, quietly

COUNT = 22
GRADES = ("None or light", "Moderate", "Severe", "Collapse")
CHANGES = {
    "As assumed": (),
    "On pad footings": ("footings",),
    "With partitions and stairs": ("partitions",),
    "With shaking that varies across the town": ("spread",),
    "With all three": ("footings", "partitions", "spread"),
    "Those, and 0.6 of the shaking": ("footings", "partitions", "spread", "weaker"),
}
_SPREAD = 0.4  # of ln(shaking), between sites a few kilometres apart


@cache
def survey(data):
    return SimpleNamespace(**runpy.run_path(str(data / "verification" / "duzce1999" / "score.py")))


def sample(data):
    """Evenly through the stock, by height and strength, without looking at the damage."""
    pool = survey(data).frames().sort_values(["stories", "strength_index"])
    return [pool.iloc[int((k + 0.5) * len(pool) / COUNT)] for k in range(COUNT)]


def stand_in(data, row, changes):
    """Partitions and the walls round the stair add a hundredth of the floor to the masonry of every story."""
    more = {"ground_infill": 0.02, "upper_infill": 0.03} if "partitions" in changes else {}
    building = survey(data).building(row, **more)
    if "footings" not in changes:
        return building
    # An inner column carries a third of the frame, on a third of the ultimate bearing. Vs30 is that of the station.
    side = round(math.sqrt(G * sum(story.mass for story in building.stories) / 3 / 150), 1)
    pads = {"at": "all", "footing": side, "depth": 1.0, "soil": {"vs": 276, "bearing": 450}}
    return building.modified({"supports": [pads]})


def shaken(data, number, changes):
    """The frames take the quantiles of the spread in a scattered order."""
    factor = math.exp(_SPREAD * special.ndtri((9 * number % COUNT + 0.5) / COUNT)) if "spread" in changes else 1.0
    factor *= 0.6 if "weaker" in changes else 1.0
    building = stand_in(data, sample(data)[number], changes)
    return quietly(su.time_history, building, sequence(factor), condense=True, dt=0.01, long_steps=True)


def sequence(factor=1.0):
    august, november = next(iter(su.Suite.load("duzce"))).events
    return su.Sequence([august.trimmed(5, 19).scaled(factor), november.trimmed(2, 18).scaled(factor)], gap=1)


def stock(data, number):
    """Any frame of the survey on the story model, as assumed: whether it had one, and its peak drift or infinity."""
    building = stand_in(data, survey(data).frames().iloc[number], ())
    try:
        run = quietly(su.time_history, building, sequence(), condense="stories")
    except su.AnalysisError:
        return False, math.nan
    return run.summary["stories"], run.summary["drift_ratio"] if run.status == "completed" else math.inf


def grades(run):
    """By peak drift, with limits of 1 and 2 %; and by what an inspector could see afterwards.

    That is severe if a member has failed in shear or lost a fifth, or a story leans by 1 %. It is moderate if a hinge
    has passed immediate occupancy.
    """
    if run.status != "completed":
        return 3, 3
    last = run.hinges.query("event == 2 and kind not in ('infill', 'footing')")
    lean = run.histories.filter(like="drift_ratio_y").iloc[-100:].mean().abs().max()  # it still sways a little
    severe = len(run.shear_failures) or (last["failure_mode"] != "").any() or lean > 0.01
    return int(np.digitize(run.summary["drift_ratio"], (0.01, 0.02))), 2 if severe else int(
        last["member_state"].max() > 2
    )
