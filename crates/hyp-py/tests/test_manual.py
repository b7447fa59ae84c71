import doctest
from pathlib import Path


def test_the_manuals_examples_are_true(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).parents[3] / "docs" / "python.md").read_text("utf-8").replace("```", "")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(manual, {}, "manual", None, 0))
    assert (failed, attempted > 20) == (0, True)
