import threading

import pytest

from hypsolve import solve


def test_the_callback_sees_improvements_on_the_calling_thread(small):
    seen = []
    result = solve(small, callback=lambda progress: seen.append((threading.get_ident(), progress.objective)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    objectives = [objective for _, objective in seen if objective is not None]
    assert objectives == sorted(objectives)
    assert objectives[-1] == result.objective


def test_only_true_stops_the_solve(hard):
    result = solve(hard, callback=lambda progress: progress.objective is not None)
    assert (result.status, result.stop) == ("feasible", "interrupted")
    assert solve(hard, callback=lambda _: 17, time_limit=0.1).stop == "time_limit"


def test_an_exception_stops_the_solve_and_is_raised(hard):
    calls = []

    def fail(progress):
        calls.append(progress)
        raise LookupError("mine")

    with pytest.raises(LookupError, match="mine"):
        solve(hard, callback=fail, time_limit=None)
    assert len(calls) == 1


def test_a_callback_may_solve(hard, small, ranking):
    inner = []
    solve(hard, callback=lambda _: inner.append(solve(small).objective) or True)
    assert inner == [ranking[0][0]]


def test_progress_goes_to_standard_error_only_when_asked(small, capsys):
    solve(small)
    assert capsys.readouterr() == ("", "")
    result = solve(small, progress=True)
    printed, messages = capsys.readouterr()
    assert printed == ""
    assert f"best {result.objective:.10g}" in messages
