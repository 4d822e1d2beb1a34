"""A one-story, one-bay building and short records: the least that yields and collapses."""

import time

import numpy as np
import psutil

import susulan as su

TEXT = """
name = "hut"
[grid]
x = [4.0]
y = [4.0]
[concrete]
fc = 25
[steel]
fy = 400
[sections.K]
size = [250, 250]
bars = "4D13"
ties = "D8-150"
[sections.B]
size = [250, 400]
top = "4D16"
bottom = "4D16"
ties = "D8-150"
[[stories]]
height = 3.5
columns = "K"
beams = "B"
mass = 20
[site]
code = "SNI 1726:2019"
ss = 0.9459
s1 = 0.4759
class = "SD"
"""


def building():
    return su.Building.from_text(TEXT)


def motion(pga=0.3, period=0.6, duration=1.2):
    """A lopsided pulse, so that its polarity matters."""
    t = np.arange(round(duration / 0.02) + 1) * 0.02
    wave = np.sin(2 * np.pi * t / period) * np.minimum(1, 5 * (duration - t)) * np.exp(-t)
    return su.Motion(x=su.Record(wave * pga / np.abs(wave).max(), 0.02), name=f"pulse {period:g}")


def sequence(name="a", pga=0.3, period=0.6, after=0.8, gap=0.4):
    return su.Sequence([motion(pga, period), motion(pga * after, period * 0.9)], gap=gap, name=name)


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return found


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
