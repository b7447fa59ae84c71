"""The formulation that was published for a problem's own kind."""

import capture
import conic
import queues
from problem import Problem, RefusalError
from scip import Formulation


def build(problem: Problem) -> Formulation:
    plain, reasons = problem.plain(), []
    for kind in (capture, queues, conic):
        try:
            formulation: Formulation = kind.build(plain)
        except RefusalError as refusal:
            reasons.append(str(refusal))
        else:
            return formulation
    raise RefusalError("; ".join(reasons))
