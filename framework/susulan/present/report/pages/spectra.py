"""The spectra of what was run, against the building's design spectrum."""

from dataclasses import replace

from susulan.building import Building
from susulan.language import tr
from susulan.motions import Motion
from susulan.present.figures.records import spectra
from susulan.present.report.pages.page import Picture, picture
from susulan.present.workbook.sources import has_spectrum


def spectra_picture(
    building: Building, motions: list[Motion], period: float, names: list[str] | None = None, of: str = ""
) -> list[Picture]:
    """Of one run's events, by their `names`; or of the mainshocks `of` a group of runs."""
    target = building.site.spectrum() if building.site and has_spectrum(building) else None
    if names:
        motions = [replace(motion, name=name) for motion, name in zip(motions, names, strict=True)]
    caption = tr("Spectra of the mainshocks as applied: {name}.", name=of) if of else tr("Spectra of the events.")
    drawn = spectra(motions, target=target, periods=[period])
    return [picture(f"{caption} {tr('The dotted line is the first period.')}", drawn)]
