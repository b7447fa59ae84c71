"""Solves on the workers of a `dask.distributed` client. It needs the extra `dask`.

Each task uses one thread, so a worker runs as many solves as it has threads. Workers need hypsolve installed.
"""

try:
    import distributed  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "hypsolve.distributed needs Dask: install hypsolve with the extra `dask`, or pip install 'dask[distributed]'",
        name=error.name,
    ) from error

from ._batch import Outcome, solve_many
from ._restarts import solve

__all__ = ["Outcome", "solve", "solve_many"]

Outcome.__module__ = __name__
