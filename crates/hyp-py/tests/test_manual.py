import doctest
from pathlib import Path

import pytest

import hypsolve


@pytest.mark.parametrize(("page", "fewest"), [("python.md", 20), ("modelling.md", 8)])
def test_the_manuals_examples_are_true(page, fewest, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(hypsolve.__file__).parents[1]))
    manual = (Path(__file__).parents[3] / "docs" / page).read_text("utf-8").replace("```", "")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(manual, {}, "manual", None, 0))
    assert (failed, attempted > fewest) == (0, True)
