import warnings

import numpy as np
import pytest

import susulan as su

SHOP = """
name = "Shop"
[grid]
x = [4, 4]
y = [5]
[concrete]
fc = 25
[steel]
fy = 400
[sections.K]
size = [400, 300]
bars = "8D16"
ties = "D10-100"
[sections.B]
size = [250, 450]
top = "3D16"
bottom = "3D16"
ties = "D10-100"
[[stories]]
repeat = 2
height = 3
columns = "K"
beams = "B"
mass = 40
mass_centre = [4.5, 2.5]
[site]
code = "SNI 1726:2019"
ss = 1.0
s1 = 0.5
class = "SD"
system = "SRPMK"
"""


@pytest.fixture(scope="session")
def shop():
    return su.Building.from_text(SHOP)


@pytest.fixture(scope="session")
def run(shop):
    record = su.Record(0.1 * np.sin(0.2 * np.arange(40)), 0.02)
    motion = su.Motion(x=record, y=record)
    sequence = su.Sequence([motion, motion.scaled(0.5)], gap=0.5, name="=GB1")
    with warnings.catch_warnings(action="ignore", category=su.SusulanWarning):  # the gap is too short to come to rest
        return su.time_history(shop, sequence, model="elastic")


@pytest.fixture(scope="session")
def push(shop):
    return su.pushover(shop, "x", target_drift=0.01, steps=20)


@pytest.fixture
def written(tmp_path):
    def write(text, name="reference.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write
