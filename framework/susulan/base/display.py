"""The short summary that a notebook shows for a building or a result. Every value is escaped."""

from collections.abc import Iterable
from html import escape
from typing import Any

from susulan.base.conclusion import Conclusion

_MOST_ROWS, _MOST_WARNINGS = 15, 5


def summary_html(
    title: str,
    facts: Iterable[str],
    table: Iterable[dict[str, Any]],
    warnings: Iterable[str] = (),
    conclusion: Conclusion | None = None,
) -> str:
    rows, notes = list(table), list(warnings)
    parts = [] if conclusion is None else [conclusion._repr_html_()]
    parts += [f"<p><b>{_text(title)}</b><br>{_text(' '.join(filter(None, facts)))}</p>"]
    if rows:
        lines = [_row("th", rows[0]), *(_row("td", row.values()) for row in rows[:_MOST_ROWS])]
        parts.append(f"<table>{''.join(lines)}</table>")
    parts += [f"<p>And {len(rows) - _MOST_ROWS} more.</p>"] if len(rows) > _MOST_ROWS else []
    parts += [f"<p><b>Warning:</b> {_text(note)}</p>" for note in notes[:_MOST_WARNINGS]]
    parts += ["<p>More are in <code>.warnings</code>.</p>"] if len(notes) > _MOST_WARNINGS else []
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _row(tag: str, cells: Iterable[Any]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(value: Any) -> str:
    if isinstance(value, float):
        value = "-" if value != value else format(value, ".0f" if abs(value) >= 1000 else ".3g")
    return escape(str(value)).replace("$", "<span>$</span>")  # or a notebook would typeset what lies between two
