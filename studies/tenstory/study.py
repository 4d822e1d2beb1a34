"""Ten stories: a frame under mainshocks and scaled aftershocks.

A paper whose title and authors are lost; it draws on a research report by Diredja (2012).
README.md beside this file gives the method, the paper's errors and the results.
"""

import warnings

import pandas as pd

import susulan as su

FRAME = "tenstory/frame"
SUBSTITUTES = {
    "chichi": "chichi-tcu045",
    "elcentro": "el-centro",
    "friuli": "friuli-tolmezzo",
    "sakaria": "kocaeli-arcelik",
}
R, SERVICE, ULTIMATE = 5.5, 0.03 / 5.5, 0.02  # SNI 1726-2002, 8.1.2 and 8.2.2; both limits are drift ratios
STEP = 0.02  # s

OTHER_RECORD = "The paper's record is not identified; ours has only its earthquake and its peak."
TOO_SMALL = (
    "The paper's time histories are about ten times too small for its building, as if a record in g had been read "
    "as m/s2."
)
METHOD_C = "Its method C shears also exceed the unscaled ones, though its factors are under 1."


def study(rerun: su.Rerun) -> su.Ida:
    frame = su.Building.load(FRAME).modified({"modeling.p_delta": False})  # linear, as the paper's is
    records = own_records(rerun) if rerun.records else substitutes(rerun)
    if rerun.quick:
        records = {"friuli": records["friuli"]}
    rows = [static_forces(rerun, frame)]

    # The plan is symmetric about Y, so one run gives both directions; and being linear, it gives every scale.
    motions = [su.Motion(record, record, name) for name, record in records.items()]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(still swaying|Shear passes)")  # neither residuals nor strength are used
        linear = rerun.run(su.Study(frame, motions, "elastic", gap=2, dt=STEP), "linear")
    peaks = dict(list(linear.peaks.groupby("sequence")))
    for name, record in records.items():
        factors = scale_factors(rerun, frame, name, record)
        base_shears(rerun, name, peaks[name], factors)
        rows += [
            drift_row(f"{name} {method}", peaks[name], factor, method == "B, code")
            for method, factor in factors.items()
        ]
    caption = (
        f"Linear response; the drift limits are {100 * SERVICE:.3f} % in service and {100 * ULTIMATE:g} % ultimate"
    )
    rerun.headline(caption, pd.DataFrame(rows))
    searched = multipliers(rerun, records, peaks)
    printed_arithmetic(rerun)

    rerun.figure("The assumed plan", su.plot.plan(frame))
    alone = [su.Motion(x=record, name=name) for name, record in records.items()]
    rerun.figure(
        "The records under method A, and the design spectrum", su.plot.spectra(alone, target=frame.site.spectrum())
    )
    return searched


def substitutes(rerun: su.Rerun) -> dict[str, su.Record]:
    rerun.note(
        "The records are SUBSTITUTES, since the paper's are not identified: bundled records of the same four "
        "earthquakes, scaled to its printed peaks and cut to the 14 s of their strong part. Only El Centro "
        "is from the same station."
    )
    records = {}
    for name, bundled in SUBSTITUTES.items():
        record = su.Motion.load(bundled).x
        start = max(record.significant_window(0.005)[0], peak_time(record) - 8)
        record = record.trimmed(start, start + (5 if rerun.quick else 14))
        records[name] = record.scaled(rerun.value("pga", case=name) / record.pga)
    rerun.skip("The substitute is scaled to this peak, and cut.", ["pga", "pga_time", "duration"])
    return records


def peak_time(record: su.Record) -> float:
    return float(record.time[abs(record.acceleration).argmax()])


def own_records(rerun: su.Rerun) -> dict[str, su.Record]:
    """Files named chichi, elcentro, friuli and sakaria, in any format that states its step and unit."""
    records = {}
    for name in SUBSTITUTES:
        files = [file for file in rerun.records.glob("*") if file.stem.lower() == name]
        if len(files) != 1:
            raise su.InputError(f"{rerun.records} needs one file named {name}, such as {name}.AT2, not {len(files)}.")
        records[name] = record = su.read_record(files[0])
        rerun.compare("pga", record.pga, why=OTHER_RECORD, case=name)
        rerun.compare("pga_time", peak_time(record), why=OTHER_RECORD, case=name)
    rerun.compare("duration", records["elcentro"].duration, why=OTHER_RECORD)
    rerun.note(
        f"The records are those in {rerun.records}, as they are. The comparison has their peaks and the paper's."
    )
    return records


