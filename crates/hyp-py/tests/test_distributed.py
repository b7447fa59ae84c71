"""On a real cluster of worker processes, which these tests start on 127.0.0.1."""

import os
import re
import signal
import sys
import threading
import time
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import dask
import pytest
from distributed import Client, KilledWorker, LocalCluster, WorkerPlugin

import hypsolve
from hypsolve.distributed import solve, solve_many


@pytest.fixture(scope="module")
def cluster():
    settings = {
        # Dask would try for 30 s to fetch a result from a worker that has just died.
        "distributed.comm.timeouts.connect": "5s",
        # 15 s after a worker's death, Dask would close it for good if it were restarting, even from a later death.
        "distributed.deploy.lost-worker-timeout": "1h",
    }
    with (
        dask.config.set(settings),
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as local,
    ):
        yield local


@pytest.fixture
def client(cluster):
    with Client(cluster, set_as_default=False) as client:
        cluster.scale(2)
        client.wait_for_workers(2, timeout=120)
        yield client


def busy_workers(client):
    """The process ids of this cluster's workers that are solving."""
    states = client.run(lambda dask_worker: (os.getpid(), [str(task.key) for task in dask_worker.state.executing]))
    return [pid for pid, keys in states.values() if any("problem" in key or "restarts" in key for key in keys)]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


def shrink_to_one_worker(cluster, client):
    client.wait_for_workers(2, timeout=120)
    cluster.scale(1)
    wait_for(lambda: len(client.nthreads()) == 1)


class KillOnce(WorkerPlugin):
    """The first worker to begin its third task kills itself, and leaves its process id in `record`."""

    def __init__(self, record):
        self.record = record
        self.begun = 0

    def transition(self, key, start, finish, **_):
        self.begun += finish == "executing"
        if self.begun == 3:
            with suppress(FileExistsError):
                self.record.symlink_to(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)


@contextmanager
def a_worker_dies(client, record):
    client.register_plugin(KillOnce(record), name="kill")
    yield
    assert int(os.readlink(record)) not in client.run(os.getpid).values()
    client.wait_for_workers(2, timeout=120)
    client.unregister_worker_plugin("kill")


def test_a_bad_problem_loses_no_other(client, small, ranking):
    problems = {
        "good": small,
        "built there": partial(hypsolve.assortment, [4], [1]),
        "bad data": partial(hypsolve.assortment, [4], [-1]),
        "no problem": "store.json",
        "cannot travel": threading.Lock(),
    }
    outcomes = {outcome.key: outcome for outcome in solve_many(problems, client)}
    assert {key: type(outcome.error) for key, outcome in outcomes.items() if outcome.result is None} == {
        "bad data": ValueError,
        "no problem": TypeError,
        "cannot travel": TypeError,
    }
    assert (outcomes["good"].result.objective, outcomes["built there"].result.objective) == (ranking[0][0], 2)


def test_a_failing_iterable_loses_nothing_before_it(client, small):
    def problems():
        yield from [small] * 40
        raise OSError("disk")

    keys = []
    with pytest.raises(OSError, match="disk"):
        for key, _, _ in solve_many(problems(), client):
            keys.append(key)
    assert sorted(keys) == list(range(40))


def test_results_come_as_they_finish_on_one_thread_each_and_closing_frees_the_workers(client, hard, small):
    outcomes = solve_many([hard, small], client, time_limit=None)
    assert next(outcomes).key == 1
    wait_for(lambda: busy_workers(client))

    def solver_threads():
        return sum(name.read_text().startswith("hypsolve") for name in Path("/proc/self/task").glob("*/comm"))

    if sys.platform == "linux":
        wait_for(lambda: set(client.run(solver_threads).values()) == {1})
    outcomes.close()
    wait_for(lambda: not busy_workers(client))


def test_a_batch_survives_a_killed_worker(client, make_problem, tmp_path):
    problems = [make_problem(12, 3, seed) for seed in range(10)]
    with a_worker_dies(client, tmp_path / "killed"):
        outcomes = sorted((key, result.objective) for key, result, _ in solve_many(problems, client))
    assert outcomes == [(key, hypsolve.solve(problem).objective) for key, problem in enumerate(problems)]


