import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import pandas as pd
import pytest

import owatree

# Its three trees cost 3, 5 and 6, and are 19, 14 and 13 long.
ROADS = pd.DataFrame({"from": list("ABA"), "to": list("BCC"), "cost": [1, 2, 4], "length": [10, 9, 4]})


@pytest.fixture(params=["frame", "graph", "file"])
def roads(request: pytest.FixtureRequest, tmp_path: Path) -> Any:
    if request.param == "graph":
        return nx.from_pandas_edgelist(ROADS, "from", "to", True)
    if request.param == "file":
        ROADS.to_csv(tmp_path / "roads.csv", index=False)
        return tmp_path / "roads.csv"
    return ROADS


@pytest.mark.parametrize("budget", [{"length": 14}, "length=14", ["length=18.5", "cost=9"]])
def test_the_column_of_a_budget_need_not_be_a_scenario(roads: Any, budget: Any) -> None:
    result = owatree.solve(roads, scenarios=["cost"], budget=budget)
    assert (result.objective, result.status, list(result.costs)) == (5, "optimal", [5])


def test_a_budget_limits_a_scenario_of_arrays() -> None:
    arrays = [[0, 1], [1, 2], [0, 2]], [[1, 10], [2, 9], [4, 4]]
    assert owatree.solve(arrays, weights="max", budget={0: 5}).objective == 14


def test_a_result_keeps_its_budget_when_it_is_pickled() -> None:
    result = owatree.solve(ROADS, scenarios=["cost"], budget={"length": 14})
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()


def test_what_is_over_budget_is_refused() -> None:
    with pytest.raises(ValueError, match="no tree"):
        owatree.solve(ROADS, budget={"length": 12})
    with pytest.raises(ValueError, match="its total is 19"):
        owatree.evaluate(ROADS, [0, 1], budget={"length": 14})
    with pytest.raises(TypeError, match="budget"):
        owatree.spanning_trees(ROADS, budget={"length": 14})
