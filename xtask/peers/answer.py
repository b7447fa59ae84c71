"""What a peer claims, in the keys of hyp-result/1. The caller evaluates the selection."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Answer:
    status: str
    stop: str
    seconds: float
    selected: list[int] | None = None
    bound: float | None = None
