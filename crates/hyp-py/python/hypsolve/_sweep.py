"""The optimum at each cardinality."""

import json
from dataclasses import dataclass

from . import _native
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

    def _shown(self) -> tuple[str, str]:
        return _native.show_sweep(json.dumps([(count, result.to_dict()) for count, result in self.points.items()]))

    def __repr__(self) -> str:
        return self._shown()[0]

    def _repr_html_(self) -> str:
        return self._shown()[1]
