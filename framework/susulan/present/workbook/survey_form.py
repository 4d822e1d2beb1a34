"""The form of a survey: a workbook that is filled in on a phone, or printed."""

import io
from pathlib import Path
from typing import Any

from susulan.base.errors import InputError
from susulan.base.files import PathLike, atomic_write, check_writable
from susulan.building import Building
from susulan.building.axes import squared
from susulan.building.building import as_building
from susulan.building.found import check_survey, items_of
from susulan.building.survey import CLASSES, Survey
from susulan.io.survey_file import CHOICES, COLUMNS, LEGEND, LINES
from susulan.language import LANGUAGES, current, either, language, message, tr

_WIDTHS = 44, 16, 8, 18, 12, 12, 16
_PICTURE_PIXELS, _ROW_PIXELS = 660, 20


def write_survey(
    building: Building | PathLike,
    path: PathLike,
    survey: Survey | None = None,
    *,
    lang: str = "en",
    overwrite: bool = False,
) -> Path:
    """Write the form for a survey of damage: a plan and a row for each member, story by story, and the classes.

    Args:
        building: A Building, or the name of its file.
        path: A name that ends in .xlsx.
        survey: To fill it in with. `Survey.load` reads it back.
        lang: "en", or "id" for Indonesian.
        overwrite: Whether to replace a file that is there.

    Returns:
        The path written.

    Raises:
        InputError: If the building is wrong, or `path` is taken.

    Example:
        su.write_survey(building, "survei.xlsx", lang="id")
    """
    from openpyxl import Workbook

    from susulan.present.figures.style import offscreen

    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the form is a workbook. End its name in .xlsx.")
    path, own, book = check_writable(path, overwrite), squared(as_building(building)), Workbook()
    check_survey(own, filled := survey or Survey())
    book.remove(book.active)
    with language(lang), offscreen():
        _general(_Sheet(book, tr("General"), own), filled)
        for story in own.stories:
            _story(_Sheet(book, tr("Story {story}", story=story.number), own), own, story.number, filled)
        _classes(_Sheet(book, either(LEGEND), own))
    with atomic_write(path, overwrite) as temporary:
        book.save(temporary)
    return path


