"""What `hyp export` writes, in four solvers against enumeration. $HYP names the binary."""

import itertools
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import cases
from readers import cbc, glpk, highs, scip

FORMULATIONS = ["wu", "bounds", "ratio", "paired", "strong"]


class Exports(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def export(self, model, name, *options):
        """Returns the notes."""
        command = [os.environ["HYP"], "export", "-", "--output", self.folder / name, *options]
        return subprocess.run(command, input=model, text=True, check=True, capture_output=True).stderr

    def assert_refused(self, model, *options):
        with self.assertRaises(subprocess.CalledProcessError) as refusal:
            self.export(model, "m.lp", *options)
        self.assertIn("--allow-wide", refusal.exception.stderr)

    def assert_optimum(self, model, optimum, is_maximum, *options):
        forms = [("m.lp", [], [highs, scip, cbc, glpk]), ("m.mps", [], [highs, scip, cbc, glpk])]
        for name, objsense, solvers in forms + [("m.mps", ["--objsense"], [highs, scip])] * is_maximum:
            notes = self.export(model, name, *options, *objsense)
            is_negated = is_maximum and name == "m.mps" and not objsense
            self.assertEqual("negative" in notes, is_negated)
            unit = re.search(r"multiplied by (\S+)", notes)
            factor = (-1 if is_negated else 1) * (float(unit[1]) if unit else 1)
            for solver in solvers:
                with self.subTest(name=name, objsense=objsense, solver=solver.__name__):
                    found = solver(self.folder / name)
                    self.assertEqual(found is None, optimum is None)
                    if optimum is not None:
                        self.assertAlmostEqual(found, factor * optimum, delta=1e-4 * max(1, abs(factor * optimum)))

    def test_every_formulation_has_the_problems_optimum(self):
        for family, seed in itertools.product(cases.FAMILIES, range(4)):
            document = cases.problem(family, seed)
            optimum, is_maximum = cases.optimum(document), document["sense"] == "max"
            for formulation in FORMULATIONS:
                with self.subTest(family=family, seed=seed, formulation=formulation):
                    options = ["--formulation", formulation]
                    if (family, formulation) == ("large", "wu") and optimum is not None:
                        # K = 1 is a hundred thousand times y here, and GLPK goes wrong.
                        self.assert_refused(json.dumps(document), *options)
                    else:
                        self.assert_optimum(json.dumps(document), optimum, is_maximum, *options)

    def test_limits_on_ratios_and_worst_cases_keep_their_optimum(self):
        for document, formulation in zip(map(cases.sided, range(8)), itertools.cycle(FORMULATIONS)):
            with self.subTest(formulation=formulation):
                is_maximum = document["sense"] == "max"
                self.assert_optimum(
                    json.dumps(document), cases.optimum(document), is_maximum, "--formulation", formulation
                )

    def test_constants_and_models_with_no_row(self):
        for model, optimum in [("max 7 + 3 p / (1 + p + q)", 8.5), ("min p - 3 q", -3), ("max 4", 4), ("min 0", 0)]:
            with self.subTest(model=model):
                self.assert_optimum(model, optimum, model.startswith("max"))

    def test_the_last_digit_of_a_row_holds(self):
        for row, optimum in [
            ("7000000001 p + 2000000003 q + 1000000000 r <= 9000000003", 8),
            ("70000000.01 p + 20000000.03 q + 10000000 r <= 90000000.04", 10),
            ("1e12 p + 2 q + r <= 1e12 + 1", 8),
            ("4e9 p + 4e9 q + 4e9 r <= 7999999999", 7),
            ("7000000001 p - 7000000000 q - 7000000001 r = 0", 8),
        ]:
            with self.subTest(row=row):
                self.assert_optimum(f"max 7 p + 3 q + r subject to {row}", optimum, True)

    def test_numbers_beyond_the_tolerances_are_refused(self):
        self.assert_refused("max (p + q) / (1 + 1e7 p + q)")
        self.assert_refused("max 2 p - q subject to p / 3 <= 1e7 q")
        self.assertEqual(self.export("max (p + q) / (1 + 70 p + q)", "m.lp"), "")

    def test_a_tiny_or_huge_objective_is_rescaled(self):
        for unit in (1e-9, 1e25):
            model = f"max {unit} (p + 3 q) / (1 + p + q)"
            self.assertIn("multiplied by", self.export(model, "m.lp"))
            self.assert_optimum(model, 1.5 * unit, True)
