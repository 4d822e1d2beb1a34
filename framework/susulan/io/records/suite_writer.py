"""Writing motions as a suite file, with their records in a folder beside it, so that the two can be moved together."""

import re
from collections.abc import Iterable
from pathlib import Path

import tomli_w

from susulan.base.errors import InputError
from susulan.base.files import PathLike, atomic_write, check_all_writable, check_writable
from susulan.motions.motion import Motion
from susulan.motions.sequence import Sequence


def check_suite_name(path: PathLike, overwrite: bool) -> Path:
    path = check_writable(path, True)
    check_all_writable([path, *sorted(path.with_name(f"{path.stem}-records").glob("*.AT2")) * path.exists()], overwrite)
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: a suite file's name ends in .toml.")
    return path


def write_suite(motions: Iterable[Motion], path: PathLike, overwrite: bool) -> None:
    """The records are written unscaled, and each factor in the suite."""
    path, entries = check_suite_name(path, overwrite), []
    for number, motion in enumerate(motions, 1):
        stem = f"{number}_" + re.sub(r"[^\w-]+", "-", motion.label)[:40].strip("-")
        target = path.with_name(f"{path.stem}-records") / f"{stem}.AT2"
        files = Sequence([motion.scaled(1 / motion.scale)], 0, motion.label).export(target, overwrite=overwrite)
        places = {axis: f"{file.parent.name}/{file.name}" for axis, file in zip(motion.components, files, strict=True)}
        entries.append({"name": motion.label, **places, "scale": float(f"{motion.scale:.6g}")})
    with atomic_write(path, overwrite) as temporary:
        temporary.write_text(tomli_w.dumps({"motions": entries}), encoding="utf-8")
