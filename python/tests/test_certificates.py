"""Certificates from Python, and the second checker beside the first."""

import importlib.util
import json
import random
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from types import ModuleType
from typing import Any

import networkx as nx
import pandas as pd
import pytest

import owatree

ROOT = Path(__file__).parents[2]
GROUPS = json.loads((ROOT / "tests" / "tests" / "certificates" / "forgeries.json").read_text(encoding="utf-8"))
FORGERIES = [pytest.param(group, forgery, id=forgery["rule"]) for group in GROUPS for forgery in group["forgeries"]]
Proved = tuple[Fraction, Fraction]


def load(path: Path) -> ModuleType:
    """Imports a script, although its folder is not on the path."""
    spec = importlib.util.spec_from_file_location(path.stem, path)
    assert spec and spec.loader
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


second_checker = load(Path(__file__).with_name("second_checker.py"))
Refused = second_checker.Refused


def first_checker(folder: Path, table: str, certificate: bytes) -> Proved:
    (folder / "edges.csv").write_text(table)
    (folder / "proof").write_bytes(certificate)
    checked = owatree.check(folder / "edges.csv", folder / "proof")
    return checked.exact_objective, checked.exact_lower_bound


def test_a_solve_is_certified_and_checked(valley: Path, tmp_path: Path, command_line: Callable[..., Any]) -> None:
    proof = tmp_path / "proof"
    result = owatree.solve(valley, weights="max", regret=True, forbid=[0], certificate=proof)
    checked = owatree.check(valley, proof)
    assert checked.optimal and checked.objective == checked.lower_bound == result.objective
    assert (checked.edges, checked.weights, checked.regret, checked.forbidden) == (result.edges, "max", True, [0])
    assert "is optimal" in checked.summary()
    assert command_line("check", valley, "--certificate", proof)["edges"] == checked.indices
    assert owatree.check(pd.read_csv(valley), proof).optimal


def test_a_graph_is_checked_as_it_is_now(triangle: nx.Graph, tmp_path: Path) -> None:
    owatree.solve(triangle, weights=[2, 1], certificate=tmp_path / "proof")
    assert owatree.check(triangle, tmp_path / "proof").exact_lower_bound == Fraction(29, 3)
    triangle["A"]["B"]["wet"] = 2
    with pytest.raises(ValueError, match="another instance"):
        owatree.check(triangle, tmp_path / "proof")
    with pytest.raises(FileNotFoundError):
        owatree.check(triangle, tmp_path / "absent")
    with pytest.raises(TypeError, match="weights"):
        owatree.check(triangle, tmp_path / "proof", weights="max")


def test_a_budget_is_read_from_its_own_column(triangle: nx.Graph, tmp_path: Path) -> None:
    owatree.solve(triangle, scenarios=["dry"], budget={"wet": 15}, certificate=tmp_path / "proof")
    checked = owatree.check(triangle, tmp_path / "proof", scenarios=["dry"])
    assert (checked.optimal, checked.lower_bound, checked.budgets) == (True, 10, [("wet", 15)])


def test_what_cannot_be_written_is_refused_before_the_search(endless: Any, valley: Path, tmp_path: Path) -> None:
    with pytest.raises(ValueError, match="leximax"):
        owatree.solve(endless, weights="leximax", certificate=tmp_path / "proof")
    with pytest.raises(FileNotFoundError):
        owatree.solve(endless, weights="max", certificate=tmp_path / "absent" / "proof")
    copy = tmp_path / "valley.csv"
    copy.write_bytes(valley.read_bytes())
    with pytest.raises(ValueError, match="it is an input"):
        owatree.solve(copy, certificate=copy)


@pytest.mark.filterwarnings("ignore:.*ended the proof")
def test_a_limit_leaves_a_certificate_of_a_bound(endless: Any, tmp_path: Path) -> None:
    result = owatree.solve(endless, weights="max", time_limit=0.2, certificate=tmp_path / "proof")
    checked = owatree.check(endless, tmp_path / "proof")
    assert not checked.optimal and checked.lower_bound < checked.objective == result.objective


