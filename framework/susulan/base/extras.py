"""Libraries that only some users need, and so are installed as extras."""

import importlib
from typing import Any

from susulan.base.errors import InputError


def require(module: str, extra: str, purpose: str) -> Any:
    """The module, or an error that says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        cure = f'Install it with: pip install "susulan[{extra}]"'
        raise InputError(f"{purpose} needs the library {module}. {cure}") from None
