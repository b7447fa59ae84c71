"""Numbers and tables as people read them, in a terminal and in a notebook."""

from collections.abc import Sequence
from html import escape

MOST_SHOWN = 20


def number(value: float | None) -> str:
    return "-" if value is None else f"{value:.10g}"


def percentage(fraction: float | None) -> str:
    return "-" if fraction is None else f"{100 * fraction:.3g}%"


def listing(items: Sequence[object] | None) -> str:
    if items is None:
        return "-"
    shown = ", ".join(printable(str(item)) for item in items[:MOST_SHOWN]) or "nothing"
    return shown if len(items) <= MOST_SHOWN else f"{shown} and {len(items) - MOST_SHOWN} more"


def printable(words: str) -> str:
    """Names come from files, and must not drive the terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in words)


def text_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def html_table(rows: Sequence[Sequence[str]], *, has_header: bool) -> str:
    """The headings are the first row if there is a header, and otherwise the first column."""

    def cell(row: int, column: int) -> str:
        tag = "th" if (row if has_header else column) == 0 else "td"
        return f'<{tag} style="text-align: left">{escape(rows[row][column])}</{tag}>'

    lines = ("".join(cell(row, column) for column in range(len(rows[row]))) for row in range(len(rows)))
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