def static_forces(rerun: su.Rerun, frame: su.Building) -> dict[str, object]:
    period = rerun.value("period")
    rerun.compare("period", su.modal(frame).period("y"), fitted=True)
    forces = su.static(frame, direction="y", period=period).stories
    rerun.compare("C", float(frame.site.spectrum()(period)), direction="y")
    rerun.compare("base_shear", forces["shear"][0], case="ELF", direction="y")
    rerun.compare("base_shear", forces["shear"][0], case="ELF_table4", why="Table 4 repeats the X shear for Y.")
    moments = [rerun.value("weight", level=k) * rerun.value("elevation", level=k) for k in forces["story"]]
    for story, moment in zip(forces.itertuples(), moments, strict=True):
        rerun.compare("story_force", story.force, level=story.story)
        rerun.compare("weight_times_height", moment, arithmetic=True, why="A digit was dropped.", level=story.story)
    rerun.compare("weight_times_height", sum(moments), arithmetic=True, level="total")
    rerun.skip("An input.", ["weight", "elevation", "drift_limit"])

    own = su.static(frame, period="computed").stories
    shear, why = own["shear"][0], "The period along X is not printed, and was inferred from this."
    rerun.compare("base_shear", shear, fitted=True, why=why, case="ELF", direction="x")
    rerun.compare("C", shear * R / rerun.value("weight", level="total"), fitted=True, why=why, direction="x")
    return drift_row("static", own, 1.0, reduced=True)


def scale_factors(rerun: su.Rerun, frame: su.Building, name: str, record: su.Record) -> dict[str, float]:
    modal, spectrum = su.modal(frame), frame.site.spectrum()
    rules = {
        "B": su.Scaling.pga(0.2),  # the paper's C at the first period, rounded as its shears show
        "B, code": su.Scaling.sni2002(r=R),
        "C": su.Scaling.least_squares((0.02, 0.5)),  # the range that the paper's conclusions name
        "C, at T": su.Scaling.least_squares(),
    }
    sequence, periods = su.Sequence([su.Motion(x=record)]), (modal.period("x"), modal.period("y"))
    factors = {"A": 1.0} | {m: rule.apply(sequence, periods, spectrum)[0].events[0].scale for m, rule in rules.items()}

    rerun.skip("Method A is the record unscaled.", "scale_factor", case=f"{name}:A")
    why = "The paper scales the peak to a spectral ordinate, 0.2 g; the code's target is A0 I / R, 0.044 g."
    given = {"corrected": factors["B, code"], "arithmetic": not rerun.records, "case": f"{name}:B"}
    rerun.compare("scale_factor", factors["B"], why=why, **given)
    if name == "elcentro":
        rerun.compare("scale_factor_worked", factors["B"], why=f"Its fraction is printed upside down. {why}", **given)
    why = "The paper fits up to 0.5 s; the corrected fit, from 0.2 T to 1.5 T, spans the building's period."
    judge(rerun, name, "scale_factor", factors["C"], why, corrected=factors["C, at T"], case=f"{name}:C")
    return factors


def judge(rerun: su.Rerun, name: str, quantity: str, ours: float, why: str, **more: object) -> None:
    """A result on a substitute from another station is shown, but cannot agree or differ."""
    same = bool(rerun.records) or name == "elcentro"
    rerun.compare(quantity, ours, comparable=same, why=why if same else f"{OTHER_RECORD} {why}", **more)


def base_shears(rerun: su.Rerun, name: str, peaks: pd.DataFrame, factors: dict[str, float]) -> None:
    for way, shear in peaks.query("story == 1").set_index("direction")["shear"].items():
        for method, right in (("A", None), ("B", "B, code"), ("C", "C, at T")):
            why = TOO_SMALL + f" {METHOD_C}" * (method == "C") + " Corrected is at the corrected factor." * bool(right)
            at = {"case": f"{name}:{method}", "direction": way, "corrected": right and shear * factors[right]}
            judge(rerun, name, "base_shear", shear * factors[method], why, **at)


