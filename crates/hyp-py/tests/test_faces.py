"""The binary, the Rust crate and Python make the same plans."""

import json
import os
import subprocess
from pathlib import Path

import hypsolve

ROOT = Path(__file__).parents[3]
BUILD = Path(os.environ.get("HYP_BUILD", ROOT / "target" / "debug"))
TOWN = "locate --customers locate/customers.csv --sites locate/sites.csv --competitors locate/competitors.csv"
COMMANDS = [
    "assort --products assort/products.csv --sales assort/sales.csv --max-products 4 --min-share 60%",
    f"{TOWN} --open 2 --beta 0.3,1,2",
    f"{TOWN} --max-open 3 --target-share 0.7",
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
        hypsolve.read_location(*town, max_open=3, target_share="70%"),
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
