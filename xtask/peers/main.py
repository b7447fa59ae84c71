"""Runs one peer on one file for `cargo xtask bench --peers`, and prints its answer as JSON."""

import argparse
import dataclasses
import json
from pathlib import Path

import baselines
import nonlinear
import problem
import scip
import tailored
from answer import Answer

BASELINES = {"revenue-ordered": baselines.revenue_ordered, "greedy-swap": baselines.greedy_swap}
MODELS = {"scip-nonlinear": nonlinear.build, "scip-tailored": tailored.build}


def run(options: argparse.Namespace) -> Answer:
    if options.peer in BASELINES:
        return baselines.run(BASELINES[options.peer], problem.read(options.file).plain(), options.time_limit)
    model = MODELS[options.peer](problem.read(options.file)) if options.peer in MODELS else scip.read(options.file)
    return scip.solve(model, options.time_limit, options.gap)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["scip-milp", *MODELS, *BASELINES])
    parser.add_argument("file", type=Path, help="LP or MPS for scip-milp, and otherwise hyp/1")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--gap", type=float, default=1e-9)
    try:
        answer = run(parser.parse_args())
    except problem.RefusalError as refusal:
        answer = Answer("refused", str(refusal), 0)
    print(json.dumps(dataclasses.asdict(answer)))


if __name__ == "__main__":
    main()
