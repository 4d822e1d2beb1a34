"""One mistake in a building file gives one message."""

import pickle

import pytest

import susulan as su
from susulan.base.errors import warn
from susulan.notes import Note

HUT = """
[grid]
x = [4, 4]
y = [5]
[concrete]
fc = 25
[sections.K]
size = [400, 300]
[[stories]]
repeat = 2
height = 3
columns = "K"
beams = "K"
mass = 40
[modeling]
stiffness = 0.5
"""


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("repeat = 2", 'repeat = "2"', r"line 10, stories\[1\].repeat: expected a whole number"),
        ("repeat = 2", "repeat = 0", "must be greater than or equal to 1"),
        ("height = 3", "hieght = 3", "Did you mean 'height'"),
        ("stiffness = 0.5", 'stiffness = "half"', "line 16, modeling.stiffness: expected a number"),
        ('beams = "K"', "beams = true", r"stories\[1\].beams: expected text"),
        ("size = [400, 300]", "size = []", "too short"),
        ("size = [400, 300]", "size = [400, 300]\nlegs = 1", "sections.K.legs: 1 is outside"),
        ("size = [400, 300]", "size = [400, 300]\nhinge.moment = -5", "hinge.moment: -5 kN m is outside"),
        ("size = [400, 300]", "size = [400, 300]\nhinge.moment = []", "give a hinge its moment"),
    ],
)
def test_one_mistake_gives_one_message(right, wrong, message):
    with pytest.raises(su.InputError, match=message) as caught:
        su.Building.from_text(HUT.replace(right, wrong))
    assert "\n" not in str(caught.value)


def test_two_mistakes_give_two():
    with pytest.raises(su.InputError) as caught:
        su.Building.from_text(HUT.replace("height = 3", "height = 300").replace("fc = 25", "fc = 2"))
    assert [line.split(":")[0] for line in str(caught.value).split("\n")] == [
        "building, line 6, concrete.fc",
        "building, line 11, stories[1].height",
    ]


@pytest.mark.parametrize("changes", [{"stories.all.height": -1}, "concrete.fc=20"])
def test_one_wrong_change_gives_one_message(changes):
    with pytest.raises(su.InputError) as caught:
        su.Building.from_text(HUT).modified(changes)
    assert "\n" not in str(caught.value)


def test_a_caught_warning_keeps_its_note():
    with pytest.warns(su.SusulanWarning, match="a.toml, line 3, grid") as caught:
        warn(Note("place_of_key", file="a.toml", line=3, key="grid"))
    for warning in (caught[0].message, pickle.loads(pickle.dumps(caught[0].message))):
        assert (warning.code, warning.fields["line"], type(warning.note)) == ("place_of_key", 3, Note)
    assert caught[0].filename == __file__
