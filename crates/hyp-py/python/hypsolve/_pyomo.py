"""Pyomo's `SolverFactory("hyp")`. Importing this module registers it."""

import sys
from typing import Any

from pyomo.common.errors import ApplicationError
from pyomo.opt import SolverFactory
from pyomo.solvers.plugins.solvers.ASL import ASL

from . import _native

# So that a folder of the user's cannot stand in for a package, the working directory is left off the path.
_COMMAND = ["-P", "-m", "hypsolve"]


class Hyp(ASL):  # type: ignore[misc]
    """Runs the command of this very package through AMPL's protocol, whatever is on the path."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.options.solver = "hyp"

    def _default_executable(self) -> str:
        return sys.executable

    def _get_version(self) -> tuple[int, ...]:
        return (*map(int, _native.VERSION.split("-")[0].split(".")), 0)

    def solve(self, *models: Any, **options: Any) -> Any:
        """As for any solver. `timelimit` is hyp's own, which returns the best selection so far."""
        if (limit := options.pop("timelimit", None)) is not None:
            options["options"] = {"time_limit": limit, **(options.get("options") or {})}
        if options.get("tee"):
            options["options"] = {"outlev": 1, **(options.get("options") or {})}
        # Errors and conflicts then name the model's own constraints.
        if not any(isinstance(model, str) for model in models):
            options.setdefault("symbolic_solver_labels", True)
        self._log = ""
        try:
            return super().solve(*models, **options)
        except ApplicationError as error:
            cause = self._log.partition("error: ")[2].strip()
            raise (ApplicationError(f"hyp: {cause}") if cause else error) from None

    def create_command_line(self, executable: str, problem_files: list[str]) -> Any:
        command = super().create_command_line(executable, problem_files)
        if executable == sys.executable:
            place = command.cmd.index(executable) + 1
            command.cmd[place:place] = _COMMAND
        return command


SolverFactory.register("hyp", doc="hyp, for sums of ratios over 0-1 and bounded integer variables")(Hyp)
