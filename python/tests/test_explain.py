"""Prices and the trade-off."""

import doctest
import json
import math
import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

import owatree


def test_a_triangle_is_priced_as_on_paper(triangle: nx.Graph) -> None:
    result = owatree.explain(triangle, weights="max")
    assert (result.status, result.tree_status, result.tradeoff_status) == ("optimal",) * 3
    prices = {price.edge: (price.chosen, price.objective, price.lower_bound, price.price) for price in result.prices}
    assert prices == {
        ("A", "B"): (False, 16, 16, 6),
        ("A", "C"): (True, 16, 16, 6),
        ("B", "C"): (True, 17, 17, 7),
    }
    assert (result.prices[0].adds, result.prices[0].drops) == ([0], [1])
    assert [(corner.mean, corner.objective) for corner in result.tradeoff] == [(9.5, 10)]


def test_each_price_is_what_solve_finds_with_the_choice_reversed(complete: Any) -> None:
    graph = complete(9, 4)
    options = {"weights": "cvar:0.6", "probabilities": [4, 3, 2, 1], "regret": True}
    result = owatree.explain(graph, **options)
    assert len(result.prices) == 36
    for price in result.prices:
        reversal = {"forbid" if price.chosen else "require": [price.index]}
        assert price.objective == owatree.solve(graph, **options, **reversal).objective


def test_the_command_line_gives_the_same(valley: Path, command_line: Any) -> None:
    result = owatree.explain(valley, weights="max", threads=1)
    theirs = command_line("explain", valley, "--weights", "max", "--threads", 1)
    ours = json.loads(result.to_json())
    assert (ours["prices"], ours["tradeoff"]) == (theirs["prices"], theirs["tradeoff"])
    assert [corner.indices for corner in result.tradeoff] == [corner["edges"] for corner in theirs["tradeoff"]]
    assert "The closest calls" in result.summary()
    assert 'id="tradeoff"' in result.to_html()


def test_a_frame_has_the_keys_of_a_multigraph_and_nan_for_a_bridge() -> None:
    graph = nx.MultiGraph()
    graph.add_edge("A", "B", "road", dry=1, wet=2)
    graph.add_edge("A", "B", "rail", dry=3, wet=5)
    graph.add_edge("B", "C", "ferry", dry=1, wet=1)
    frame = owatree.explain(graph, weights="max").prices_to_pandas().set_index("key")
    assert frame.loc["road", "price"] == frame.loc["rail", "price"] == 3
    assert frame.loc["ferry", "chosen"] and math.isnan(frame.loc["ferry", "lower_bound"])


def test_a_tree_that_is_all_required_has_no_prices(triangle: nx.Graph) -> None:
    result = owatree.explain(triangle, require=[0, 1], forbid=[2])
    assert result.prices == [] and result.prices_to_pandas().empty


def test_an_explanation_survives_a_pickle_and_is_saved_with_its_prices(valley: Path, tmp_path: Path) -> None:
    result = owatree.explain(valley)
    again = pickle.loads(pickle.dumps(result))
    assert (again.prices, again.to_json()) == (result.prices, result.to_json())
    again.save(tmp_path / "tree.csv")
    assert (tmp_path / "tree.csv").read_text().splitlines()[0].endswith(",price,least_price,price_status")


def test_a_budget_rules_out_reversals(triangle: nx.Graph) -> None:
    result = owatree.explain(triangle, weights="max", budget={"wet": 16})
    assert [(price.price, price.least_price) for price in result.prices] == [(6, 6), (6, 6), (None, None)]


def test_the_links_of_a_map_carry_their_prices(valley: Path) -> None:
    result = owatree.explain(valley.with_name("villages.geojson"), require=[0])
    frame = result.to_geopandas()
    prices = result.prices_to_pandas()
    assert math.isnan(frame.loc[0, "price"]) and frame.crs is not None
    assert frame["price"].dropna().to_dict() == prices.loc[prices["chosen"], "price"].to_dict()
    assert frame["least_price"].equals(frame["price"])


def has_honest_intervals(result: Any) -> bool:
    return all(result.lower_bound <= price.lower_bound <= price.objective for price in result.prices)


def test_a_limit_or_a_callback_leaves_an_interval_for_each_price(endless: Any) -> None:
    limited = owatree.explain(endless, weights="max", time_limit=0)
    stopped = owatree.explain(endless, weights="max", progress=lambda moment: True)
    assert (limited.status, stopped.status) == ("time_limit", "interrupted")
    assert len(limited.prices) == len(stopped.prices) == 3160
    assert has_honest_intervals(limited) and has_honest_intervals(stopped)


def test_ctrl_c_hands_over_the_explanation_so_far(endless: Any, ctrl_c: Any) -> None:
    with pytest.raises(KeyboardInterrupt) as caught:
        owatree.explain(endless, weights="max", progress=ctrl_c)
    assert isinstance(caught.value, owatree.Interrupted)
    assert isinstance(caught.value.result, owatree.Explanation)
    assert has_honest_intervals(caught.value.result)


def test_the_example_of_the_manual_gives_what_it_shows(valley: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(valley.parents[1])
    text = Path("docs/explanations.md").read_text(encoding="utf-8").replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "explanations.md", None, 0))
    assert outcome.failed == 0 and outcome.attempted > 0
