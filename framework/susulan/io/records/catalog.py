"""The bundled motions, as listed in groundmotions/catalog.csv, and the bundled suite files."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

from susulan.base.bundled import folder
from susulan.io.records.reading import read_record
from susulan.motions.motion import Motion


@cache
def catalog() -> dict[str, dict[str, str]]:
    with (folder("groundmotions") / "catalog.csv").open(encoding="utf-8", newline="") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


@cache
def bundled_motion(name: str) -> Motion:
    # The source is kept relative, so that results do not hang on where Susulan is installed.
    files = (f"records/{catalog()[name][axis]}" for axis in "xy")
    x, y = (replace(read_record(folder("groundmotions") / file), source=f"groundmotions/{file}") for file in files)
    return Motion(x, y, name)


@cache
def bundled_suites() -> dict[str, Path]:
    return {path.stem: path for path in sorted((folder("groundmotions") / "suites").glob("*.toml"))}