@pytest.mark.filterwarnings("ignore::owatree.InputWarning")
@pytest.mark.parametrize(("group", "forgery"), FORGERIES)
def test_both_checkers_refuse_a_forgery_for_its_rule_alone(
    group: Any, forgery: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    table, text = "\n".join(group["table"]), "\n".join(group["certificate"]) + "\n"
    assert first_checker(tmp_path, table, text.encode()) == second_checker.check(table, text.encode())
    forged, reason = text.replace(forgery["old"], forgery["new"]).encode(), forgery["reason"]
    with pytest.raises(ValueError, match=reason):
        first_checker(tmp_path, table, forged)
    with pytest.raises(Refused, match=reason):
        second_checker.check(table, forged)
    # With that one rule waived it passes, unless what follows has then no meaning.
    if not forgery.get("unreadable"):
        need = second_checker.need
        monkeypatch.setattr(second_checker, "need", lambda holds, why: need(holds or reason in why, why))
        second_checker.check(table, forged)


@pytest.mark.parametrize(
    ("scenarios", "old", "new"),
    [
        (["dry", "wet"], b"2 dry wet", b"2 dry wet"),
        (["dry", "wet"], b"2 dry wet", b"2 dry %FF"),
        (["dry", "wet", "length"], b"3 dry wet length", b"3 one two three"),
    ],
)
def test_the_checkers_agree_on_which_columns_are_scenarios(
    scenarios: list[str], old: bytes, new: bytes, tmp_path: Path
) -> None:
    table = "source,target,dry,wet,length\nA,B,1,5,2\nA,B,4,2,1.5\nB,C,1,1,1\n"
    (tmp_path / "edges.csv").write_text(table)
    budget = {"dry": 4, "length": 3}
    proof = tmp_path / "proof"
    owatree.solve(tmp_path / "edges.csv", weights="max", scenarios=scenarios, budget=budget, certificate=proof)
    assert old in proof.read_bytes()
    text = proof.read_bytes().replace(old, new)
    assert first_checker(tmp_path, table, text) == second_checker.check(table, text) == (6, 6)


def random_problem(rng: random.Random) -> tuple[str, dict[str, Any]]:
    n, q = rng.randint(4, 10), rng.randint(2, 4)
    ends = [(v, rng.randrange(v)) for v in range(1, n)] + [tuple(rng.sample(range(n), 2)) for _ in range(2 * n)]
    ends += [(n, n + 1)] * rng.choice([0, 0, 2])
    prices = rng.choice([range(1, 100), [0, 0, 1000, 1001, 2003], [k / 8 for k in range(-40, 40)]])
    header = ["source", "target", "dry", "wet", "hot", "icy"][: 2 + q]
    rows = [header] + [[f"v{u}", f"v{v}", *rng.choices(prices, k=q)] for u, v in ends]
    options = {
        "weights": rng.choice(["max", "linear", "top:2", "cvar:0.7"]),
        "probabilities": rng.choice([None, [rng.randint(1, 9) for _ in range(q)]]),
        "regret": rng.random() < 0.3,
        "require": rng.choice([None, [0]]),
        "forbid": rng.choice([None, [n]]),
        "epsilon": rng.choice([0, 0, 0.1]),
    }
    return "".join(",".join(map(str, row)) + "\n" for row in rows), {"forest": True, "threads": 1, **options}


def mutated(text: bytes, rng: random.Random) -> bytes:
    """Changes a digit after the digest, or drops or repeats a line there."""
    lines = text.splitlines(keepends=True)
    at = rng.randrange(3, len(lines))
    digits = [place for place, byte in enumerate(lines[at]) if chr(byte).isdigit()]
    if digits and rng.random() < 0.8:
        place = rng.choice(digits)
        lines[at] = lines[at][:place] + b"%d" % rng.randrange(10) + lines[at][place + 1 :]
    else:
        lines[at] *= rng.choice([0, 2])
    return b"".join(lines)


@pytest.mark.filterwarnings("ignore::owatree.InputWarning")
def test_the_checkers_agree_on_real_certificates_and_their_mutations(tmp_path: Path) -> None:
    rng, steps, verdicts = random.Random(1), set(), []
    for _ in range(60):
        table, options = random_problem(rng)
        (tmp_path / "edges.csv").write_text(table)
        result = owatree.solve(tmp_path / "edges.csv", certificate=tmp_path / "proof", **options)
        text = (tmp_path / "proof").read_bytes()
        steps.update(line.split()[0] for line in text.splitlines())
        value, bound = second_checker.check(table, text)
        assert float(value) == result.objective and float(bound) >= result.lower_bound
        for mutant in (mutated(text, rng) for _ in range(20)):
            try:
                proved = second_checker.check(table, mutant)
            except Refused:
                with pytest.raises(ValueError, match="is refused at line"):
                    first_checker(tmp_path, table, mutant)
                verdicts.append(False)
            else:
                assert first_checker(tmp_path, table, mutant) == proved
                verdicts.append(True)
    assert steps >= {b"close", b"fix", b"branch", b"split"}
    assert 100 < sum(verdicts) < len(verdicts) - 100


def test_the_example_of_the_manual_is_valid() -> None:
    blocks = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8").split("```text\n")[1:]
    table, certificate = (block.split("```")[0] for block in blocks[-2:])
    assert second_checker.check(table, certificate.encode()) == (5, 5)
