"""The words of the survey's form, and reading one that is filled in. Words come in pairs: English, then Indonesian."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from susulan.base.errors import InputError
from susulan.base.files import PathLike
from susulan.base.units import factor
from susulan.building.survey import CLASSES, Survey
from susulan.io.tables.cells import Cell, text_of
from susulan.io.tables.sheet import Row, Sheet, read_sheets
from susulan.io.tables.titles import plain, split_unit

LEGEND = "Classes", "Kelas"  # the sheet that only explains
COLUMNS = {
    "member": ("Member", "Elemen"),
    "kind": ("Kind", "Jenis"),
    "members": ("Class", "Kelas"),
    "cracks": ("Crack width (mm)", "Lebar retak (mm)"),
    "failures": ("Failure", "Kegagalan"),
    "repairs": ("Repair", "Perbaikan"),
    "remarks": ("Remarks", "Catatan"),
}
LINES = {
    "others": ("Class of all members left blank", "Kelas semua elemen yang dikosongkan"),
    "collapse": ("Has any part collapsed?", "Adakah bagian yang runtuh?"),
    "ground": ("Ground and neighbours", "Tanah dan bangunan sebelah"),
    "settlement": ("Settlement (m)", "Penurunan (m)"),
    "tilt": ("Tilt on its foundations (%)", "Kemiringan di atas fondasi (%)"),
    "periods x": ("Period in X (s)", "Periode arah X (s)"),
    "periods y": ("Period in Y (s)", "Periode arah Y (s)"),
    "periods_before x": ("Period in X before (s)", "Periode arah X sebelumnya (s)"),
    "periods_before y": ("Period in Y before (s)", "Periode arah Y sebelumnya (s)"),
    "hazards": ("Falling hazard", "Bahaya jatuhan"),
    "lean x": ("Story {} leans in X (mm)", "Tingkat {} miring arah X (mm)"),
    "lean y": ("Story {} leans in Y (mm)", "Tingkat {} miring arah Y (mm)"),
    "lean over": ("Story {}: measured over (m)", "Tingkat {}: diukur setinggi (m)"),
}
_CLASS_WORDS: dict[Any, tuple[str, ...]] = {name: (name, name, str(k)) for k, name in enumerate(CLASSES)}
_CLASS_WORDS["none"] = "none", "utuh", "0", "tidak ada", "tidak rusak"
CHOICES: dict[str, dict[Any, tuple[str, ...]]] = {
    "members": _CLASS_WORDS,
    "others": _CLASS_WORDS,
    "failures": {"flexure": ("flexure", "lentur"), "shear": ("shear", "geser"), "axial": ("axial", "aksial")},
    "repairs": {
        "epoxy": ("epoxy", "epoksi"),
        "jacket": ("jacket", "jaket"),
        "props": ("props", "penyangga"),
        "rebuilt": ("rebuilt", "dibangun ulang"),
    },
    "ground": {"safe": ("safe", "aman"), "unclear": ("unclear", "meragukan"), "dangerous": ("dangerous", "berbahaya")},
    "collapse": {False: ("no", "tidak", "false"), True: ("yes", "ya", "true")},
}
_NO_HAZARD = ("", "none", "no", "nil", "tidak", "tidakada", "nihil")


def read_survey(path: PathLike) -> Survey:
    form = _Form()
    for sheet in (sheet for sheet in read_sheets(path) if sheet.name not in LEGEND):
        form.read(sheet)
    if not form.places:
        raise InputError(f"{path}: nothing is filled in. Write the form with susulan survey, fill it in, and save it.")
    try:
        return form.survey()
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _named(title: str, known: Mapping[str, tuple[str, str]]) -> tuple[str, float] | None:
    """Our key for a title, and the factor from the unit that it states to the form's own."""
    words, unit = split_unit(re.sub(r"\b\d+\b", "{}", title))
    for key, (own, own_unit) in ((key, split_unit(one)) for key, both in known.items() for one in both):
        if plain(words) == plain(own):
            return key, 1.0 if unit in ("", own_unit) else factor(unit, own_unit)
    return None