def test_a_problem_that_kills_its_worker_loses_none_that_waited_there(cluster, client, small, monkeypatch, tmp_path):
    submitted = tmp_path / "submitted"

    def crash():
        while not submitted.exists():
            time.sleep(0.01)
        os._exit(1)

    def problems():
        yield crash
        wait_for(lambda: busy_workers(client))
        yield small
        wait_for(lambda: sum(map(len, client.processing().values())) == 2)
        submitted.touch()

    monkeypatch.setattr(cluster.scheduler, "allowed_failures", 0)
    shrink_to_one_worker(cluster, client)
    errors = {key: type(error) for key, _, error in solve_many(problems(), client)}
    assert errors == {0: KilledWorker, 1: type(None)}


def test_the_answer_is_the_same_on_two_workers_after_a_kill_and_on_one(cluster, client, make_problem, tmp_path):
    def run():
        settings = {"restarts": 15, "restarts_per_task": 2, "seed": 3, "time_limit": None}
        results = [solve(make_problem(150, 20), client, method=each, **settings) for each in ("grasp-paper", "grasp")]
        assert {(each.status, each.stop, each.details["restarts"]) for each in results} == {
            ("feasible", "restarts", 15)
        }
        return [each.selected for each in results]

    on_two = run()
    with a_worker_dies(client, tmp_path / "killed"):
        assert run() == on_two
    shrink_to_one_worker(cluster, client)
    assert run() == on_two


def test_the_ranges_make_up_one_run(client, make_problem):
    # The paper's restarts do not learn from each other, so cutting them up changes nothing.
    problem = make_problem(60, 20)
    for seed in range(3):
        settings = {"method": "grasp-paper", "restarts": 7, "seed": seed}
        spread = solve(problem, client, restarts_per_task=2, **settings)
        assert spread.selected == hypsolve.solve(problem, **settings).selected


def test_the_time_limit_is_for_the_whole_call(client, hard):
    result = solve(hard, client, restarts=10**9, time_limit=0.3, start=[0])
    assert (result.status, result.stop) == ("feasible", "time_limit")
    assert result.objective == hard.evaluate(result)


def test_a_problem_with_nothing_to_search_does_not_blame_the_time_limit(client):
    problem = hypsolve.assortment([1], [1], at_least=2)
    spread, local = solve(problem, client, restarts=4), hypsolve.solve(problem, method="grasp", restarts=4)
    assert (spread.status, spread.stop) == (local.status, local.stop)


def test_ctrl_c_keeps_the_best_so_far_and_frees_the_workers(client, hard):
    def interrupt():
        wait_for(lambda: busy_workers(client))
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(hypsolve.Interrupted) as caught:
        solve(hard, client, restarts=10**9, time_limit=None, start=[0])
    assert (caught.value.result.status, caught.value.result.stop) == ("feasible", "interrupted")
    wait_for(lambda: not busy_workers(client))


def test_misuse_is_refused_before_any_task(client, small):
    with pytest.raises(TypeError, match="'threads' is not a setting"):
        solve_many([small], client, threads=4)
    with pytest.raises(TypeError, match="problems"):
        solve_many(small, client)
    with pytest.raises(TypeError, match="client"):
        solve(small, None)
    with pytest.raises(ValueError, match="method"):
        solve(small, client, method="exact")
    with pytest.raises(ValueError, match="time_limit"):
        solve(small, client, time_limit=-1)


def test_the_manuals_example(client, small, ranking, capsys):
    manual = (Path(__file__).parents[3] / "docs" / "python.md").read_text("utf-8")
    example = re.search(r"## Clusters\n.*?```python\n(.*?)```", manual, re.DOTALL)[1]
    names = {"problems_by_store": {"north": small}, "large_problem": small}
    exec(example.replace("tcp://scheduler:8786", client.scheduler.address), names)
    store, objective = capsys.readouterr().out.split()
    assert store == "north"
    assert [float(objective), names["result"].objective] == pytest.approx([ranking[0][0]] * 2)
