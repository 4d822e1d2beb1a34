"""OpenSeesPy, imported so that it works without a system BLAS. Only a worker process imports this."""

import ctypes
import importlib.util
import platform
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from susulan.base.errors import AnalysisError
from susulan.base.platforms import why_no_opensees


def _preload_bundled_blas() -> None:
    """The LAPACK in OpenSeesPy 3.7 cannot find the BLAS that lies beside it."""
    package = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
    if package and package.origin:
        for name in ("libquadmath", "libgfortran", "libblas"):
            for library in (Path(package.origin).parent / "lib").glob(f"{name}.so*"):
                with suppress(OSError):
                    ctypes.CDLL(str(library))


def _load() -> Any:
    if note := why_no_opensees():
        raise AnalysisError(note)
    _preload_bundled_blas()
    try:
        import openseespy.opensees as module
    except (ImportError, RuntimeError, OSError) as error:
        raise AnalysisError(
            f"OpenSeesPy could not be imported by Python {platform.python_version()} ({error}). "
            "Install Susulan again in a fresh environment, as its README says."
        ) from None
    return module


ops = _load()