class _Form:
    def __init__(self) -> None:
        self.tables: dict[str, dict[Any, Any]] = defaultdict(dict)
        self.single: dict[str, Any] = {"hazards": []}
        self.places: dict[tuple[str, Any], tuple[Sheet, int]] = {}

    def read(self, sheet: Sheet) -> None:
        columns: list[tuple[str, float] | None] = []
        for row in (row for row in sheet.rows if len(row.cells) > 1):
            cells = [text_of(cell) for cell in row.cells]
            try:
                titles, line = [_named(cell, COLUMNS) for cell in cells], _named(cells[0], LINES)
            except InputError as error:
                raise sheet.error(row.number, str(error)) from None
            if ("member", 1.0) in titles[:2] and len(list(filter(None, titles))) > 1:
                for cell in (cell for cell, title in zip(cells, titles, strict=True) if cell and not title):
                    known = ", ".join(both[0] for both in COLUMNS.values())
                    raise sheet.error(row.number, f"the title {cell!r:.40} is not one of the form's: {known}.")
                columns = titles
            elif line:
                self._line(sheet, row, *line)
            elif columns:
                self._member(sheet, row, columns)
            elif cells[1]:
                raise sheet.error(row.number, f"{cells[0]!r:.50} is no line of the form. Keep its words and titles.")

    def survey(self) -> Survey:
        x, y, over = (self.tables.pop(f"lean {part}", {}) for part in ("x", "y", "over"))
        for story in (story for story in x | y if not over.get(story, 0) > 0):
            raise InputError(f"story {story} leans, so give the height in m over which that was measured.")
        lean = {k: (x.get(k, 0.0) / 1000 / over[k], y.get(k, 0.0) / 1000 / over[k]) for k in sorted(x | y)}
        own: dict[str, Any] = self.single | self.tables | {"lean": lean, "tilt": abs(self.single.get("tilt", 0)) / 100}
        return Survey(**own)

    def _member(self, sheet: Sheet, row: Row, columns: list[tuple[str, float] | None]) -> None:
        if any(
            cell != "" and not title
            for cell, title in zip(row.cells, [*columns, *[None] * len(row.cells)], strict=False)
        ):
            raise sheet.error(row.number, "a value has no title above it. With decimal commas, save with semicolons.")
        cells = {title: cell for title, cell in zip(columns, row.cells, strict=False) if title and cell != ""}
        name = text_of(cells.get(("member", 1.0), ""))
        for (key, scale), cell in cells.items():
            if key in ("members", "cracks", "failures", "repairs") and cell != "-":
                if not name:
                    raise sheet.error(row.number, "the row names no member. Give its name, such as C:B1:1.")
                self._keep(key, name, _value(sheet, row, key, cell, scale), sheet, row)

    def _line(self, sheet: Sheet, row: Row, key: str, scale: float) -> None:
        if (cell := row.cells[1]) in ("", "-"):
            return
        if key == "hazards":
            self.single[key] += [] if plain(text_of(cell)) in _NO_HAZARD else [text_of(cell)]
            self.places[key, row.number] = sheet, row.number
        elif key.startswith("lean"):
            story = re.search(r"\d+", text_of(row.cells[0]))
            self._keep(key, int(story[0]) if story else 0, _value(sheet, row, key, cell, scale), sheet, row)
        else:
            table, _, axis = key.partition(" ")
            self._keep(table, axis or None, _value(sheet, row, key, cell, scale), sheet, row)

    def _keep(self, key: str, name: Any, value: Any, sheet: Sheet, row: Row) -> None:
        into, label = (self.single, key) if name is None else (self.tables[key], name)
        if into.setdefault(label, value) != value:
            first, number = self.places[key, name]
            raise sheet.error(row.number, f"this differs from what {first.place(number)} says of it. Keep one.")
        self.places[key, name] = sheet, row.number


def _value(sheet: Sheet, row: Row, key: str, cell: Cell, scale: float) -> Any:
    text = text_of(cell)
    if key in CHOICES:
        for value, words in CHOICES[key].items():
            if text.casefold() in (word.casefold() for word in words):
                return value
        listed = ", ".join(words[0] for words in CHOICES[key].values())
        raise sheet.error(row.number, f"{text!r:.40} is not one of {listed}. Choose one, or leave it blank.")
    number = sheet.number(text.rstrip("% ") if key == "tilt" and isinstance(cell, str) else cell, row.number)
    if math.isnan(number):
        raise sheet.error(row.number, f"{text!r:.40} is no number. Give one in the title's unit, or leave it blank.")
    return number * scale
