"""The binary, the Rust crate and Python make the same plans."""

import inspect
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

import hypsolve
from hypsolve import _questions

ROOT = Path(__file__).parents[3]
BUILD = Path(os.environ.get("HYP_BUILD", ROOT / "target" / "debug"))
TOWN = "locate --customers locate/customers.csv --sites locate/sites.csv --competitors locate/competitors.csv"
COMMANDS = [
    "assort --products assort/products.csv --sales assort/sales.csv --max-products 4 --min-share 60%",
    f"{TOWN} --open 2 --beta 0.3,1,2",
    f"{TOWN} --beta 1 --max-open 3 --target-share 0.7",
    "conjoint --part-worths conjoint/part-worths.csv --levels conjoint/levels.csv --rivals conjoint/rivals.csv"
    " --products 2 --frontier",
]


def untimed(text):
    return {key: value for key, value in json.loads(text).items() if "seconds" not in key}


def test_every_face_gives_the_same_json(monkeypatch):
    monkeypatch.chdir(ROOT / "testdata")
    town = [f"locate/{name}.csv" for name in ("customers", "sites", "competitors")]
    study = "conjoint/part-worths.csv", "conjoint/levels.csv"
    models = [
        hypsolve.read_assortment("assort/products.csv", sales="assort/sales.csv", max_products=4, min_share=0.6),
        hypsolve.read_location(*town, open=2, beta=[0.3, 1, 2]),
        hypsolve.read_location(*town, beta=1, max_open=3, target_share="70%"),
        hypsolve.read_conjoint(*study, rivals="conjoint/rivals.csv", products=2, frontier=True),
    ]
    python = [untimed(json.dumps(hypsolve.plan(model, threads=1).to_dict())) for model in models]
    rust = [untimed(line) for line in subprocess.check_output([BUILD / "examples" / "plans"]).splitlines()]
    binary = [
        untimed(subprocess.check_output([BUILD / "hyp", *own.split(), "--json", "--threads=1"])) for own in COMMANDS
    ]
    assert python == rust == binary
    assert all(
        key in plan for key, plan in zip(["what_if", "by_scenario", "reachable", "frontier"], python, strict=True)
    )


@pytest.mark.parametrize("command", ["assort", "locate", "conjoint", "fit sales", "fit visits"])
def test_every_keyword_is_an_option_with_the_same_help(command):
    names = {"assort": "read_assortment", "locate": "read_location", "conjoint": "read_conjoint"}
    function = getattr(hypsolve, names.get(command, command.replace(" ", "_")))
    shown = " ".join(subprocess.check_output([BUILD / "hyp", *command.split(), "--help"], text=True).split())
    documented = dict(re.findall(r"^    (\w+): (.*?)\.$(?!\n {8})", function.__doc__, re.MULTILINE | re.DOTALL))
    assert list(documented) == list(inspect.signature(function).parameters)
    own = documented.keys() - {"market_size", "time_limit", "progress"}
    assert len(own) > 8
    assert [name for name in own if " ".join(documented[name].split()) not in shown] == []


def test_the_stub_for_type_checkers_is_current():
    assert Path(_questions.__file__).with_suffix(".pyi").read_text("utf-8") == _questions._stub()


def test_errors_name_keywords_and_a_sweep_means_what_it_does_on_the_command_line(monkeypatch):
    monkeypatch.chdir(ROOT / "testdata")
    town = [f"locate/{name}.csv" for name in ("customers", "sites", "competitors")]
    with pytest.raises(ValueError, match=r"^top: .* raise max_pulls$"):
        hypsolve.plan(hypsolve.read_location(*town, beta=1, open=2, max_pulls=20), top=2)
    with pytest.raises(ValueError, match=r"^decay: .*exponential"):
        hypsolve.read_location(*town, decay="steep")
    plan = hypsolve.plan(hypsolve.read_location(*town, beta=1, open=3), sweep=True)
    assert plan.tables["sweep"]["cardinality"].tolist() == [0, 1, 2, 3]
