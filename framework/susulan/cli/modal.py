from typing import Annotated

import typer

from susulan.analysis import modal as analysis
from susulan.cli.output import AsJson, BuildingName, show_json, show_table


def modal(
    building: BuildingName,
    model: Annotated[str, typer.Option(help="elastic, hinge or fiber.")] = "elastic",
    as_json: AsJson = False,
) -> None:
    """Print the periods and mass ratios of a building."""
    result = analysis.modal(building, model)
    if as_json:
        show_json({"building": result.building.name, "modes": result.table, "floors": result.floors})
        return
    table = result.table.filter(regex="mode|period|mass|sum")
    formats = dict.fromkeys(table.columns[1:], ".3f")
    show_table(table, f"{result.building.name}: periods (s) and mass ratios", formats)
    show_table(result.floors, "Floors (m, t, t m2)")