def drift_row(case: str, stories: pd.DataFrame, factor: float, reduced: bool) -> dict[str, object]:
    """The code's 0.7 R is for forces `reduced` by R. The drift under an unreduced record is already the ultimate."""
    shear, drift = stories.groupby("direction")["shear"].first() * factor, 100 * stories["drift_ratio"].max() * factor
    service, ultimate = (drift, 0.7 * R * drift) if reduced else (drift / R, drift)
    return (
        {"case": case, "factor": round(factor, 3), "Vx (kN)": round(shear["x"]), "Vy (kN)": round(shear["y"])}
        | {"roof (mm)": round(1000 * stories["displacement"].max() * factor)}
        | {"service, as published (%)": against(drift, SERVICE), "service, corrected (%)": against(service, SERVICE)}
        | {"ultimate, as published (%)": against(0.7 * R * drift, ULTIMATE)}
        | {"ultimate, corrected (%)": against(ultimate, ULTIMATE)}
    )


def against(per_cent: float, limit: float) -> str:
    return f"{per_cent:.2f}" + " fails" * bool(per_cent > 100 * limit)


def multipliers(rerun: su.Rerun, records: dict[str, su.Record], peaks: dict[str, pd.DataFrame]) -> su.Ida:
    """The factor on a record, repeated as its own aftershock, at which a story reaches the ultimate drift."""
    motions = [su.Motion(y=record, name=name) for name, record in records.items()]
    search = {"start": 0.2, "precision": 0.4 if rerun.quick else 0.05, "dt": STEP, "end_at_rest": True}
    search |= {"condense": True, "jobs": rerun.jobs}
    stopped = {"collapse_drift": ULTIMATE, "limits": [], "runs": 0, "gap": 2}  # only the drift limit is sought
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*still swaying")
        intact = su.ida(FRAME, motions, rerun.file("intact.h5"), **stopped, **search)
    search |= {"precision": 0.4 if rerun.quick else 0.1, "drift_limit": ULTIMATE, "gap": 5 if rerun.quick else 15}
    searched = su.aftershock_capacity(FRAME, motions, rerun.file("aftershock.h5"), **search)

    rows, intact, damaged = [], intact.capacities.set_index("sequence"), searched.capacities.set_index("sequence")
    for name in records:
        at, drifts = {"case": f"{name}:aftershock"}, peaks[name].groupby("direction")["drift_ratio"].max()
        printed, linear = rerun.value("scale_factor", **at), ULTIMATE / drifts.max()
        why = f"{TOO_SMALL} It also applies 0.7 R to an unreduced record; corrected does not, and is still linear."
        judge(rerun, name, "scale_factor", linear / (0.7 * R), why, corrected=linear, **at)
        for way, drift in drifts.items():
            judge(rerun, name, "elastic_drift", 4.0 * drift * printed, TOO_SMALL, direction=way, **at)
        rows.append(
            {"record": name, "printed": printed, "linear, as published": round(linear / (0.7 * R), 2)}
            | {"linear, corrected": round(linear, 2), "nonlinear, intact": round(intact["multiplier"][name], 2)}
            | {"nonlinear, after the mainshock": round(damaged["multiplier"][name], 2)}
            | {"mainshock drift (%)": round(100 * damaged["mainshock_drift_ratio"][name], 2)}
        )
    rerun.headline("The aftershock multiplier at which a story drifts 2 %", pd.DataFrame(rows))
    rerun.note("The nonlinear multipliers are along Y, on the condensed model of the frame. Its bars are assumed.")
    return searched


def printed_arithmetic(rerun: su.Rerun) -> None:
    static = {way: rerun.value("base_shear", case="ELF", direction=way) for way in "XY"}
    for row in rerun.published("difference_from_static").itertuples():
        at = {"case": row.case, "direction": row.direction}
        shear = rerun.value("base_shear", **at)
        slip = {"corrected": shear / static["Y"] - 1, "why": "Table 4 takes the static shear of X for Y."}
        slip = slip if row.direction == "Y" else {}
        rerun.compare("difference_from_static", shear / static["X"] - 1, arithmetic=True, **slip, **at)
    for row in rerun.published("design_drift").itertuples():
        at = {"case": row.case, "direction": row.direction}
        drift, why = rerun.value("elastic_drift", **at), "0.7 R is for forces that were divided by R; these were not."
        rerun.compare("design_drift", 0.7 * R * drift, arithmetic=True, corrected=drift, why=why, **at)


if __name__ == "__main__":
    su.run_script(__file__)
