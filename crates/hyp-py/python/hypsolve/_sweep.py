"""The optimum at each cardinality."""

from dataclasses import dataclass

from ._display import html_table, listing, number, text_table
from ._result import Result


@dataclass(frozen=True, repr=False)
class Sweep:
    """What `sweep` found.

    Attributes:
        best: The best over all cardinalities, which is a result for the problem as it was given.
        points: The result at each cardinality, ascending. One that the time did not reach is "unknown".
    """

    best: Result
    points: dict[int, Result]

    def _rows(self) -> list[tuple[str, str, str, str]]:
        return [("count", "status", "objective", "selected")] + [
            (str(count), result.status, number(result.objective), listing(result.selected_names or result.selected))
            for count, result in self.points.items()
        ]

    def __repr__(self) -> str:
        return text_table(self._rows())

    def _repr_html_(self) -> str:
        return html_table(self._rows(), has_header=True)
