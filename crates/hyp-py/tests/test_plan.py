import html
import itertools
import json
import pickle
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest

import hypsolve

DATA = Path(__file__).parents[3] / "testdata"


def frame(name):
    return pd.read_csv(DATA / f"{name}.csv")


def test_a_limit_on_ratios_and_a_worst_case_equal_enumeration():
    random = np.random.default_rng(3)
    revenues, weights, shares = random.uniform(1, 9, 7), random.uniform(0, 1, (3, 7)), random.dirichlet([1] * 3, 2)
    floor = hypsolve.RatioConstraint(weights, weights, denominator_constants=1, min=2.0, name="buyers")
    parts = {name: hypsolve.assortment(revenues, weights, shares=own) for name, own in zip("ab", shares, strict=True)}
    parts["c"] = hypsolve.assortment(revenues, weights, at_most=4, constraints=floor)
    problem = pickle.loads(pickle.dumps(hypsolve.worst_case(parts)))

    points = [np.array(x) for x in itertools.product([0, 1], repeat=7) if sum(x) <= 4]
    points = [x for x in points if (weights @ x / (1 + weights @ x)).sum() >= 2.0]
    values = [np.vstack([shares, [1 / 3] * 3]) @ (weights @ (revenues * x) / (1 + weights @ x)) for x in points]
    assert hypsolve.solve(problem).scenarios == pytest.approx(max(values, key=min))
    assert (problem.ratios, problem.scenarios, problem.ratio_constraints) == (9, 3, 1)
    with pytest.raises(ValueError, match="buyers"):
        problem.evaluate([0])
    with pytest.raises(ValueError, match=r"scenarios\[1\]"):
        hypsolve.worst_case([problem, hypsolve.assortment([1], [[1]])])


def test_an_array_model_gets_what_ifs_conflicts_and_a_page(tmp_path):
    shop = {"revenues": [9, 4, 1], "weights": [[1, 2, 3]], "names": ["cocoa", "<b>", "tea"]}
    plan = hypsolve.plan(hypsolve.assortment(**shop, at_most=2))
    assert plan.tables["what_if"]["objective"].tolist() == pytest.approx([8 / 3, 17 / 4, 12 / 5])
    assert plan.tables["products"].query("offered")["product"].tolist() == plan.result.selected_names == ["cocoa"]
    plan.save(tmp_path / "plan.html")
    plan.save(tmp_path / "plan.json")
    assert (tmp_path / "plan.html").read_text("utf-8") == html.unescape(plan._repr_html_().split('"')[-2])
    assert "<b>" not in plan.to_html()
    assert hypsolve.check(plan.problem, tmp_path / "plan.json").valid
    failed = hypsolve.plan(hypsolve.assortment(**shop, at_most=1, keep=["cocoa", "tea"]))
    assert failed.tables["conflict"]["limit"].tolist() == ["at most 1 selected", "keep cocoa", "keep tea"]


def test_check_finds_a_false_objective_and_a_false_proof(small, ranking):
    result = hypsolve.solve(small)
    assert hypsolve.check(small, result, unique=True).to_dict()["unique_optimum"]["answer"] == "yes"
    assert "the objective is stated" in hypsolve.check(small, result.to_dict() | {"objective": 1.0}).faults[0]
    second = {"status": "optimal", "objective": ranking[1][0], "selected": np.array(ranking[1][1])}
    assert hypsolve.check(small, second).to_dict()["proof"] == "refuted"
    assert hypsolve.check(small, ranking[1][1]) and not hypsolve.check(small, second)


