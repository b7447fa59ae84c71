import pickle

from hypsolve import assortment, solve, sweep

PROBLEM = assortment([9, 8, 1], [1, 1, 1], names=["<b>", "\x1b[2J", "tea"])


def test_it_holds_the_selection_in_three_forms():
    result = solve(PROBLEM)
    assert (result.selected, result.selected_names) == ([0, 1], ["<b>", "\x1b[2J"])
    assert result.x.tolist() == [True, True, False]


def test_it_pickles():
    result = solve(PROBLEM)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.x.tolist()) == (result, result.x.tolist())
    assert pickle.loads(pickle.dumps(sweep(PROBLEM))).best.selected == result.selected


def test_it_reads_well_and_names_do_no_harm():
    result = solve(PROBLEM)
    assert str(result).splitlines()[:2] == ["status     optimal (proved)", "objective  5.666666667"]
    assert r"<b>, \u{1b}[2J" in repr(result)
    for html in (result._repr_html_(), sweep(PROBLEM)._repr_html_()):
        assert "&lt;b&gt;" in html
        assert "<b>" not in html


def test_a_long_selection_is_cut_short():
    assert "18, 19 and 2 more" in str(solve(assortment([1] * 22, [1] * 22, exactly=22)))


def test_what_is_not_known_is_none():
    result = solve(assortment([1], [1], at_least=2))
    assert (result.status, result.objective, result.selected, result.x) == ("infeasible", None, None, None)
    assert "selected   -" in str(result)
