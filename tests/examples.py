"""Small buildings and motions that many tests share."""

import warnings

import numpy as np

import susulan as su

G = 9.80665

PORTAL = """
name = "Portal"

[grid]
x = [4.0]
y = [4.0]

[concrete]
fc = 25

[steel]
fy = 400

[sections.K]
size = [300, 300]
bars = "8D16"
ties = "D10-100"

[sections.B]
size = [250, 450]
top = "4D19"
bottom = "3D19"
ties = "D10-100"

[[stories]]
height = 3.5
columns = "K"
beams = "B"
mass = 50
"""

WALL = {"between": "A1-B1", "thickness": 150, "web": "D10-200", "boundary": "4D13", "ties": "D8-100"}


def portal(**changes):
    """One bay each way and one story, with strong beams. `a__b=1` changes the key a.b."""
    return su.Building.from_text(PORTAL).modified({key.replace("__", "."): value for key, value in changes.items()})


def stories(count, **keys):
    return [{"height": 3.5, "columns": "K", "beams": "B", "mass": 30, "repeat": count} | keys]


def cantilever(section, mass, height=3.0, **modeling):
    return su.Building.from_dict(
        {
            "grid": {},
            "concrete": {"fc": 30},
            "steel": {"fy": 400},
            "sections": {"K": section},
            "stories": [{"height": height, "columns": "K", "mass": mass}],
            "modeling": {"p_delta": False} | modeling,
        }
    )


def oscillator(period, yield_ratio=None, mass=10.0, height=3.0, hysteresis="kinematic"):
    """A cantilever of this period that yields at `yield_ratio` of its weight."""
    stiffness = mass * (2 * np.pi / period) ** 2
    section = {"A": 1e6, "E": 25000, "I": stiffness * height**3 / (3 * 25e6) * 1e12}
    if yield_ratio:
        section["hinge"] = {"moment": yield_ratio * mass * G * height, "hysteresis": hysteresis}
    return cantilever(section, mass, height)


def burst(pga, seed=1, duration=4.0, dt=0.01):
    """A made-up record with its energy between 0.8 and 4 Hz."""
    rng, time = np.random.default_rng(seed), np.arange(round(duration / dt) + 1) * dt
    waves = np.sin(2 * np.pi * np.outer(time, np.linspace(0.8, 4, 12)) + rng.uniform(0, 2 * np.pi, 12)).sum(axis=1)
    values = waves * np.sin(np.pi * time / duration) ** 2
    return su.Record(values * pga / np.abs(values).max(), dt)


def quietly(function, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", su.SusulanWarning)
        return function(*arguments, **options)


def shake(building, *motions, gap=2.0, **options):
    events = [su.Motion(x=motion) if isinstance(motion, su.Record) else motion for motion in motions]
    return quietly(su.time_history, building, su.Sequence(events, gap=gap), **options)


def push(building, direction="x", model="hinge", **options):
    return quietly(su.pushover, building, direction, model, **options)


def peak(run, column="drift_ratio", event=1, story=1, direction="x"):
    return run.peaks.set_index(["event", "story", "direction"]).loc[(event, story, direction), column]
