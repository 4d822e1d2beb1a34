"""What static and response-spectrum analysis share: arguments, load cases, accidental torsion and tables."""

import numpy as np
import pandas as pd

from susulan.base.arguments import check_range
from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.codes.sni1726_2019.forces import torsion_amplification
from susulan.frame.data import Frame
from susulan.linear import Structure
from susulan.linear.effects import MEMBER_FORCES, Effects, effects_of, plan_sizes, torsion_ratio


def axes_of(frame: Frame, direction: str | None) -> list[int]:
    """0 for X and 1 for Y; without a direction, all that the building has."""
    if direction is None:
        return ["xy".index(own) for own in frame.directions]
    name = str(direction).strip().lower()
    if name not in ("x", "y"):
        raise InputError(f'direction is "x" or "y", not {direction!r:.40}. Negative forces push the other way.')
    if name not in frame.directions:
        raise InputError(f'{frame.name} is a plane frame. Use direction="{frame.directions[0]}".')
    return ["xy".index(name)]


def eccentricity_of(frame: Frame, value: object) -> float:
    share = check_range("eccentricity", value, -0.5, 0.5, "It is a share of the plan's width, so 5 % is 0.05.")
    if share and not frame.moves[2]:
        raise InputError(f"{frame.name} is a plane frame, whose floors cannot turn. Leave out the eccentricity.")
    return share


def point_of(frame: Frame, at: object) -> Array | None:
    if at is None:
        return None
    if not isinstance(at, list | tuple | np.ndarray) or len(at) != 2:
        raise InputError(f"at is a point of the plan, (x, y) in m from A1, not {at!r:.40}.")
    low, high = frame.positions.min(axis=0), frame.positions.max(axis=0)
    return np.array([check_range(f"at[{k}]", at[k], low[k] - 5, high[k] + 5, "It is in m from A1.") for k in (0, 1)])


def along(forces: Array, axis: int) -> Array:
    """Floor forces along X or Y, or torques for axis 2, as one case of (floor, 3)."""
    return np.outer(forces, np.eye(3)[axis])


def under(structure: Structure, loads: Array, at: Array | None = None) -> Effects:
    return effects_of(structure, loads[None], at)[0]


def eccentric_torques(frame: Frame, forces: Array, axis: int, eccentricity: float) -> Array:
    """The torques that move the forces across their direction, toward +Y or +X, by a share of each floor's width."""
    return along(forces * eccentricity * plan_sizes(frame)[:, 1 - axis] * (1 if axis else -1), 2)


def accidental_torsion(structure: Structure, forces: Array, axis: int, eccentricity: float) -> tuple[Array, Array]:
    """The torsion ratio of each story's drifts and the Ax of each floor, with the forces moved to the worse side."""
    lateral, torques = along(forces, axis), eccentric_torques(structure.frame, forces, axis, eccentricity)
    both = effects_of(structure, np.array([lateral + torques, lateral - torques]))
    ratio = torsion_ratio(both.drift, axis).max(axis=0)
    return ratio, torsion_amplification(torsion_ratio(both.displacement, axis).max(axis=0))


def share(part: Array, whole: Array) -> Array:
    """NaN where the whole is zero."""
    return np.asarray(np.divide(part, whole, out=np.full(np.shape(part), np.nan), where=whole != 0))


def story_table(frame: Frame, effects: Effects, axis: int) -> pd.DataFrame:
    heights, drift = np.array([floor.height for floor in frame.floors]), effects.drift[:, 0, axis]
    return pd.DataFrame(
        {
            "direction": "xy"[axis],
            "story": np.arange(1, len(heights) + 1),
            "height": heights,
            "force": effects.force[:, axis],
            "shear": effects.shear[:, axis],
            "overturning": effects.overturning[:, axis],
            "displacement": effects.displacement[:, 0, axis],
            "drift": drift,
            "drift_ratio": drift / heights,
            "corner_drift_ratio": np.abs(effects.drift[:, 1:, axis]).max(axis=1) / heights,
            "stiffness": share(effects.shear[:, axis], drift),
            "column_shear": effects.column_shear[:, axis],
            "wall_shear": effects.wall_shear[:, axis],
            "cross_shear": effects.shear[:, 1 - axis],
            "cross_displacement": effects.displacement[:, 0, 1 - axis],
            "torque": effects.shear[:, 2],
            "rotation": effects.rotation,
        }
    )


def member_ends(frame: Frame) -> pd.DataFrame:
    """A row for each end of each member, indexed by its place in an (element, end) array once that is flattened."""
    rows = [(element.name, element.kind, element.story, end) for element in frame.elements for end in "ij"]
    ends = pd.DataFrame(rows, columns=["member", "kind", "story", "end"])
    return ends[ends["kind"] != "link"]


def member_table(frame: Frame, forces: dict[int, Array]) -> pd.DataFrame:
    """From the (element, end, 6) forces of the case along each axis."""
    ends = member_ends(frame)
    tables = [ends.join(pd.DataFrame(own.reshape(-1, 6) + 0.0, columns=MEMBER_FORCES)) for own in forces.values()]
    stacked = pd.concat(tables, keys=["xy"[axis] for axis in forces], names=["direction", None])
    return stacked.reset_index("direction").reset_index(drop=True)
