"""Remakes the tables and the figure of docs/verification.md.

python tests/verification/evidence.py [published] [laboratory] [sensitivity] [sweep]

With no argument it makes all four. The first two need SUSULAN_TEST_DATA.
"""

import os
import re
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[0] = str(HERE.parent)

import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
import pytest  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402

import susulan as su  # noqa: E402
from verification import agreement, generated, specimens  # noqa: E402

DOCS = HERE.parents[1] / "docs"
RECORDS = ("el-centro", "friuli-tolmezzo", "kobe-nishi-akashi", "kocaeli-duzce", "northridge-canyon-country")
VARIANTS = {
    "Half the step, full Newton, tolerance 1e-6": {"dt": 0.005, "algorithm": "Newton", "tolerance": 1e-6},
    "10 x 10 fibers for 6 x 6": {"fibers": 8},
    "2 % damping for 5 %": {"damping": 0.02},
    "Modal damping for Rayleigh": {"damping_model": "modal"},
    "`fiber` for `hinge`": {"model": "fiber"},
}


def markdown(columns, rows):
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [columns, ["---"] * len(columns), *rows])


def in_parallel(function, cases):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(function, cases))


def published():
    if pytest.main([str(HERE), "-q", "-k", "not theses and not laboratory"]):
        sys.exit("A verification test failed.")
    rows = []
    for (case, quantity), pairs in agreement.ROWS.items():
        theirs, ours = max(sorted(pairs), key=lambda pair: abs(pair[1] / pair[0] - 1))
        label = quantity + (f" (worst of {len(pairs)})" if len(pairs) > 1 else "")
        rows.append((case, label, f"{theirs:.6g}", f"{ours:.6g}", f"{100 * (ours / theirs - 1):+z.2f} %"))
    return markdown(["Case", "Quantity", "Published", "Computed", "Difference"], rows)


def laboratory():
    figure, rows = Figure(figsize=(12, 10.5), layout="constrained"), []
    axes = figure.subplots(4, 4).ravel()
    for k, (name, specimen) in enumerate(specimens.SPECIMENS.items()):
        displacement, force = specimens.measured(Path(os.environ["SUSULAN_TEST_DATA"]), name)
        for ax, model, colour in zip(axes[2 * k :], ("hinge", "fiber"), ("#0072B2", "#D55E00"), strict=False):
            pushed = specimens.cycled(name, displacement, model)
            x, y = pushed.curve["roof_displacement"], pushed.curve["base_shear"]
            ax.plot(1000 * displacement, force, color="0.55", linewidth=0.8, label="measured")
            ax.plot(1000 * x, y, color=colour, linewidth=0.7, label=model)
            ax.set(title=f"{specimen.title}, {model}", xlabel="Displacement (mm)", ylabel="Force (kN)")
            yielding = specimens.yield_displacement(x, y) / specimens.yield_displacement(displacement, force)
            ratios = y.abs().max() / specimen.peak, specimens.work(pushed.curve) / specimen.work, yielding
            shear = f"{pushed.shear['demand_ratio'].max():.2f}" + (", flagged" if len(pushed.shear_failures) else "")
            rows.append((specimen.title, model, specimen.peak, specimen.work, *(f"{r:.2f}" for r in ratios), shear))
    for zones, label in enumerate(("on centrelines", "with rigid joints")):
        for model in ("hinge", "fiber"):
            ratio = specimens.vecchio_emara_peak(model, zones) / 330
            rows.append((f"Vecchio-Emara frame {label}", model, 330, "", f"{ratio:.2f}", "", "", ""))
    for ax in axes[14:]:
        ax.set_axis_off()
    lines = [*axes[0].lines, axes[1].lines[1]]
    axes[14].legend(handles=lines, loc="center", frameon=False, fontsize="large")
    (DOCS / "images").mkdir(exist_ok=True)
    figure.savefig(DOCS / "images" / "hysteresis.png", dpi=90)
    measures = ["Measured peak (kN)", "Measured work (kN m)", "Peak", "Work", "Yield displacement"]
    return markdown(["Specimen", "Model", *measures, "Shear demand over strength"], rows)


def sensitivity():
    def drifts(case):
        name, record, options = case
        motion = generated.strong_part(su.Motion.load(record), 12.0)
        period = su.modal(name).periods[0]
        sa = np.sqrt(motion.x.spectrum([period])[0] * motion.y.spectrum([period])[0])
        peaks = su.time_history(name, su.Sequence([motion.scaled(0.2 / sa)], gap=12), **options).peaks
        return peaks["drift_ratio"].max(), peaks["residual_drift_ratio"].abs().max()

    rows = []
    for name in ("parapat/model2", "parapat/model5"):
        usual = np.array(in_parallel(drifts, [(name, record, {}) for record in RECORDS]))
        rows.append((name, "Defaults", *(f"{100 * v.min():.2f} to {100 * v.max():.2f} %" for v in usual.T)))
        for label, options in VARIANTS.items():
            peak, residual = np.array(in_parallel(drifts, [(name, record, options) for record in RECORDS])).T
            change, moved = 100 * (peak / usual[:, 0] - 1), 100 * np.abs(residual - usual[:, 1]).max()
            rows.append(
                ("", label, f"{change.min():+.1f} to {change.max():+.1f} % of itself", f"up to {moved:.3f} points")
            )
    return markdown(["Building", "Change", "Peak drift", "Residual drift"], rows)


def sweep():
    def outcome(seed):
        run = generated.generated_run(seed)
        print(seed, run.status, run.reason, flush=True)
        finite = np.isfinite(run.histories.to_numpy()).all()
        return run.settings["model"], run.status, not finite, run.events["energy_error"].max()

    table = pd.DataFrame(in_parallel(outcome, range(200)), columns=["model", "status", "nan", "error"])
    statuses = ["completed", "collapsed", "unconverged", "crashed"]
    rows = [
        (
            model,
            len(own),
            *((own["status"] == s).sum() for s in statuses),
            own["nan"].sum(),
            f"{100 * own['error'].max():.1f} %",
        )
        for model, own in table.groupby("model")
    ]
    return markdown(["Model", "Runs", *map(str.capitalize, statuses), "With NaN", "Worst energy error"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", su.SusulanWarning)
    makers = {maker.__name__: maker for maker in (published, laboratory, sensitivity, sweep)}
    for part in sys.argv[1:] or makers:
        made, page = makers[part](), DOCS / "verification.md"
        before, _, after = re.split(f"<!-- /?{part} -->", page.read_text(encoding="utf-8"))
        page.write_text(f"{before}<!-- {part} -->\n{made}\n<!-- /{part} -->{after}", encoding="utf-8")
