"""Small results for the tests of figures, reports and spreadsheets, each analysed once."""

import tempfile
import warnings
from functools import cache, wraps
from pathlib import Path

import susulan as su
from study import hut

NAME = '=_$5 \\frac{ $6 <script>alert(1)</script> a/b "Toko" 店'
TEXT = """
[grid]
x = [4.0, 5.0]
y = [3.0]
[concrete]
fc = 25
[steel]
fy = 400
[sections.K]
size = [300, 250]
bars = "4D13"
ties = "D10-100"
[sections.B]
size = [250, 450]
top = "4D19"
bottom = "3D16"
ties = "D10-100"
[[stories]]
height = 4.0
columns = "K"
beams = "B"
mass = 30
[[stories]]
height = 3.0
columns = "K"
beams = "B"
mass = 15
plan = "A1-B2"
[site]
ss = 0.9459
s1 = 0.4759
class = "SD"
system = "SRPMK"
"""
_FOLDER = tempfile.TemporaryDirectory()
FOLDER = Path(_FOLDER.name)


def once(make):
    @cache
    @wraps(make)
    def quiet():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", su.SusulanWarning)
            return make()

    return quiet


@once
def building():
    """Strong beams on weak columns, so that its first story becomes a mechanism."""
    return su.Building.from_text(TEXT).modified({"name": NAME})


@once
def walled():
    wall = {"between": "A1-A2", "thickness": 200, "web": "D10-200", "boundary": "6D16", "ties": "D10-90"}
    return building().modified({"walls": [wall], "infill": [{"bays": "A1-B1", "thickness": 110, "fm": 3.0}]})


@once
def run():
    """A mainshock that leaves it elastic, and an aftershock that does not."""
    sequence = su.Sequence([hut.motion(0.02), hut.motion(0.35)], gap=0.6, name=NAME)
    return su.time_history(building(), sequence, hinge_histories=["C:A1:1"])


@once
def collapse():
    sequence = su.Sequence([hut.motion(0.6), hut.motion(0.1)], gap=0.4, name="strong")
    return su.time_history(hut.building(), sequence, collapse_drift=0.01)


@once
def push():
    return su.pushover(building(), "x", steps=30)


@once
def case():
    return su.performance(push(), ca=0.15, cv=0.2)


@once
def check():
    return su.check(walled())


@once
def study():
    """Three runs stand, and the fourth collapses in its aftershock."""
    sequences = [
        hut.sequence(f"s{k}", pga, after=after) for k, (pga, after) in enumerate([(0.05, 1), (0.1, 2), (0.15, 0.5)])
    ]
    sequences.append(hut.sequence(NAME, 0.08, after=20))
    return su.Study([hut.building()], sequences, collapse_drift=0.04).run(FOLDER / "study.h5", jobs=1, progress=False)


@once
def ida():
    motions = [hut.motion(period=period, duration=0.8) for period in (0.5, 0.7, 0.9)]
    options = {"gap": 0.2, "collapse_drift": 0.03, "precision": 0.3, "start": 0.4, "jobs": 1, "progress": False}
    return su.ida(hut.building(), motions, FOLDER / "ida.h5", limits=[0.01], runs=0, **options)


def saved(result, name):
    path = FOLDER / name
    if not path.exists():
        result.save(path)
    return path
