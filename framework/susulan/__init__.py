"""Susulan: what a mainshock and its aftershocks do to a reinforced-concrete building.

`__init__.pyi` lists the interface. Each name is imported on first use, so that commands and workers start quickly.
"""

import lazy_loader

from susulan._version import __version__ as __version__
from susulan.base.errors import warn as _warn
from susulan.base.platforms import why_no_opensees as _why_no_opensees

if _note := _why_no_opensees():
    _warn(_note)

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
