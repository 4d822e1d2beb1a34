"""What the struts of masonry, and braces, add to the shear at the ends of columns."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from susulan.components.members.member import MemberComponent
from susulan.frame import Link
from susulan.sections.deterioration import mean_shear_strength


def masonry_push(members: Sequence[MemberComponent]) -> tuple[tuple[Link, ...], list[dict[str, Any]]]:
    """The struts to watch, and for each member the constants that `Weakening` reads."""
    frame, by_column = members[0].frame, defaultdict(list)
    borne = [
        pair for pair in frame.borne if frame.modeling.shear_failure and (frame.modeling.masonry_shear or pair[0].pulls)
    ]
    numbers = {link: k for k, link in enumerate(dict.fromkeys(bearing.link for bearing, _ in borne))}
    for bearing, column in borne:
        by_column[column].append(bearing)
    tables = []
    for member in members:
        rows = []
        for link, _, length, share, pulls, _ in by_column[member.index]:
            along = np.abs(frame.axes[member.index, 1:] @ link.direction[:3])
            axis = int(along.argmax())
            strength = mean_shear_strength(member.element.profile, member.axial, length / 2, axis, 0.0)
            for sign in (1, -1) if pulls else (1,):
                rows.append([numbers[link], axis, sign * share * float(along[axis]), length, strength])
        tables.append({"bearings": rows})
    return tuple(numbers), tables
