"""Many problems, one task each."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import CancelledError
from typing import Any, NamedTuple, TypeAlias, Unpack

import cloudpickle
from distributed import Client, Future, KilledWorker

from .._problem import Problem
from .._result import Result
from .._scalars import wrong_type
from .._settings import PortableSettings, refuse_unknown
from ._tasks import Tasks, checked_client
from ._worker import solve_one

Source: TypeAlias = Problem | Callable[[], Problem]


class Outcome(NamedTuple):
    """How one problem of a batch ended.

    Attributes:
        key: Its key in the mapping, or its position.
        result: Its result, or None if it failed.
        error: Why it failed, or None.
    """

    key: Any
    result: Result | None
    error: BaseException | None


def solve_many(
    problems: Iterable[Source] | Mapping[Any, Source], client: Client, **settings: Unpack[PortableSettings]
) -> Generator[Outcome, None, None]:
    """Solves each problem on one thread of the cluster, and yields an `Outcome` for each as it finishes.

    A problem that fails costs only its own result, and the work of a worker that dies is done again. Problems are taken
    as the cluster has room, while the outcomes are being iterated. Closing the iterator cancels the rest.

    Args:
        problems: Problems, or functions without arguments that build one on the worker. If the iterable itself raises,
            the outcomes of the problems before come first.
        client: The cluster.
        settings: Those of `hypsolve.solve` except `threads`, `callback` and `progress`. They hold for each problem.
    """
    refuse_unknown(settings, PortableSettings)
    if isinstance(problems, str) or not isinstance(problems, Iterable):
        raise wrong_type("problems", "a list or a mapping", problems)
    keyed = iter(problems.items()) if isinstance(problems, Mapping) else enumerate(problems)
    return _outcomes(keyed, checked_client(client), settings)


def _outcomes(
    keyed: Iterator[tuple[Any, object]], client: Client, settings: PortableSettings
) -> Generator[Outcome, None, None]:
    with Tasks(client, "problem") as tasks:
        batch = _Batch(tasks, settings)
        try:
            for key, source in keyed:
                yield from batch.add(key, source)
        except Exception:
            yield from batch.finish()
            raise
        yield from batch.finish()


class _Job(NamedTuple):
    key: object
    parcel: bytes


class _Batch:
    """Turns problems into tasks, and tasks that have ended into outcomes."""

    def __init__(self, tasks: Tasks, settings: PortableSettings) -> None:
        self._tasks = tasks
        self._settings = settings
        self._suspects: list[tuple[_Job, Outcome]] = []

    def add(self, key: object, source: object) -> Iterator[Outcome]:
        # As bytes, the problem is pickled once, and the scheduler passes it on without opening it.
        try:
            job = _Job(key, cloudpickle.dumps((source, self._settings)))
        except Exception as error:
            yield Outcome(key, None, error)
        else:
            self._tasks.submit(job, solve_one, job.parcel)
            yield from self._without_suspects(self._tasks.make_room())

    def finish(self) -> Iterator[Outcome]:
        yield from self._without_suspects(self._tasks.drain())
        # Dask blames a worker's death on the tasks that waited there too. Run alone, only the guilty fail again.
        for job, outcome in self._suspects:
            if len(self._suspects) == 1:
                yield outcome
            else:
                self._tasks.submit(job, solve_one, job.parcel)
                yield from (_outcome(*finished) for finished in self._tasks.drain())

    def _without_suspects(self, finished: Iterable[tuple[_Job, Future[Result]]]) -> Iterator[Outcome]:
        for job, future in finished:
            outcome = _outcome(job, future)
            if isinstance(outcome.error, KilledWorker):
                self._suspects.append((job, outcome))
            else:
                yield outcome


def _outcome(job: _Job, future: Future[Result]) -> Outcome:
    try:
        return Outcome(job.key, future.result(), None)
    except (Exception, CancelledError) as error:
        return Outcome(job.key, None, error)
