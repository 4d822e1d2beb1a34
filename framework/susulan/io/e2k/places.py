"""Sets of points, beams and stories, in as few words as a building file allows."""

from collections.abc import Collection, Iterable
from itertools import groupby, product

from susulan.building.grid import point_name
from susulan.building.plan import Line, Plan, main_axis
from susulan.io.e2k.points import Points


def name_points(points: Points, wanted: Collection[Plan]) -> list[str]:
    """Grid points as rectangles, such as "A1-C3", and then the others."""
    xs, ys = ({line: k for k, line in enumerate(lines)} for lines in (points.grid.x, points.grid.y))
    left, names = {(xs[x], ys[y]) for x, y in wanted if x in xs and y in ys}, []
    while left:
        i, j = last_i, last_j = min(left)
        while (last_i, last_j + 1) in left:
            last_j += 1
        while all((last_i + 1, k) in left for k in range(j, last_j + 1)):
            last_i += 1
        left -= set(product(range(i, last_i + 1), range(j, last_j + 1)))
        names.append("-".join(dict.fromkeys(map(point_name, ((i, j), (last_i, last_j))))))
    return names + [points.name(point) for point in sorted(wanted) if point[0] not in xs or point[1] not in ys]


def name_lines(points: Points, lines: Collection[Line], chained: bool = True) -> list[str]:
    """Those that follow one another one way as a chain, such as "A1-B1-C1"."""
    chains: list[list[Plan]] = []
    ending: dict[tuple[int, Plan], list[Plan]] = {}
    for line in sorted(lines, key=lambda line: (main_axis(line), line[0][main_axis(line)], line)):
        chain = ending.pop((main_axis(line), line[0]), None) if chained else None
        if chain is None:
            chains.append(chain := [line[0]])
        chain.append(line[1])
        ending[main_axis(line), line[1]] = chain
    return ["-".join(map(points.name, chain)) for chain in chains]


def name_stories(numbers: Iterable[int]) -> int | str:
    """As in 2 or "1-3, 5"."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    text = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return int(text) if text.isdigit() else text
