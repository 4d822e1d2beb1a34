"""A story model built in OpenSees."""

from collections import Counter
from itertools import count

import numpy as np

from susulan.base.arrays import Array
from susulan.components.parts import Part, material
from susulan.engine.opensees import ops
from susulan.engine.story_model import FRAME, Kink, Spring, Story, StoryModel

# A story is one fiber section, which costs far less than an element for each spring. A fiber's strain is
# e - y kz + z ky. So a floor's twist takes the place of the stretch e, and its two sways take that of the rotations.
FREEDOMS = 6, 5, 1  # of a floor's node: X, Y and twist
_LEAST_ARM = 1e-4  # m. A spring's movement is its arm times its fiber's strain


class StoryDomain:
    """The ground is node 0. Each floor's node, and the element of the story under it, have that story's number."""

    def __init__(self, model: StoryModel, leaning: Array) -> None:
        """`leaning` holds steady forces on the floors, in X and Y. They are load pattern 1."""
        self.model, self.floors = model, range(1, len(model.stories) + 1)
        self.kinks = range(self.floors.stop, self.floors.stop + len(model.kinks))
        self._materials = count(1)
        self._kink_sizes = np.array([np.linalg.norm(model.kink_line(kink)) for kink in model.kinks])
        self.switches: dict[int, int] = {}  # the parameter that takes a spring away, by its place among them
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.node(0, 0.0, 0.0, 0.0)
        ops.fix(0, *[1] * 6)
        for number, story in zip(self.floors, model.stories, strict=True):
            self._add_story(number, story)
        for tag, kink in zip(self.kinks, model.kinks, strict=True):
            self._add_kink(tag, kink)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for floor, (x, y) in zip(self.floors, leaning.tolist(), strict=True):
            ops.load(floor, 0.0, 0.0, 0.0, 0.0, y, x)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandGeneral")

    def moved(self) -> Array:
        """(floor, [x, y, twist])"""
        return np.array([(six[5], six[4], six[0]) for six in map(ops.nodeDisp, self.floors)])

    def velocity(self) -> Array:
        return np.array([(six[5], six[4], six[0]) for six in map(ops.nodeVel, self.floors)])

    def shears(self) -> Array:
        sections = np.array([ops.eleResponse(tag, "section", "force") for tag in self.floors])
        return self.story_forces(sections, np.array([ops.eleResponse(tag, "basicForce")[0] for tag in self.kinks]))

    def story_forces(self, sections: Array, kinks: Array) -> Array:
        """(..., story, [x, y, torque about its centre]), from the forces in the two kinds of element."""
        return np.asarray(sections[..., [1, 2, 0]] + self.model.kink_shears(kinks / self._kink_sizes))

    def frame_shears(self) -> Array:
        """(story, direction): without what the other springs carry."""
        shears, places = self.shears()[:, :2], Counter[int]()
        for spring in self.model.springs:
            (force,) = ops.eleResponse(spring.story, "section", "fiber", str(places[spring.story]), "stress")
            places[spring.story] += 1
            if spring.kind != FRAME:
                shears[spring.story - 1] -= force * np.sign(_arm(spring)) * np.array(spring.line[:2])
        return shears

    def _add_story(self, number: int, story: Story) -> None:
        x, y, twist = (int(not free) for free in self.model.moves)
        ops.node(number, 0.0, 0.0, 0.0, "-mass", story.rotary_inertia, 0.0, 0.0, 0.0, story.mass, story.mass)
        ops.fix(number, twist, 1, 1, 1, y, x)
        own = {k: spring for k, spring in enumerate(self.model.springs) if spring.story == number}
        fibers = [self._fiber(spring, story) for spring in own.values()]
        # P-delta: springs of negative stiffness, which have the radius of gyration of the load.
        lean, arm = self._define(material("Elastic", -story.load / story.height)), max(story.radius, 0.01) / 2**0.5
        leaning = [(i / arm, j / arm, arm**2 / 2, lean) for i, j in ((1, 0), (-1, 0), (0, 1), (0, -1))]
        ops.section("Fiber", number, "-noCentroid", "-GJ", 1.0)
        for fiber in (*fibers, *leaning):
            ops.fiber(*fiber)
        ops.element("zeroLengthSection", number, number - 1, number, number, "-doRayleigh", 1)
        for (place, spring), fiber in zip(own.items(), fibers, strict=True):
            if spring.toppling:
                self.switches[place] = place + 1
                ops.parameter(place + 1)
                ops.addToParameter(place + 1, "element", number, "material", str(fiber[3]), "multiplier")

    def _fiber(self, spring: Spring, story: Story) -> tuple[float, float, float, int]:
        (along_x, along_y, _), arm = spring.line, _arm(spring)
        law = self._define(spring.law.part(story.height / abs(arm)))
        law = self._define(material("Multiplier", law, 1.0)) if spring.toppling else law
        return -along_x / arm, along_y / arm, abs(arm), law

    def _add_kink(self, tag: int, kink: Kink) -> None:
        """A node whose X, Y and Z are the sways of three floors, on a spring along the line that gives the kink."""
        line = self.model.kink_line(kink)
        ops.node(tag, 0.0, 0.0, 0.0)
        ops.fix(tag, int(kink.floor == 1), 0, 0, 1, 1, 1)
        for freedom, floor in enumerate(range(kink.floor - 1, kink.floor + 2), 1):
            if floor:
                ops.equalDOF_Mixed(floor, tag, 1, FREEDOMS[kink.axis], freedom)
        size = float(np.linalg.norm(line))
        law, axes = self._define(kink.law.scaled(size).part(1 / size)), (*line.tolist(), 0.0, 0.0, 1.0)
        ops.element("zeroLength", tag, 0, tag, "-mat", law, "-dir", 1, "-orient", *axes, "-doRayleigh", 1)

    def _define(self, law: Part) -> int:
        ops.uniaxialMaterial(law.name, tag := next(self._materials), *law.arguments)
        return tag


def _arm(spring: Spring) -> float:
    return spring.line[2] if abs(spring.line[2]) > _LEAST_ARM else _LEAST_ARM
