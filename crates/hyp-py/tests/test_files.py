import json
from pathlib import Path

import pytest

from hypsolve import Problem, read, read_result, solve, write

TESTDATA = Path(__file__).parents[3] / "testdata"


@pytest.mark.parametrize("name", ["problem.json", "problem.hyp"])
def test_a_problem_comes_back_bit_for_bit(tmp_path, name):
    problem = Problem([[0.1 + 0.2, 1e-300]], [[1 / 3, 2]], sense="min", names=["thé", "a b"], at_least=1)
    write(problem, tmp_path / name)
    assert read(str(tmp_path / name)) == problem
    assert (tmp_path / name).read_text("utf-8").startswith("{") == name.endswith(".json")


def test_a_result_comes_back_and_serves_as_a_start(tmp_path):
    problem = read(TESTDATA / "bakery.json")
    result = solve(problem)
    write(result, tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_text("utf-8")) == result.to_dict()
    assert read_result(tmp_path / "result.json") == result
    assert solve(problem, start=read_result(tmp_path / "result.json"), time_limit=0).objective == result.objective


def test_faults_have_pythons_usual_types(tmp_path, small):
    with pytest.raises(FileNotFoundError, match=r"absent\.json"):
        read(tmp_path / "absent.json")
    with pytest.raises(IsADirectoryError):
        read(tmp_path)
    with pytest.raises(FileNotFoundError, match="folder does not exist"):
        write(small, tmp_path / "absent" / "problem.json")
    with pytest.raises(TypeError, match="followed by the path"):
        write(tmp_path / "problem.json", small)
    (tmp_path / "bad.json").write_text('{"format": "hyp/1",\n "sence": "max"}')
    with pytest.raises(ValueError, match=r"bad\.json.*line 2.*sense"):
        read(tmp_path / "bad.json")


def test_a_guessed_encoding_is_a_warning(tmp_path):
    (tmp_path / "old.hyp").write_bytes("maximize (crème + pâté) / (1 + crème)".encode("cp1252"))
    with pytest.warns(UnicodeWarning):
        assert read(tmp_path / "old.hyp").names == ["crème", "pâté"]


def test_a_slip_is_an_error_until_the_variables_are_declared(tmp_path):
    path = tmp_path / "model.hyp"
    path.write_text("max n + m\nsubject to\n 2 <= n <= 5")
    with pytest.raises(ValueError, match='"n" has the limit 5'):
        read(path)
    path.write_text("variables n m\n" + path.read_text())
    assert list(solve(read(path)).notes) == ["This constraint cannot be met: 2 <= n <= 5."]
