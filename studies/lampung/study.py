"""Lampung: pushover of a university hospital.

Reruns Ragat Aji Mustofa's evaluation of Building 6 of the teaching hospital of the University of Lampung.
"""

import pandas as pd

import susulan as su

METHODS = {"ATC40": ("ATC-40", "performance_displacement"), "FEMA356": ("FEMA 356", "target_displacement")}
STAND_IN = "The plan, the loads and the spectrum are lost, so the model gives the order of magnitude only."
BY_STORY = f"The thesis holds roof drift against a limit on story drift. Corrected: story by story. {STAND_IN}"
COLUMNS_FIRST = (
    "With the scheduled 350 x 700 beams on every line, the columns above the walls are the weaker members. "
    "Where each mark stands is lost; the full study also tries the 250 x 500 beams."
)


def study(rerun: su.Rerun) -> list:
    hospital = su.Building.load("lampung/hospital")
    buildings = [hospital] if rerun.quick else [hospital, with_light_beams(hospital)]
    extent = {"target_drift": 0.012, "steps": 30} if rerun.quick else {}
    pushes = [su.pushover(building, direction, **extent) for building in buildings for direction in "xy"]
    rerun.save(pushes, "pushovers")
    # The thesis takes Ca = 0.4 SMS and Cv = SM1, which is the MCE spectrum.
    cases = [su.performance(push, hazard="mce") for push in pushes]

    rerun.note("The model is a stand-in: its members are the scheduled ones, but its plan and spectrum are assumed.")
    points = [compare_point(rerun, case, method) for case in cases[:2] for method in METHODS]
    rerun.headline("Performance points at the MCE level", pd.DataFrame(points))
    rerun.headline("The order of hinges", pd.DataFrame([hinge_order(case) for case in cases]))
    for push in pushes[:2]:
        beams_first = first(push, "beam")["onset_step"] < first(push, "column")["onset_step"]
        rerun.compare("beams_hinge_first", beams_first, direction=push.direction, why=COLUMNS_FIRST)

    joints = su.check(hospital).joints.groupby(["direction", "story"])
    strong = joints.agg(joints=("ratio", "size"), passing=("passed", "sum"), least_ratio=("ratio", "min"))
    rerun.table("Joints that pass the strong-column rule of SNI 2847", strong.reset_index())
    rerun.figure("The assumed plan", su.plot.plan(hospital))
    rerun.compare("displacement_limit", 0.01 * hospital.height)
    rerun.skip("An input.", ["elevation", "slab_thickness", "floor_area", "story_height"])
    return cases


def with_light_beams(hospital: su.Building) -> su.Building:
    """The scheduled 250 x 500 beams in place of the 350 x 700 ones."""
    floors = {"1": "2", "2": "3", "3": "4", "4": "attic"}
    stories = {story: {"beams": {"x": f"G4-{floor}", "y": f"G3-{floor}"}} for story, floor in floors.items()}
    return hospital.modified({"name": "Light beams", "stories": stories | {"5": {"beams": "G2-ring"}}})


def compare_point(rerun: su.Rerun, case, name: str) -> dict:
    (method, quantity), labels = METHODS[name], {"case": name, "direction": case.pushover.direction}
    point, printed = case.table.set_index("method").loc[method], rerun.value(quantity, **labels)
    loose = {"comparable": False, **labels}
    rerun.compare(quantity, point["roof_displacement"], why=STAND_IN, **loose)
    if name == "ATC40":
        rerun.compare("Sa", point["sa"], why=STAND_IN, **loose)
        rerun.compare("Sd", point["sd"], why=STAND_IN, **loose)
    rerun.compare("total_drift_ratio", printed / case.capacity.height, **labels)  # the thesis's own arithmetic
    by_roof, by_story = point["roof_drift_ratio"] <= 0.01, point["story_level"] == "IO"
    rerun.compare("immediate_occupancy", by_roof, corrected=by_story, why=BY_STORY, **loose)
    return {
        "push": case.pushover.direction.upper(),
        "method": method,
        "thesis (mm)": round(1000 * printed, 1),
        "model (mm)": round(1000 * point["roof_displacement"], 1),
        "roof drift (%)": round(100 * point["roof_drift_ratio"], 2),
        "story drift (%)": round(100 * point["story_drift_ratio"], 2),
        "level by roof": point["roof_level"],
        "by story": point["story_level"],
        "by hinges": point["hinge_level"],
    }


def first(push: su.Pushover, kind: str) -> pd.Series:
    """The hinges table is in order of yielding."""
    return push.hinges.query("kind == @kind").iloc[0]


def hinge_order(case) -> dict:
    push, point = case.pushover, case.table.set_index("method").loc["ATC-40"]
    row = {"building": case.capacity.name, "push": push.direction.upper()}
    for kind in ("beam", "column", "wall"):
        hinge = first(push, kind)
        found = f"{1000 * hinge['onset_displacement']:.0f} mm, story {hinge['story']}"
        row[f"first {kind}"] = found if hinge["onset_step"] >= 0 else "none"
    return row | {
        "story mechanisms": ", ".join(map(str, push.mechanisms["story"].unique())) or "none",
        "ATC-40 point (mm)": round(1000 * point["roof_displacement"], 1),
        "story drift (%)": round(100 * point["story_drift_ratio"], 2),
    }


if __name__ == "__main__":
    su.run_script(__file__)
