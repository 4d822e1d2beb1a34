"""Shaking a model, one event after another. These run in a worker process."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from susulan.engine import damping
from susulan.engine.damage import DamageLog
from susulan.engine.energy import EnergyLog
from susulan.engine.messages import Chunk, End, Start
from susulan.engine.model import Model
from susulan.engine.opensees import ops
from susulan.engine.probes import HingeReadings, Probes
from susulan.engine.settings import HistorySettings, ModelSettings
from susulan.errors import AnalysisError
from susulan.frame.data import Array, Frame
from susulan.frame.floors import edge_drifts
from susulan.units import G

_CHUNK_VALUES = 150_000  # polled numbers worked out at once


class Shaker:
    """A building under gravity, ready for its next event. A fork of the process is a copy of its damage."""

    def __init__(self, frame: Frame, settings: HistorySettings) -> None:
        assert settings.dt
        self.frame, self.settings, self.dt = frame, settings, settings.dt
        self.model = model = Model(frame, settings)
        self.probes = Probes(model)
        self.log = DamageLog(model, self.probes)
        modes = model.modes()
        add_damping = damping.add_modal if settings.damping_model == "modal" else damping.add_rayleigh
        self.energy = EnergyLog(frame, add_damping(model, modes, settings.damping))
        self.steps = 0  # of dt, since the sequence began
        self._at_rest = np.array(model.floor_state(ops.nodeDisp))
        standing = self.probes.poll()
        gravity = self.probes.read(standing[None])
        self._standing = gravity.story_forces
        self._chunk_steps = min(200, max(10, _CHUNK_VALUES // len(standing)))
        unit_moves = np.eye(len(self._at_rest)).reshape(len(self._at_rest), -1, 3)
        self._to_drifts = edge_drifts(frame, unit_moves).reshape(len(self._at_rest), -1)
        self._kept = self._kept_hinges()
        hinges, loops = self.probes.hinges, self._loops(gravity.hinges)
        self.start = Start(modes, hinges, self.log.damage, tuple(model.axial), self._kept, loops)
        model.solver.start("Transient", "Newmark", 0.5, 0.25)

    def event(self, ground: Array) -> Generator[Chunk | End, None, End]:
        """`ground` is (step, direction) in g at the analysis step, from the event's start to the end of its gap."""
        patterns = self._excite(ground)
        self.log.begin_event()
        self.probes.rebase()
        first, end, rows = self.steps, None, []
        while not end:
            if not self._advance((self.steps - first + 1) * self.dt):
                end = End("unconverged", f"No equilibrium was found after {self.steps * self.dt:.2f} s.")
            else:
                self.steps += 1
                state = np.array([self.model.floor_state(read) for read in (ops.nodeDisp, ops.nodeVel, ops.nodeAccel)])
                state[0] -= self._at_rest
                rows.append((self.steps, state, self.probes.poll()))
                end = self._collapse(state[0]) or (End() if self.steps - first == len(ground) - 1 else None)
            if rows and (end or len(rows) == self._chunk_steps):
                steps, states, polled = map(np.array, zip(*rows, strict=True))
                chunk, failure = self._chunk((steps * self.dt).round(9), ground[steps - first], states, polled)
                yield chunk
                end, rows = failure or end, []
        for pattern in patterns:
            ops.remove("loadPattern", pattern)
        end = End(
            end.status,
            end.reason,
            self._periods() if end.status == "completed" else end.periods,
            self.model.solver.retries,
        )
        yield end
        return end

    def _excite(self, ground: Array) -> list[int]:
        ops.setTime(0.0)
        patterns = []
        for direction, values in enumerate(ground.T, 1):
            if values.any():
                patterns.append(tag := next(self.model.tags))
                # A Path drops its last sample, so it gets one to spare.
                ops.timeSeries("Path", tag, "-dt", self.dt, "-values", *values.tolist(), 0.0, 0.0, "-factor", G)
                ops.pattern("UniformExcitation", tag, direction, "-accel", tag)
        return patterns

    def _advance(self, target: float) -> bool:
        moved = self.model.solver.advance(ops.analyze, lambda: target - ops.getTime(), target - ops.getTime())
        return moved and math.isfinite(sum(ops.nodeDisp(self.model.masters[-1])))

    def _collapse(self, moved: Array) -> End | None:
        drifts = np.abs(moved @ self._to_drifts)
        if drifts.max() < self.settings.collapse_drift:
            return None
        story, _, direction = np.unravel_index(drifts.argmax(), (len(self.frame.floors), 2, 2))
        return End(
            "collapsed",
            f"Story {story + 1} passed a drift of {100 * self.settings.collapse_drift:g} % "
            f"in {'XY'[direction]} at {self.steps * self.dt:.2f} s.",
        )

    def _chunk(self, times: Array, ground: Array, states: Array, polled: Array) -> tuple[Chunk, End | None]:
        readings, end = self.probes.read(polled), None
        if self.settings.shear_collapse and (failure := self.log.first_shear_failure(readings)):
            times, ground, states, polled = (rows[: failure[0] + 1] for rows in (times, ground, states, polled))
            readings = self.probes.read(polled)
            end = End("collapsed", f"{failure[1]} failed in shear at {times[-1]:.2f} s.")
        moved, velocity, acceleration = states.reshape(len(times), 3, -1, 3).transpose(1, 0, 2, 3)
        forces = readings.story_forces - self._standing
        chunk = Chunk(
            time=times,
            displacement=moved.copy(),
            shear=forces[..., :2],
            damage=self.log.update(times, readings),
            ground=ground,
            acceleration=acceleration[..., :2] / G + ground[:, None],
            energy=self.energy.update(np.full(len(times), self.dt), ground, moved, velocity, forces),
            loops=self._loops(readings.hinges),
        )
        return chunk, end

    def _loops(self, hinges: HingeReadings) -> Array:
        return np.concatenate([hinges.rotation[:, self._kept], hinges.moment[:, self._kept]], axis=-1).astype("f4")

    def _periods(self) -> tuple[float, float, float]:
        try:
            modes = self.model.modes(self.log.strut_stiffness())
        except AnalysisError:  # a tangent that is not positive has no period
            return (math.nan,) * 3
        x, y = (float(modes.periods[modes.dominant(d)]) if d in self.frame.directions else math.nan for d in "xy")
        return float(modes.periods[0]), x, y

    def _kept_hinges(self) -> np.ndarray:
        wanted, frame = self.settings.hinge_histories, self.frame
        names = [(frame.struts if hinge.masonry else frame.elements)[hinge.index].name for hinge in self.probes.hinges]
        return np.flatnonzero([wanted if isinstance(wanted, bool) else name in wanted for name in names])


def shake(frame: Frame, settings: HistorySettings, events: list[Array]) -> Iterator[Start | Chunk | End]:
    shaker = Shaker(frame, settings)
    yield shaker.start
    for ground in events:
        if (yield from shaker.event(ground)).status != "completed":
            return


def stand(frame: Frame, settings: ModelSettings) -> Iterator[Start]:
    """The building after gravity, and nothing more."""
    model = Model(frame, settings)
    probes = Probes(model)
    yield Start(model.modes(), probes.hinges, DamageLog(model, probes).damage, tuple(model.axial))
