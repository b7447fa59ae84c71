import inspect

import pytest

import hypsolve
from hypsolve import solve, sweep, top
from hypsolve._settings import Settings


@pytest.mark.parametrize("method", ["auto", "exact", "milp"])
def test_the_exact_methods_prove_the_optimum(small, ranking, method):
    if method == "milp" and not hypsolve.HAS_HIGHS:
        with pytest.raises(ValueError, match="cargo xtask wheel"):
            solve(small, method=method)
        return
    result = solve(small, method=method, time_limit=None)
    assert (result.status, result.stop, result.method) == ("optimal", "proved", method)
    assert (result.objective, result.selected) == ranking[0]
    assert result.bound == pytest.approx(result.objective)


@pytest.mark.parametrize("method", ["grasp", "grasp-paper"])
def test_a_heuristic_claims_no_proof_and_ignores_the_thread_count(make_problem, method):
    problem = make_problem(40, 5)
    one, three = (solve(problem, method=method, restarts=9, seed=5, threads=threads) for threads in (1, 3))
    assert (one.status, one.stop, one.seed, one.details["restarts"]) == ("feasible", "restarts", 5, 9)
    assert one.selected == three.selected
    assert one.objective == problem.evaluate(one)


def test_it_stops_early_when_asked(hard):
    assert solve(hard, time_limit=0.05).stop == "time_limit"
    assert solve(hard, target=0).stop == "target"
    assert solve(hard, time_limit=0, start=[3, 1]).objective >= hard.evaluate([1, 3])


def test_top_ranks_the_selections(small, ranking):
    assert [(result.objective, result.selected) for result in top(small, 5, threads=1)] == ranking[:5]


def test_sweep_solves_each_cardinality(small, ranking):
    swept = sweep(small, gap=0)
    best = {len(selected): objective for objective, selected in reversed(ranking)}
    assert {count: result.objective for count, result in swept.points.items()} == best
    assert (swept.best.status, swept.best.selected) == ("optimal", ranking[0][1])


@pytest.mark.parametrize(
    ("setting", "value", "error"),
    [
        ("method", "magic", ValueError),
        ("method", None, TypeError),
        ("formulation", "weak", ValueError),
        ("time_limit", -1, ValueError),
        ("time_limit", float("nan"), ValueError),
        ("time_limit", "5", TypeError),
        ("gap", 2, ValueError),
        ("seed", -1, ValueError),
        ("seed", 2**64, ValueError),
        ("seed", 1.5, TypeError),
        ("threads", 0, ValueError),
        ("threads", 10**6, ValueError),
        ("threads", True, TypeError),
        ("start", [9], ValueError),
        ("target", float("nan"), ValueError),
        ("callback", 3, TypeError),
        ("progress", print, TypeError),
    ],
)
def test_a_bad_setting_is_named(small, setting, value, error):
    with pytest.raises(error, match=setting):
        solve(small, **{setting: value})


def test_other_misuse_is_named(small):
    with pytest.raises(TypeError, match=r"expected a hypsolve\.Problem, found str"):
        solve("problem.json")
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        sweep(small, timelimit=1)
    with pytest.raises(ValueError, match="count"):
        top(small, 0)


def test_a_limit_beyond_any_clock_is_none(small):
    assert solve(small, time_limit=1e300).status == solve(small, time_limit=1e18).status == "optimal"


def test_all_ways_to_solve_take_the_same_settings():
    assert inspect.signature(solve).parameters.keys() - {"problem"} == Settings.__annotations__.keys()


def test_a_start_survives_an_edit():
    before = solve(hypsolve.assortment([9, 8, 7, 1], [1, 1, 1, 1], names=list("abcd")))
    assert before.selected_names == ["a", "b", "c"]
    edited = hypsolve.assortment([9, 7, 1], [1, 1, 1], names=list("acd"), at_most=1)
    for start in before, before.selected_names:
        with pytest.warns(UserWarning, match="without 'b'"):
            after = solve(edited, start=start, method="grasp", restarts=0)
        assert after.selected_names == ["a"]
        assert "repaired" in after.notes[0]
    with pytest.raises(ValueError, match="start"):
        solve(edited, start=["b"])
