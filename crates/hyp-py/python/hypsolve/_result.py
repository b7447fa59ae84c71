"""What a solve found."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from . import _native

_STANDARD_KEYS = (
    "status",
    "stop",
    "objective",
    "bound",
    "gap",
    "selected",
    "selected_names",
    "method",
    "seed",
    "seconds",
    "seconds_to_best",
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What a solve found. What is not known is None.

    Attributes:
        status: "optimal" and "infeasible" are proved. "feasible" has a selection but no proof, and "unknown" neither.
        stop: Why the solve ended: "proved", "time_limit", "restarts", "stalled", "target", "interrupted" or
            "numerical". Later releases may add reasons.
        objective: The selection's value, recomputed from the problem.
        bound: A value that no feasible selection beats.
        gap: The distance between bound and objective, relative to the objective.
        selected: The positions of the selected variables, ascending.
        selected_names: Their names, if the problem has names.
        method: The method that ran.
        seed: The seed of its random choices.
        seconds: The wall-clock time of presolve and solving.
        seconds_to_best: When the objective was first reached.
        details: The method's own facts, such as its number of nodes.
        notes: Sentences to read with the result.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    stop: str
    objective: float | None
    bound: float | None
    gap: float | None
    selected: list[int] | None
    selected_names: list[str] | None
    method: str
    seed: int
    seconds: float
    seconds_to_best: float | None
    details: dict[str, Any]
    notes: list[str]
    _variables: int | None = field(compare=False)

    @classmethod
    def _from_record(cls, record: dict[str, Any], variables: int | None) -> Self:
        standard = {key: record.pop(key, None) for key in _STANDARD_KEYS}
        del record["format"]
        return cls(**standard, notes=record.pop("notes", []), details=record, _variables=variables)

    @property
    def x(self) -> NDArray[np.bool_] | None:
        """The selection as one boolean per variable. None for a result from a file, which does not count them."""
        if self.selected is None or self._variables is None:
            return None
        mask = np.zeros(self._variables, np.bool_)
        mask[self.selected] = True
        return mask

    @property
    def scenarios(self) -> list[float]:
        """For a worst case, each scenario's value at the selection."""
        return [scenario["value"] for scenario in self.details.get("scenarios", [])]

    def to_dict(self) -> dict[str, Any]:
        """The result as `hyp-result/1`, which is what `hyp solve --json` prints."""
        fields = asdict(self)
        standard = {key: fields[key] for key in _STANDARD_KEYS if key != "selected_names" or fields[key] is not None}
        notes = {"notes": fields["notes"]} if self.notes else {}
        return {"format": "hyp-result/1", **standard, **fields["details"], **notes}

    def _shown(self) -> tuple[str, str, str]:
        return _native.show_result(json.dumps(self.to_dict()))

    def __str__(self) -> str:
        return self._shown()[0]

    def __repr__(self) -> str:
        return self._shown()[1]

    def _repr_html_(self) -> str:
        return self._shown()[2]
