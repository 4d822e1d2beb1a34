"""Sets of bays, members and stories, in as few words as a building file allows."""

from collections.abc import Collection, Iterable
from itertools import groupby, product

from susulan.building.grid import Point, point_name
from susulan.exchange.e2k.skeleton import Slot


def name_places(wanted: Collection[Slot], existing: Collection[Slot]) -> list[str]:
    """Rectangles of grid points that hold every wanted slot and no other that exists."""
    if not wanted:
        return []
    others = {slot for slot in existing if slot not in wanted}
    last = tuple(max(slot[1][axis] for slot in existing) for axis in (0, 1))
    left, names = set(wanted), []
    for seed in sorted(wanted):
        if seed not in left:
            continue
        low, high = seed
        for step in ((1, 0), (0, 1)):
            while all((wider := (high[0] + step[0], high[1] + step[1]))[axis] <= last[axis] for axis in (0, 1)):
                if any(slot in others for slot in _inside(low, wider, step)):
                    break
                high = wider
        held = [slot for slot in _inside(low, high) if slot in wanted]
        high = max(slot[1][0] for slot in held), max(slot[1][1] for slot in held)
        left.difference_update(held)
        names.append(point_name(low) if low == high else f"{point_name(low)}-{point_name(high)}")
    return names


def _inside(low: Point, high: Point, step: tuple[int, int] = (0, 0)) -> Iterable[Slot]:
    """Every column, beam and bay that a rectangle could hold, or only those that its last `step` added."""
    ranges = [range(high[axis] if step[axis] else low[axis], high[axis] + 1) for axis in (0, 1)]
    for i, j, di, dj in product(*ranges, (0, 1), (0, 1)):
        if i - di >= low[0] and j - dj >= low[1]:
            yield (i - di, j - dj), (i, j)


def name_stories(numbers: Iterable[int]) -> int | str:
    """As in 2 or "1-3, 5"."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    text = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return int(text) if text.isdigit() else text
