"""The periods in the analysis log of ETABS or SAP2000, which is often all that is left of a model's results."""

import re

from susulan.base.errors import InputError

_MODE = re.compile(r"Found\s+mode\s+(\d+)\s+of\s+\d+.*?\b(?:T|Period)\s*=\s*(\d*[.,]?\d+(?:E[-+]?\d+)?)", re.IGNORECASE)
_CASE = re.compile(r"\s*CASE\s*:\s*(.+)", re.IGNORECASE)
_BANNER = re.compile(r"A\s+N\s+A\s+L\s+Y\s+S\s+I\s+S")

Mode = tuple[int, str, int, float]  # the line, the case, the mode's number and its period in s


def is_log(text: str) -> bool:
    return bool(_BANNER.search(text[:20_000]) or any(_MODE.search(line[:200]) for line in text[:20_000].split("\n")))


def read_modes(file: str, text: str) -> list[Mode]:
    """Each run is added to the end of the log, so the last solution of each modal case is the one that counts."""
    cases: dict[str, list[Mode]] = {}
    case, modes = "Modal", list[Mode]()
    for number, line in enumerate(text.split("\n"), 1):
        if named := _CASE.match(line):
            case, modes = named[1].strip(), []
        elif found := _MODE.search(line[:200]):
            if modes and int(found[1]) <= modes[-1][2]:
                modes = []
            if number == text.count("\n") + 1 and len(re.split("[.,]", found[2])[-1]) < 4:
                raise InputError(f"{file}, line {number}: the log is cut short inside a period. Copy it again.")
            modes.append((number, case, int(found[1]), float(found[2].replace(",", "."))))
            cases[case] = modes
    if not cases:
        raise InputError(
            f'{file}: this is an analysis log, but no line of it says "Found mode". Run a modal case of the Eigen '
            "kind, or export the table Modal Participating Mass Ratios."
        )
    return [mode for modes in cases.values() for mode in _by_period(modes)]


def _by_period(modes: list[Mode]) -> list[Mode]:
    """The log numbers modes as they are found. Tables number them from the longest period."""
    ordered = sorted(modes, key=lambda mode: -mode[3])
    return [(line, case, found[2], period) for (line, case, _, period), found in zip(ordered, modes, strict=True)]