def test_frames_take_the_limits_and_goals_of_files():
    options = {"max": {"width": 60}, "max_per": {"brand": 2}, "drop": ["Capsules"], "fixed_cost": 9, "unit_value": 300}
    files = hypsolve.read_assortment(DATA / "assort/products.csv", DATA / "assort/segments.csv", **options)
    products = frame("assort/products")
    for own in (products, products.set_index("product"), products.set_index("product", drop=False)):
        assert hypsolve.read_assortment(own, frame("assort/segments"), **options).problem == files.problem
    with pytest.raises(TypeError, match="did you mean 'min_share'"):
        hypsolve.read_assortment(products, frame("assort/segments"), min_shares=0.5)
    with pytest.raises(ValueError, match=r"target_share: .*expected a share"):
        hypsolve.read_assortment(products, frame("assort/segments"), target_share=40)


def test_geodataframes_give_coordinates_in_one_system(tmp_path):
    tables = [frame(f"locate/{name}") for name in ("customers", "sites", "competitors")]
    tables = [own.assign(lon=8 + own.x / 100, lat=50 + own.y / 100).drop(columns=["x", "y"]) for own in tables]
    layers = [
        geopandas.GeoDataFrame(own, geometry=geopandas.points_from_xy(own.lon, own.lat), crs=4326) for own in tables
    ]
    layers[1] = layers[1].drop(columns=["lon", "lat"]).to_crs(3857)
    plain, mapped = (hypsolve.plan(hypsolve.read_location(*own, open=2, beta=1)) for own in (tables, layers))
    assert mapped.result.objective == pytest.approx(plain.result.objective)
    mapped.save_customers(tmp_path / "customers.geojson")
    saved = geopandas.read_file(tmp_path / "customers.geojson")
    assert saved.geometry.x.tolist() == pytest.approx(tables[0].lon.tolist())
    assert saved.captured_demand.sum() == pytest.approx(plain.result.objective)


def test_a_fits_tables_are_those_of_an_assortment():
    fit = hypsolve.fit_sales(frame("assort/sales"), products=frame("assort/products"))
    fitted = hypsolve.plan(hypsolve.read_assortment(**fit.tables, max_products=3))
    direct = hypsolve.plan(
        hypsolve.read_assortment(frame("assort/products"), sales=frame("assort/sales"), max_products=3)
    )
    assert fitted.result.objective == pytest.approx(direct.result.objective, rel=1e-12)
    assert json.dumps(direct.to_dict()["fit"]["segments"]) == json.dumps(fit.to_dict()["segments"])


def test_a_sheet_may_have_a_hash_in_its_name(tmp_path):
    (tmp_path / "shop.csv").write_text("product,revenue,all\ntea,1,1\n")
    segments = pd.DataFrame({"segment": ["all"], "share": [1], "no_purchase": [1]})
    # Only a file that was found can be refused for having no sheets.
    with pytest.raises(ValueError, match=r"shop\.csv: .*sheet"):
        hypsolve.read_assortment(f"{tmp_path}/shop.csv#week #2", segments)


def test_models_plans_and_fits_pickle_without_their_files(tmp_path):
    sales = tmp_path / "sales.csv"
    sales.write_bytes((DATA / "assort/sales.csv").read_bytes())
    model = hypsolve.read_assortment(frame("assort/products"), sales=sales, max_products=3)
    fit, plan = hypsolve.fit_sales(sales), hypsolve.plan(model)
    stored = pickle.dumps((model, fit, plan))
    sales.unlink()
    same_model, same_fit, same_plan = pickle.loads(stored)
    assert hypsolve.plan(same_model).result.objective == same_plan.result.objective == plan.result.objective
    assert (repr(same_fit), same_plan.to_html(), same_plan.problem) == (repr(fit), plan.to_html(), plan.problem)
    same_plan.save_csv(tmp_path / "range.csv")
    assert set(pd.read_csv(tmp_path / "range.csv")["action"]) <= {"keep", "cut", "add", "leave out"}


def test_a_frame_with_no_row_labels_is_matched_by_its_columns():
    class Frame:
        """Has what a Polars frame has."""

        columns = ("cocoa", "tea")

        def __array__(self, *_, **__):
            return np.array([[3.0, 1.0]])

    assert hypsolve.assortment([2, 8], Frame(), names=["tea", "cocoa"]).evaluate([1]) == 6
