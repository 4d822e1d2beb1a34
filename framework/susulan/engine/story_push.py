"""Pushing a story model by displacement control. This runs in a worker process."""

from collections.abc import Iterator

import numpy as np

from susulan.components.damage import Damage, Failure
from susulan.engine.messages import End, Step
from susulan.engine.opensees import ops
from susulan.engine.push import steps_of
from susulan.engine.settings import Push
from susulan.engine.story_domain import FREEDOMS, StoryDomain
from susulan.engine.story_model import StoryModel
from susulan.frame import Frame
from susulan.frame.floors import corner_drifts


def push_over(frame: Frame, model: StoryModel, push: Push) -> Iterator[Step | End]:
    yield (yield from steps_of(_StoryPusher(frame, model, push)))


class _StoryPusher:
    failure: Failure | None = None

    def __init__(self, frame: Frame, model: StoryModel, push: Push) -> None:
        self.frame, self.model, self.push, self.domain = frame, model, push, StoryDomain(model, frame.leaning_forces)
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        for floor, share in zip(self.domain.floors, push.shares, strict=True):
            ops.load(floor, *(share * (freedom == FREEDOMS[push.axis]) for freedom in range(1, 7)))
        ops.test("NormUnbalance", 1e-5 * max(max(spring.law.forces) for spring in model.springs), 2000, 0, 0)
        ops.algorithm("ModifiedNewton", "-initial")  # slow and sure, which so small a model can afford
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    def position(self) -> float:
        return float(self.domain.moved()[self.push.story - 1, self.push.axis])

    def past_collapse_prevention(self) -> bool:
        """It knows of no member, and so does not push on to find one."""
        return True

    def reach(self, target: float, following: float) -> Iterator[Step | None]:
        ops.integrator("DisplacementControl", self.push.story, FREEDOMS[self.push.axis], target - self.position())
        if ops.analyze(1):
            yield None
            return
        moved = self.model.floors(self.frame, self.domain.moved())
        lost = (
            corner_drifts(self.frame, moved + self.frame.leaning) >= [story.collapse for story in self.model.stories]
        ).any(axis=1)
        self.failure = Failure(0, "story", str(np.argmax(lost) + 1)) if lost.any() else None
        yield Step(
            control=self.position(),
            displacement=moved,
            shear=self.domain.shears()[:, :2],
            frame_shear=self.domain.frame_shears(),
            damage=Damage.none(0, 0, 0),
        )