class _Sheet:
    """One that prints on the width of A4. Text stays text, and never becomes a formula."""

    def __init__(self, book: Any, name: str, building: Building) -> None:
        self.page, self.count = book.create_sheet(name), 0
        self.page.page_setup.paperSize, self.page.page_setup.fitToHeight = 9, 0
        self.page.sheet_properties.pageSetUpPr.fitToPage = True
        self.page.sheet_view.showGridLines = False
        for letter, width in zip("ABCDEFG", _WIDTHS, strict=True):
            self.page.column_dimensions[letter].width = width
        self.row(f"{tr('Survey of damage')}: {building.name}. {name}", bold=True)

    def row(self, *values: Any, boxed: range = range(0), bold: bool = False) -> None:
        from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
        from openpyxl.styles import Alignment, Border, Font, Side

        self.count += 1
        for number, value in enumerate(values, 1):
            text = isinstance(value, str)
            cell = self.page.cell(self.count, number, ILLEGAL_CHARACTERS_RE.sub(" ", value) or None if text else value)
            cell.data_type, cell.font = "s" if text and value else cell.data_type, Font(bold=bold)
            if number in boxed:
                cell.border, cell.alignment = Border(*[Side("thin")] * 4), Alignment(wrap_text=bold, vertical="top")

    def choices(self, key: str, cells: str) -> None:
        from openpyxl.worksheet.datavalidation import DataValidation

        listed = ",".join(_word(key, value) for value in CHOICES[key])
        self.page.add_data_validation(DataValidation("list", f'"{listed}"', allow_blank=True, sqref=cells))

    def picture(self, figure: Any) -> None:
        from openpyxl.drawing.image import Image

        from susulan.present.figures.style import any_script

        with any_script():
            figure.savefig(png := io.BytesIO(), format="png", dpi=160)
        image = Image(png)
        image.width, image.height = _PICTURE_PIXELS, round(_PICTURE_PIXELS * image.height / image.width)
        self.page.add_image(image, f"A{self.count + 1}")
        for _ in range(image.height // _ROW_PIXELS + 1):
            self.count += 1
            self.page.row_dimensions[self.count].height = 0.75 * _ROW_PIXELS


def _word(key: str, value: Any) -> str:
    return "" if value is None else CHOICES[key][value][LANGUAGES.index(current())]


def _general(sheet: _Sheet, survey: Survey) -> None:
    sheet.row(tr("A member that is left blank counts as not seen, which is not the same as undamaged."))
    sheet.row()
    chosen = {"others": survey.others, "collapse": survey.collapse or None}
    chosen["ground"] = None if survey.ground == "safe" else survey.ground
    for key, value in chosen.items():
        hint = tr("Only if you saw them all.") if key == "others" else " / ".join(_word(key, k) for k in CHOICES[key])
        sheet.row(either(LINES[key]), _word(key, value), hint, boxed=range(2, 3))
        sheet.choices(key, f"B{sheet.count}")
    numbers = {"settlement": survey.settlement or None, "tilt": 100 * survey.tilt or None}
    numbers |= {
        f"{key} {axis}": getattr(survey, key).get(axis) for key in ("periods", "periods_before") for axis in "xy"
    }
    for key, number in numbers.items():
        hint = tr("From ambient vibration, if it was measured.") if key.startswith("periods") else ""
        sheet.row(either(LINES[key]), number, hint, boxed=range(2, 3))
    for hazard in (*survey.hazards, "", "", ""):
        sheet.row(either(LINES["hazards"]), hazard, *[""] * 5, boxed=range(2, 8))
        sheet.page.merge_cells(f"B{sheet.count}:G{sheet.count}")


def _story(sheet: _Sheet, building: Building, story: int, survey: Survey) -> None:
    from susulan.present.figures.style import blank_figure
    from susulan.present.figures.survey import survey_plan

    width, depth = (max(side, 3.0) for side in building._size)
    figure = blank_figure(7.0, min(5.5 * depth / width, 5.0) + 1.2)
    survey_plan(building, figure.add_subplot(), story=story)
    sheet.picture(figure)
    height = building.stories[story - 1].height
    leans = [round(1000 * height * ratio, 6) for ratio in survey.lean[story]] if story in survey.lean else [None] * 2
    for key, value in zip(("lean x", "lean y", "lean over"), (*leans, height), strict=True):
        hint = "" if key == "lean over" else tr("The top against the foot, with its sign.")
        sheet.row(either(LINES[key]).format(story), value, hint, boxed=range(2, 3))
    sheet.row()
    sheet.row(*map(either, COLUMNS.values()), boxed=range(1, 8), bold=True)
    first = sheet.count + 1
    sheet.page.print_title_rows = f"{sheet.count}:{sheet.count}"
    for name, kind, _ in (item for item in items_of(building) if item.story == story):
        level, failure, repair = (
            _word(key, getattr(survey, key).get(name)) for key in ("members", "failures", "repairs")
        )
        sheet.row(name, message(kind), level, survey.cracks.get(name), failure, repair, "", boxed=range(1, 8))
    for key, letter in (("members", "C"), ("failures", "E"), ("repairs", "F")):
        sheet.choices(key, f"{letter}{first}:{letter}{sheet.count}")


def _classes(sheet: _Sheet) -> None:
    from susulan.present.figures.survey import class_drawings

    sheet.picture(class_drawings())
    concrete = (
        tr("Hairline cracks, under 0.2 mm."),
        tr("Clear cracks, of 0.2 to 1 mm."),
        tr("Cracks of 1 to 2 mm, or local crushing of the cover."),
        tr("Cracks over 2 mm, or spalling that bares the bars."),
        tr("Bars have buckled or broken, or the core is crushed."),
    )
    masonry = (
        tr("A hairline gap along the frame."),
        tr("Light diagonal cracks."),
        tr("Wide cracks both ways."),
        tr("Crushed corners, or loose bricks."),
        tr("Fallen, in part or whole."),
    )
    for title, lines in ((tr("Columns, walls, beams and joints"), concrete), (tr("Masonry"), masonry)):
        sheet.row(title, bold=True)
        for name, line in zip(CLASSES[1:], lines, strict=True):
            sheet.row(f"{name}: {line}")
        sheet.row()
    sheet.row(tr("Load closes a column's cracks, so go by the signs too. Give each member its worst place."))
    sheet.row(tr("Failure: shear for diagonal cracks, and axial for a column that has shortened or is gone."))
    sheet.row(tr("C is a column, J the joint on top of it, B a beam, W a wall and I masonry."))
