"""Lampung: pushover of a university hospital.

Reruns Ragat Aji Mustofa's evaluation of Building 6 of the teaching hospital of the University of Lampung.
"""

import pandas as pd

import susulan as su

METHODS = {"ATC40": ("ATC-40", "performance_displacement"), "FEMA356": ("FEMA 356", "target_displacement")}
STAND_IN = "The plan, the loads and the spectrum are lost, so the model gives the order of magnitude only."
BY_STORY = f"The thesis holds roof drift against a limit on story drift. Corrected: story by story. {STAND_IN}"
COLUMNS_FIRST = (
    "In the model the columns yield first where the walls have ended and their bars thin out. "
    "Where each scheduled member stands is lost, so this is no proof that the building does so."
)


def study(rerun: su.Rerun) -> list:
    hospital = su.Building.load("lampung/hospital")
    extent = {"target_drift": 0.012, "steps": 30} if rerun.quick else {}
    pushes = [su.pushover(hospital, direction, **extent) for direction in "xy"]
    # The thesis takes Ca = 0.4 SMS and Cv = SM1, which is the MCE spectrum.
    cases = [su.performance(push, hazard="mce") for push in pushes]
    # The same forces on lighter beams show how far the order of hinges hangs on the lost plan.
    light = with_light_beams(hospital)
    variants = [] if rerun.quick else [su.pushover(light, p.direction, pattern=p.mode["share"]) for p in pushes]
    rerun.save(pushes + variants, "pushovers")

    rerun.note("The model is a stand-in: its members are the scheduled ones, but its plan and spectrum are assumed.")
    points = [compare_point(rerun, case, method) for case in cases for method in METHODS]
    rerun.headline("Performance points at the MCE level", pd.DataFrame(points))
    rerun.headline("The order of hinges", pd.DataFrame([hinge_order(push) for push in pushes + variants]))
    for push in pushes:
        beams_first = first(push, "beam")["onset_step"] < first(push, "column")["onset_step"]
        rerun.compare("beams_hinge_first", beams_first, direction=push.direction, why=COLUMNS_FIRST)

    joints = su.check(hospital).joints.groupby(["direction", "story"])
    strong = joints.agg(joints=("ratio", "size"), passing=("passed", "sum"), least_ratio=("ratio", "min"))
    rerun.table("Joints that pass the strong-column rule of SNI 2847", strong.reset_index())
    if not rerun.quick:
        found = su.evaluate(hospital, progress=False)
        rerun.headline("The model by ASCE 41's static procedure", found.objectives.drop(columns="passed").round(2))
        rerun.table("Its deficiencies", found.deficiencies.round(2))
    rerun.figure("The assumed plan", su.plot.plan(hospital))
    rerun.compare("displacement_limit", 0.01 * hospital.height)
    rerun.skip("An input.", ["elevation", "slab_thickness", "floor_area", "story_height"])
    return cases


def with_light_beams(hospital: su.Building) -> su.Building:
    """The scheduled 250 x 500 beams in place of the 350 x 700 ones, below the roof."""
    floors = {"1": "2", "2": "3", "3": "4", "4": "attic"}
    stories = {story: {"beams": {"x": f"G4-{floor}", "y": f"G3-{floor}"}} for story, floor in floors.items()}
    return hospital.modified({"name": "Light beams", "stories": stories})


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


def hinge_order(push: su.Pushover) -> dict:
    row = {"building": push.building.name, "push": push.direction.upper()}
    for kind in ("beam", "column", "wall"):
        hinge = first(push, kind)
        found = f"{1000 * hinge['onset_displacement']:.0f} mm, story {hinge['story']}"
        row[f"first {kind}"] = found if hinge["onset_step"] >= 0 else "none"
    return row | {
        "story mechanisms": ", ".join(map(str, push.mechanisms["story"].unique())) or "none",
        "peak shear (kN)": round(push.summary["peak_shear"]),
    }


if __name__ == "__main__":
    su.run_script(__file__)
