"""Where the bundled buildings, ground motions and studies lie, installed or in a checkout."""

from pathlib import Path
from typing import Literal


def folder(kind: Literal["buildings", "groundmotions", "studies"]) -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_data" / kind
    return installed if installed.is_dir() else package.parents[1] / kind
