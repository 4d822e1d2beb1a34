"""The computers and Pythons that OpenSeesPy has a binary for. pyproject.toml installs it on the same ones."""

import platform
import sys
from importlib import metadata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from susulan.notes import Note

_BINARIES = {"linux": "openseespylinux", "win32": "openseespywin", "darwin": "openseespymac"}


def obstacle(system: str, machine: str, python: tuple[int, int]) -> str:
    """The code of the note that says why OpenSees cannot run there, or nothing. `system` is as in `sys.platform`."""
    intel = machine.lower() in ("x86_64", "amd64")
    if system == "win32":  # its binary is linked against python312.dll
        return "" if intel and python == (3, 12) else "no_opensees_windows"
    if system == "darwin":  # the last binary for Intel, 3.4, lacks elements that the models use
        return "no_opensees_intel_mac" if intel else ""
    return "" if system == "linux" and intel else "no_opensees"


def why_no_opensees() -> "Note | None":
    """A note that says why OpenSees cannot run here, and what to do; or nothing."""
    # Windows names the processor, not the build of Python, and takes its time over it.
    machine = ("AMD64" if "AMD64" in sys.version else "not x64") if sys.platform == "win32" else platform.machine()
    if not (code := obstacle(sys.platform, machine, sys.version_info[:2])):
        return None
    from susulan.notes import Note

    here = f"Python {platform.python_version()}, {sys.platform}, {machine}"
    return Note("only_linear_analyses", why=Note(code, here=here))


def opensees_version() -> str:
    """That of the binary which does the work. The `openseespy` package only imports it, and may have another."""
    try:
        return metadata.version(_BINARIES.get(sys.platform, "openseespy"))
    except metadata.PackageNotFoundError:
        return "unknown"
