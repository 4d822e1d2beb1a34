"""Numbers as people and programs spell them, and what sets them apart on a line."""

import re
from collections.abc import Iterable

import numpy as np

Cell = str | float  # "" if empty
MISSING = re.compile(r"[-+]?(nan|inf(inity)?|1\.#\w+|n/?a|null|none|#[A-Z/0]+[!?]?|\*+)", re.IGNORECASE)
EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # near two, or near two thousand?
_EXPONENT = r"(?:[eE][-+]?\d{1,3})?"
_PLAIN = re.compile(rf"[-+]?(?:\d{{1,30}}+(?:[.,]\d{{0,40}}+)?|[.,]\d{{1,40}}+){_EXPONENT}", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3}){0,9}(?:(?!\1)[.,]\d{1,40})?", re.ASCII)
_SURE = {  # numbers that can have only this decimal mark
    mark: re.compile(
        rf"^(?![-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$)[-+]?"
        rf"(?:[\d{other}]*[{mark}]\d*{_EXPONENT}|\d{{1,3}}(?:[{other}]\d{{3}}){{2,}})$",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}
_BRACKETS = r"(?:\s*(?:\([^)]*\)|\[[^]]*\]))"


def digits(cell: str) -> str:
    """A number with nothing but its sign, digits, marks and exponent; "" for anything else."""
    if _PLAIN.fullmatch(cell):
        return cell
    if len(cell) > 80:
        return ""
    text = re.sub(r"^\((.+)\)$|^(.+)-$", r"-\1\2", cell)  # as accountants write a negative
    text = re.sub(r"(\.\d+)(-\d{3})$", r"\1E\2", text.upper().replace("D", "E"))  # Fortran drops the E of E-100
    return re.sub("[' ]", "", text) if _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text) else ""


def looks_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_PLAIN.fullmatch(cell) or digits(cell))


def is_value(cell: Cell) -> bool:
    """A number, or one in per cent."""
    return looks_numeric(cell) or (str(cell).endswith("%") and bool(digits(str(cell).rstrip("% "))))


def text_of(cell: Cell) -> str:
    """A whole number is a label too, which pandas writes as 2.0."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", cell) if isinstance(cell, str) else f"{cell:.12g}"


def decimal_marks(numbers: Iterable[str]) -> set[str]:
    """Those of the numbers that can be read in only one way."""
    text = "\n".join(numbers)
    return {mark for mark, pattern in _SURE.items() if ("." in text or "," in text) and pattern.search(text)}


def to_float(number: str, mark: str) -> float:
    """`mark` is the decimal mark, if the number itself does not tell."""
    if "," in number or number.count(".") > 1 or mark == ",":
        (mark,) = decimal_marks([number]) or {mark}
        number = number.replace("." if mark == "," else ",", "").replace(",", ".")
    return value if abs(value := float(number)) < 1e60 else np.nan  # a larger one is damage, and might overflow


def separator_of(lines: list[str]) -> str:
    """The mark that most rows of numbers have, or a space. A comma comes last, as it may be the decimal mark.

    The sniffers of csv and CleverCSV take the comma of 0,5 for a separator.
    """
    spread = [line[:2000].strip(" ") for line in lines[:200] + lines[200 :: max(1, len(lines) // 400)]]
    filled = [line for line in spread if re.search(r"\d", line)] or list(filter(None, spread))
    filled = [re.sub(r'"[^"]*[^\W\deEdD][^"]*"', "q", line) for line in filled]
    numeric = [line for line in filled if not re.search(r"[^\W\deEdD]|^\W*[eEdD]", line)]
    rows = numeric if len(numeric) > len(filled) / 2 else filled
    sample = [line.rstrip(",;") for line in rows]
    for mark in ";|\t":  # at a row's end it counts only if it also stands between cells somewhere
        if sum(mark in line for line in rows) > len(rows) / 2 and any(mark in line for line in sample):
            return mark
    if _has_whole_numbers_under_titles(spread):
        return ","
    unquoted = [re.sub(r'"[^"]*"', "q", line) for line in sample]
    commas = [line for line in unquoted if "," in line]
    if not commas:
        return next((mark for mark in ";," if any(line.endswith(mark) for line in numeric) and _alone(sample)), " ")
    return " " if sum(map(_has_decimal_commas, commas)) > 0.8 * len(commas) or len(commas) < len(sample) / 4 else ","


def _has_whole_numbers_under_titles(lines: list[str]) -> bool:
    """12,76 under two titles with a comma between them is two numbers, unless some row has 12,06 or -0,5."""
    rows = [line for line in lines if re.fullmatch(r"-?\d+,\d+", line)]
    above = lines[: lines.index(rows[0])] if rows else []
    titled = bool(above) and bool(re.fullmatch(r"[^,]*,[^,\s][^,]*", above[-1]))
    return titled and not any(re.match(r"-0,|.*,0\d", row) for row in rows) and len(rows) > len(lines) / 3


def _alone(lines: list[str]) -> bool:
    return all(len(line.split()) < 2 for line in lines)


def _has_decimal_commas(line: str) -> bool:
    """Alone on its line, 1.020,5 is more likely a time and a value."""
    marked = [word for word in words(line) if "," in word and re.search(r"\d", word)]
    beside_others = len(line.split()) > 1
    return bool(marked) and all(
        digits(word) and word[0] != "," != word[-1] and (beside_others or _PLAIN.fullmatch(digits(word)))
        for word in marked
    )


def words(line: str) -> list[str]:
    """The cells of a line that only spaces divide. Numbers may also touch, as Fortran writes them."""
    line = line.replace('"', " ").rstrip(",; \t")
    parts = line.split()
    if all(map(digits, parts)):
        return parts
    parts = [piece for part in parts for piece in _unglued(part)]
    return parts if all(map(digits, parts)) else _fixed_width(line) or title_words(line)


def title_words(line: str) -> list[str]:
    """At the line's wide gaps if it has any, and else at every word. A unit in brackets stays with its word."""
    parts = re.split(r"\s*\t\s*|\s{2,}", line[:5000].strip())
    if len(parts) > 1:
        return [cell for part in parts for cell in (part.split() if all(map(digits, part.split())) else [part])]
    return [word.strip() for word in re.findall(rf"(?:[^\s(\[]+|{_BRACKETS}){_BRACKETS}*", line[:5000])]


def _unglued(word: str) -> list[str]:
    pieces = [word] if digits(word) else re.split(r"(?<=[0-9.,])(?=[-+])", word)
    return pieces if all(re.search("[.,]", piece) for piece in pieces) else [word]


def _fixed_width(line: str) -> list[str]:
    """Fields that touch with no sign between them. Their decimal marks stand one field's width apart."""
    marks = [found.start() for found in re.finditer("[.,]", line[:5000])]
    widths = set(np.diff(marks).tolist())
    if len(widths) != 1 or (width := widths.pop()) < 6 or len(line) > width * len(marks):
        return []
    line = line.rjust(width * len(marks))
    fields = [line[start : start + width].strip() for start in range(0, len(line), width)]
    return fields if all(_PLAIN.fullmatch(digits(field)) and re.search("[.,]", field) for field in fields) else []
