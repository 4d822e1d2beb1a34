"""The text of a building file: parsing it, and saying where in it a mistake lies."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from susulan.building.fields import UnknownKeyError
from susulan.building.schema import FORMAT_VERSION, BuildingFile
from susulan.building.variants import APPENDED
from susulan.errors import InputError, suggest, warn

Place = tuple[str | int, ...]

_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\]|\\.)*"|'[^']*'|#.*""")
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u200b": None})
_EXPECTED = {
    "missing": "this key is missing. Add it.",
    "tuple_type": "expected a list, in square brackets (for a table, write its title in double ones).",
    "model_type": "expected a table of keys.",
    "dict_type": "expected a table of keys.",
    "string_type": "expected text in quotes.",
    "bool_type": "expected true or false, without quotes.",
    "int_type": "expected a whole number.",
}


class PlacedError(InputError):
    """A mistake whose message already names the file and the place."""


@dataclass(frozen=True)
class Source:
    label: str
    text: str
    inherited: Mapping[str, int] = field(default_factory=dict)  # entries of each list that a parent file gave

    def after(self, parent: Mapping[str, Any]) -> "Source":
        return replace(self, inherited={key: len(parent.get(key, ())) for key in APPENDED})

    def error(self, place: Place, message: str) -> PlacedError:
        return PlacedError(f"{self._where(place)}: {message}")

    def warn(self, place: Place, message: str) -> None:
        warn(f"{self._where(place)}: {message}")

    @contextmanager
    def at(self, *place: str | int) -> Iterator[None]:
        """Add the file and the place to any InputError raised inside."""
        try:
            yield
        except PlacedError:
            raise
        except InputError as error:
            raise self.error(place, str(error)) from None

    def parse(self) -> dict[str, Any]:
        try:
            data = tomllib.loads(self.text.translate(_TYPOGRAPHY))
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_error(str(error)) from None
        except (RecursionError, ValueError):
            raise PlacedError(f"{self.label}: this is not a building file. Is it the right one?") from None
        if not data:
            raise PlacedError(f"{self.label}: the file is empty. `susulan new` writes a starter file.")
        self._refuse_decimal_commas()
        version = data.get("format_version", FORMAT_VERSION)
        if isinstance(version, int) and version != FORMAT_VERSION:
            raise self.error(
                ("format_version",), f"this Susulan reads version {FORMAT_VERSION}, not {version!r}. Upgrade Susulan."
            )
        return data

    def validate(self, data: dict[str, Any]) -> BuildingFile:
        try:
            return BuildingFile.model_validate(data)
        except ValidationError as error:
            problems = dict.fromkeys(str(self._explain(problem)) for problem in error.errors()[:5])
            raise PlacedError("\n".join(problems)) from None

    def _explain(self, problem: Any) -> PlacedError:
        place, context = problem["loc"], problem.get("ctx", {})
        if isinstance(cause := context.get("error"), UnknownKeyError):
            return self.error((*place, cause.key), str(cause))
        if cause:
            return self.error(place, str(cause))
        if problem["type"] == "literal_error":
            choices = [choice.strip("' ") for choice in re.split(", | or ", context["expected"])]
            given = problem["input"]
            return self.error(place, f"{given!r} is not a choice here. {suggest(str(given), choices)}")
        if problem["type"] == "missing" and isinstance(place[-1], int):
            return self.error(place[:-1], "the list is too short. Add the missing value.")
        if problem["type"] == "too_long":
            return self.error(place, f"the list is over the limit of {context['max_length']} values.")
        return self.error(place, _EXPECTED.get(problem["type"], problem["msg"].lower() + "."))

    def _syntax_error(self, message: str) -> PlacedError:
        match = re.search(r"\s*\(at line (\d+).*", message)
        if not match:
            return PlacedError(f"{self.label}: not valid TOML: {message}. Close every quote and bracket.")
        line = self.text.split("\n")[int(match[1]) - 1]
        cure = "Correct that line."
        if re.search("[\u201c\u201d\u2018\u2019]", line):
            cure = 'Replace the curly quotes with straight ones (").'
        elif line.startswith("```"):
            cure = "Delete the ``` lines that were copied with the example."
        elif re.search(r"=\s*\d+,\d", line):
            cure = "Write decimals with a point, not a comma."
        elif re.search(r"=\s*[\w.+-]*[A-Za-z]|=\s*[\d.]+\s+[A-Za-z]", line):
            cure = "Put text, bar notation and numbers with a unit in quotes; true and false are lower case."
        elif "\\" in line:
            cure = "Write paths with forward slashes."
        elif re.search("overwrite|twice", message):
            cure = "This key or table is given twice; keep one."
        return PlacedError(
            f"{self.label}, line {match[1]}: not valid TOML ({message[: match.start()].lower()}) "
            f"in {line.strip()[:60]!r}. {cure}"
        )

    def _refuse_decimal_commas(self) -> None:
        """[4,5, 4,5] is valid TOML for four bays, and never what its writer meant."""
        for number, line in enumerate(self.text.split("\n"), 1):
            for values in re.findall(r"\[([\d\s.,]*)\]", _STRING_OR_COMMENT.sub("", line)):
                if re.search(r"(?<![\d.])\d+,\d+(?![\d.])", values) and re.search(r"\d\s*,\s+\d", values):
                    raise PlacedError(
                        f"{self.label}, line {number}: [{values}] seems to have decimal commas. "
                        "Write decimals with a point, and a space after each comma between values."
                    )

    def _where(self, place: Place) -> str:
        if place[1:] and isinstance(place[1], int) and (count := self.inherited.get(str(place[0]), 0)):
            if place[1] < count:
                return f"{self.label}, in the {place[0]} of the file that it extends"
            place = (place[0], place[1] - count, *place[2:])
        path = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place)
        lines = self._lines()
        line = next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)
        return self.label + (f", line {line}" if line else "") + (f", {path[1:]}" if path else "")

    def _lines(self) -> dict[Place, int]:
        lines: dict[Place, int] = {}
        counts: dict[Place, int] = {}
        table: Place = ()
        for number, line in enumerate(self.text.split("\n"), 1):
            if title := re.match(r"\s*(\[\[?)\s*([A-Za-z][^\]]*)\]", line):
                table = _keys(title[2])
                if title[1] == "[[":
                    counts[table] = counts.get(table, -1) + 1
                    table = (*table, counts[table])
                lines.setdefault(table, number)
            elif key := re.match(r"\s*([^=#\[]+)=", line):
                lines.setdefault(table + _keys(key[1]), number)
        return lines


def _keys(dotted: str) -> Place:
    return tuple(part.strip(" \t\"'") for part in dotted.split("."))
