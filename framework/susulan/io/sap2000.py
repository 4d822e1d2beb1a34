"""Telling a SAP2000 text model, which is not read, from the files that are."""

import re

from susulan.base.errors import InputError

SUFFIXES = (".s2k", ".$2k")
# Since version 8 it is tables of Key=Value; before, a SYSTEM block with a line of DOF=.
_SIGNS = re.compile(
    r'ProgramName\s*=\s*"?SAP2000|^\s*Joint=\S+\s+CoordSys=|^SYSTEM\s+DOF=', re.IGNORECASE | re.MULTILINE
)


def refuse_sap2000(path: object, text: str) -> None:
    if _SIGNS.search(text[:200_000]) or (str(path).lower().endswith(SUFFIXES) and re.search(r"\w=\S", text[:200_000])):
        raise InputError(
            f"{path}: this is a SAP2000 model (.s2k), and those are not read; only ETABS's .e2k and .$et are. Write "
            "the building file with `susulan new`. To compare results, export SAP2000's tables to Excel."
        )
