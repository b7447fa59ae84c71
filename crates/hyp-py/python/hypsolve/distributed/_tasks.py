"""The tasks of one call, on the client's side."""

from __future__ import annotations

import queue
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from typing import Any, Self

from distributed import Client, Future

from .._scalars import wrong_type

# Enough to keep every worker busy and to make an adaptive cluster grow, without holding a whole batch in memory.
TASKS_PER_THREAD = 4
FEWEST_TASKS = 16


def checked_client(client: object) -> Client:
    if not isinstance(client, Client):
        raise wrong_type("client", "a distributed.Client", client)
    if client.asynchronous:
        raise ValueError("client: it is asynchronous; pass a blocking one")
    return client


def submit(client: Client, key: Any, function: Callable[..., object], *arguments: object) -> Future[Any]:
    """Sends the data inside the task. Scattered data dies with its worker; this the scheduler can send again."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        future: Future[Any] = client.submit(function, *arguments, key=key)
    return future


def unique(name: str) -> str:
    return f"hypsolve-{name}-{uuid.uuid4().hex}"


class Tasks:
    """Submits tasks, hands them back as they finish, and on leaving cancels those that have not."""

    def __init__(self, client: Client, name: str) -> None:
        self._client = client
        self._group = unique(name)
        self._submitted = 0
        self._pending: dict[Future[Any], Any] = {}
        self._finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._window = 0
        self._window_expires = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._pending and self._client.status == "running":
            self._client.cancel(list(self._pending))

    def submit(self, label: object, function: Callable[..., object], *arguments: object) -> None:
        # Keys of one group let the scheduler queue the tasks and deal them out as threads fall idle.
        future = submit(self._client, (self._group, self._submitted), function, *arguments)
        self._submitted += 1
        self._pending[future] = label
        future.add_done_callback(self._finished.put)

    def make_room(self, deadline: float | None = None) -> Iterator[tuple[Any, Future[Any]]]:
        """Yields the label and future of what has finished, and waits until another task may be submitted."""
        return self._collect(lambda: not self._finished.empty() or self._is_full(), deadline)

    def drain(self, deadline: float | None = None) -> Iterator[tuple[Any, Future[Any]]]:
        """Yields the label and future of every remaining task."""
        return self._collect(lambda: bool(self._pending), deadline)

    def _collect(self, goes_on: Callable[[], bool], deadline: float | None) -> Iterator[tuple[Any, Future[Any]]]:
        while goes_on() and (deadline is None or time.time() < deadline):
            try:
                future = self._finished.get(timeout=0.05)
            except queue.Empty:
                continue
            yield self._pending.pop(future), future

    def _is_full(self) -> bool:
        if time.monotonic() >= self._window_expires:
            self._window = max(FEWEST_TASKS, TASKS_PER_THREAD * sum(self._client.nthreads().values()))
            self._window_expires = time.monotonic() + 1.0
        return len(self._pending) >= self._window
