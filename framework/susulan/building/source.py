"""The text of a building file: parsing it, and saying where in it a mistake lies."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from pydantic import ValidationError

from susulan.base.errors import InputError, suggest, warn
from susulan.building.fields import Table, UnknownKeyError
from susulan.building.schema import FORMAT_VERSION
from susulan.building.variants import appended
from susulan.notes import Note

Place = tuple[str | int, ...]

_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\]|\\.)*"|'[^']*'|#.*""")
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u200b": None})
_MOST_MISTAKES = 5
_EXPECTED = {
    "tuple_type": "expected a list, in square brackets (for a table, write its title in double ones).",
    "model_type": "expected a table of keys.",
    "dict_type": "expected a table of keys.",
    "string_type": "expected text in quotes.",
    "bool_type": "expected true or false, without quotes.",
    "int_type": "expected a whole number, without quotes or a decimal point.",
    "too_short": "the list is empty. Add at least one entry.",
}

_Table = TypeVar("_Table", bound=Table)


class PlacedError(InputError):
    """A mistake whose message already names the file and the place."""


@dataclass(frozen=True)
class Source:
    label: str
    text: str
    inherited: Mapping[str, int] = field(default_factory=dict)  # entries of each list that a parent file gave

    def after(self, parent: Mapping[str, Any]) -> "Source":
        return replace(self, inherited={key: len(parent.get(key, ())) for key in appended()})

    def error(self, place: Place, message: str) -> PlacedError:
        return PlacedError(f"{self._where(place)}: {message}")

    def warn(self, place: Place, note: Note) -> None:
        warn(Note("in_building_file", place=self._where(place), note=note))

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
        if isinstance(version, int) and not 1 <= version <= FORMAT_VERSION:
            cure = "Upgrade Susulan." if version > FORMAT_VERSION else "Remove the line."
            raise self.error(("format_version",), f"this Susulan reads version {FORMAT_VERSION}, not {version}. {cure}")
        return data

    def validate(self, data: dict[str, Any], table: type[_Table]) -> _Table:
        try:
            return table.model_validate(data)
        except ValidationError as error:
            raise PlacedError("\n".join(self._mistakes(error.errors()[:1000], data)[:_MOST_MISTAKES])) from None

    def _mistakes(self, problems: list[Any], data: dict[str, Any]) -> list[str]:
        """One message for each thing that the user wrote wrongly. Pydantic may report it several times."""
        above_problems = {problem["loc"][:n] for problem in problems for n in range(len(problem["loc"]))}
        lines, messages = self._lines(), dict[object, str]()
        for problem in problems:
            if problem["type"] == "too_short" and problem["loc"] in above_problems:
                continue  # the list is short only because its wrong entries were not counted
            place, message = _explain(problem, data)
            # [stories.all] puts one wrong value into every story.
            keys = tuple(part for part in place if isinstance(part, str))
            messages.setdefault((keys, message, lines.get(place)), f"{self._where(place, lines)}: {message}")
        return list(messages.values())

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

    def _where(self, place: Place, lines: Mapping[Place, int] | None = None) -> str:
        if place[1:] and isinstance(place[1], int) and (count := self.inherited.get(str(place[0]), 0)):
            if place[1] < count:
                return Note("place_in_parent", file=self.label, table=place[0])
            place = (place[0], place[1] - count, *place[2:])
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place)[1:]
        lines = self._lines() if lines is None else lines
        line = next((lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in lines), None)
        if line:
            return Note("place_of_key", file=self.label, line=line, key=key)
        return f"{self.label}, {key}" if key else self.label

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


def _explain(problem: Any, data: dict[str, Any]) -> tuple[Place, str]:
    """One of pydantic's problems as a place in the file, and our own words for it."""
    kind, context = problem["type"], problem.get("ctx", {})
    if kind == "missing":
        if isinstance(problem["loc"][-1], int):
            return problem["loc"][:-1], "the list is too short. Add the missing value."
        return problem["loc"], "this key is missing. Add it."
    place = _as_written(problem["loc"], data)
    if isinstance(cause := context.get("error"), UnknownKeyError):
        return (*place, cause.key), str(cause)
    if cause:
        return place, str(cause)
    if kind == "literal_error":
        choices = [choice.strip("' ") for choice in re.split(", | or ", context["expected"])]
        return place, f"{problem['input']!r} is not a choice here. {suggest(str(problem['input']), choices)}"
    if kind == "too_long":
        return place, f"the list is over the limit of {context['max_length']} values."
    return place, _EXPECTED.get(kind, problem["msg"].lower().replace("input should", "it must") + ".")


def _as_written(place: Place, data: Any) -> Place:
    """As much of a place as the file has. `stiffness = 0.5` stands for three keys that the user never typed."""
    for depth, part in enumerate(place):
        parts = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
        if part not in parts:
            return place[:depth]
        data = data[part]
    return place


def _keys(dotted: str) -> Place:
    return tuple(part.strip(" \t\"'") for part in dotted.split("."))
