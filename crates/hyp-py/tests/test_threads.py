"""The GIL, Ctrl-C and fork. A solve with no time limit that never ends is caught by pytest's faulthandler."""

import multiprocessing
import pickle
import signal
import threading

import pytest

from hypsolve import Interrupted, solve, sweep, top


def test_other_threads_run_and_solve_meanwhile(hard, small, ranking):
    running = threading.Event()
    answers = []

    def meanwhile():
        running.wait()
        answers.append(solve(small).objective)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=meanwhile, daemon=True).start()
    with pytest.raises(Interrupted):
        solve(hard, time_limit=None, callback=lambda _: running.set())
    assert answers == [ranking[0][0]]


@pytest.mark.parametrize(
    ("run", "best"),
    [
        (solve, lambda result: result),
        (lambda problem, **settings: top(problem, 2, **settings), lambda results: results[0]),
        (sweep, lambda swept: swept.best),
    ],
)
def test_ctrl_c_keeps_the_best_so_far(hard, run, best):
    # With no callback, Python runs nothing on this thread: only the solve itself can notice the signal.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        run(hard, time_limit=None, start=[0])
    result = best(pickle.loads(pickle.dumps(caught.value)).result)
    assert result.stop == "interrupted"
    assert result.objective == hard.evaluate(result)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_solve(small, ranking):
    solve(small)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(solve, [small] * 4).get(timeout=60)
    assert [result.objective for result in results] == [ranking[0][0]] * 4
