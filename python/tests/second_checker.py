"""A second checker of owatree's certificates, written from docs/certificates.md alone.

    python3 second_checker.py NETWORK.csv CERTIFICATE

It uses exact numbers and only the standard library. Every rule is a call of `need`, and the letters
(Q, S, F, W, V, B, M) are those of the page.
"""

from __future__ import annotations

import csv
import hashlib
import io
import math
import re
import sys
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

# A number for each edge, or for each index of a list of terms.
Numbers = dict[int, int]


class Refused(Exception):
    """The certificate proves nothing about this network."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Refused(reason)


class Words:
    """The words of a certificate that are still to be read."""

    def __init__(self, text: bytes) -> None:
        printable = re.fullmatch(rb"[ -~\r\n]*", text)
        need(printable, "a certificate has no byte but printable ASCII and line ends")
        self.rest = deque(text.decode(errors="replace").split())
        need(all(len(word) <= 4096 for word in self.rest), "a word is too long")

    def take(self, pattern: str, reason: str) -> str:
        need(self.rest, "the certificate is cut off")
        word = self.rest.popleft()
        need(re.fullmatch(pattern, word), f"{reason}: {word}")
        return word

    def expect(self, keyword: str) -> None:
        self.take(keyword, f"expected {keyword}")

    def accept(self, keyword: str) -> bool:
        """Takes the next word only if it is this one."""
        found = bool(self.rest) and self.rest[0] == keyword
        if found:
            self.rest.popleft()
        return found

    def index(self) -> int:
        return int(self.take("[0-9]+", "not an index"))

    def integer(self) -> int:
        return int(self.take("-?[0-9]+", "not a whole number"))

    def naturals(self, count: int) -> list[int]:
        numbers = [self.integer() for _ in range(count)]
        need(all(number >= 0 for number in numbers), "a weight or a probability is negative")
        return numbers

    def fraction(self) -> tuple[int, int]:
        """The numerator and the denominator as they are written, not reduced."""
        word = self.take("-?[0-9]+/-?[0-9]+", "not a fraction")
        numerator, denominator = map(int, word.split("/"))
        need(denominator > 0, "a denominator is not positive")
        return numerator, denominator

    def name(self) -> str:
        return unquote(self.take("([^%]|%[0-9A-Fa-f]{2})+", "a % lacks its two hexadecimal digits"))

    def listed(self, pattern: str, reason: str) -> list[list[int]]:
        items = []
        while self.rest and self.rest[0][0].isdigit():
            items.append([int(part) for part in self.take(pattern, reason).split(":")])
        need(all(a[0] < b[0] for a, b in pairwise(items)), "an index does not rise")
        return items

    def edges_after(self, keyword: str) -> set[int]:
        items = self.listed("[0-9]+", "not an index") if self.accept(keyword) else []
        return {edge for (edge,) in items}

    def terms(self) -> Numbers:
        items = self.listed("[0-9]+:-?[0-9]+", "not a whole number on each side of a colon")
        return {index: factor for index, factor in items}


class Components:
    """Sets of vertices, which edges join."""

    def __init__(self, ends: dict[int, tuple[int, int]]) -> None:
        self.ends = ends
        self.parent: dict[int, int] = {}

    def find(self, vertex: int) -> int:
        while vertex in self.parent:
            above = self.parent[vertex]
            self.parent[vertex] = self.parent.get(above, above)
            vertex = above
        return vertex

    def apart(self, edge: int) -> bool:
        u, v = self.ends[edge]
        return self.find(u) != self.find(v)

    def join(self, edges: Iterable[int]) -> list[int]:
        """Adds the edges in this order, and returns those that closed no cycle."""
        joined = []
        for edge in edges:
            if self.apart(edge):
                u, v = self.ends[edge]
                self.parent[self.find(u)] = self.find(v)
                joined.append(edge)
        return joined


@dataclass(frozen=True)
class Limit:
    """A tree's sum of u is at most r. An edge that u lacks counts 0."""

    u: Numbers
    r: int


@dataclass(frozen=True)
class Node:
    included: set[int]
    free: set[int]
    limits: list[Limit]


def total(numbers: Numbers, edges: Iterable[int]) -> int:
    return sum(numbers.get(edge, 0) for edge in edges)


class Instance:
    """The edges of a table that are no loops, with the whole costs of scenarios and budgets."""

    def __init__(self, table: str, names: list[str], budgets: list[tuple[str, Fraction]]) -> None:
        lines = [row for row in csv.reader(io.StringIO(table, newline="")) if row]
        need(lines and len(lines[0]) > 2, "the table needs a header, with two ends and a cost")
        header, *rows = lines
        need(all(len(row) == len(header) for row in rows), "a row is not as long as the header")
        self.edge_count = len(rows)
        self.rows = {edge: row for edge, row in enumerate(rows) if row[0] != row[1]}

        vertices: dict[str, int] = {}
        self.ends: dict[int, tuple[int, int]] = {}
        for edge, row in self.rows.items():
            u, v = (vertices.setdefault(name, len(vertices)) for name in row[:2])
            self.ends[edge] = (u, v)
        self.tree_size = len(Components(self.ends).join(self.ends))

        columns = range(2, len(header))
        scenarios = list(columns)
        if len(scenarios) > len(names):
            only_budgets = {name for name, _ in budgets} - set(names)
            scenarios = [column for column in columns if header[column] not in only_budgets]
        self.costs, self.scale = self.whole(scenarios)
        self.budgets = []
        for name, limit in budgets:
            named = [column for column in columns if header[column] == name]
            need(len(named) == 1, f"the table needs one column {name!r} for the budget")
            (costs,), scale = self.whole(named)
            self.budgets.append(Limit(costs, math.floor(limit * scale)))
        need(len(self.costs) == len(names), "the table has another number of scenarios")

    def whole(self, columns: Iterable[int]) -> tuple[list[Numbers], int]:
        """These columns times the least power of ten that makes them whole, and that power."""
        exact = [{edge: decimal(row[i]) for edge, row in self.rows.items()} for i in columns]
        scale = 1
        for costs in exact:
            for cost in costs.values():
                while scale % cost.denominator:
                    scale *= 10
        return [{edge: int(cost * scale) for edge, cost in costs.items()} for costs in exact], scale

    def digest(self) -> str:
        columns = self.costs + [budget.u for budget in self.budgets]
        sha = hashlib.sha256()
        for edge, ends in self.ends.items():
            numbers = [edge, *ends, *(column[edge] for column in columns)]
            sha.update(" ".join(map(str, numbers)).encode() + b"\n")
        return sha.hexdigest()

    def narrow(self, node: Node, include: set[int], exclude: set[int]) -> Node:
        """The node with these edges included and excluded."""
        for edge in include | exclude:
            need(edge < self.edge_count, f"edge {edge} is not a number below {self.edge_count}")
            need(edge in node.free, f"edge {edge} is not free")
        need(not include & exclude, "an edge is both in and out")
        included = node.included | include
        components = Components(self.ends)
        need(len(components.join(included)) == len(included), "an included edge closes a cycle")
        free = {edge for edge in node.free - exclude if components.apart(edge)}
        return Node(included, free, node.limits)

    def least(self, node: Node, keys: Numbers) -> int | None:
        """The least sum of keys over the node's trees, by Kruskal's algorithm. None for no tree."""
        order = [*node.included, *sorted(node.free, key=keys.__getitem__)]
        tree = Components(self.ends).join(order)
        return total(keys, tree) if len(tree) == self.tree_size else None

    def optimum(self, costs: Numbers) -> int:
        """The least sum over all trees, whatever the constraints."""
        return total(costs, Components(self.ends).join(sorted(costs, key=costs.__getitem__)))


def decimal(cell: str) -> Fraction:
    form = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?"
    need(re.fullmatch(form, cell), f"the cost {cell!r} is not a decimal number")
    return Fraction(cell)


class Objective:
    """The weights and the probabilities, side by side on one line, and what regret subtracts."""

    def __init__(self, words: Words, instance: Instance) -> None:
        q = len(instance.costs)
        if words.accept("tail"):
            a, b = words.fraction()
            need(0 < a <= b, "the tail is no share above 0 and up to 1")
            bands = [(a, 1), (b - a, 0)]
        else:
            words.expect("weights")
            weights = words.naturals(q)
            need(all(a >= b for a, b in pairwise(weights)), "the weights rise")
            bands = [(1, weight) for weight in weights]
        probabilities = words.naturals(q) if words.accept("probabilities") else [1] * q
        need(any(probabilities), "the probabilities are all zero")

        widths = sum(width for width, _ in bands)
        length = math.lcm(widths, sum(probabilities))
        self.bands = [(width * length // widths, weight) for width, weight in bands]
        stretch = length // sum(probabilities)
        self.p = [probability * stretch for probability in probabilities]
        self.w = self.f(length)
        need(self.w, "the weights are all zero")
        regret = words.accept("regret")
        self.offsets = [instance.optimum(costs) if regret else 0 for costs in instance.costs]

    def f(self, t: int) -> int:
        """F(t), the weight on the line up to t."""
        before = 0
        for width, weight in self.bands:
            if t <= width:
                return before + weight * t
            before += weight * width
            t -= width
        return before

    def value(self, totals: list[int]) -> int:
        """V of a tree that has these totals in the scenarios."""
        outcomes = [x - offset for x, offset in zip(totals, self.offsets, strict=True)]
        value = 0
        start = 0
        for outcome, p in sorted(zip(outcomes, self.p, strict=True), reverse=True):
            value += outcome * (self.f(start + p) - self.f(start))
            start += p
        return value

    def allows(self, factors: Numbers) -> bool:
        # Rising p / λ is falling λ / p, and puts the scenarios with p = 0 first.
        order = sorted(factors, key=lambda i: Fraction(self.p[i], factors[i]))
        factor_sum = sum(factors.values())
        leading_factors = 0
        leading_length = 0
        for i in order:
            leading_factors += factors[i]
            leading_length += self.p[i]
            if self.w * leading_factors > factor_sum * self.f(leading_length):
                return False
        return True


@dataclass(frozen=True)
class Proof:
    """The steps that show that no allowed tree has V < B."""

    instance: Instance
    objective: Objective
    bound: int

    def multiplier(self, node: Node, terms: Numbers) -> tuple[Numbers, int]:
        """The key of each edge, and M."""
        q = len(self.instance.costs)
        need(all(factor > 0 for factor in terms.values()), "a factor is not positive")
        count = q + len(node.limits)
        need(all(i < count for i in terms), f"a term's index is not a number below {count}")
        lambdas = {i: factor for i, factor in terms.items() if i < q}
        need(self.objective.allows(lambdas), "the multiplier is outside what the weights allow")

        keys = dict.fromkeys(self.instance.ends, 0)
        most = sum(lambdas.values()) * (self.bound - 1) // self.objective.w
        for i, factor in terms.items():
            if i < q:
                numbers = self.instance.costs[i]
                most += factor * self.objective.offsets[i]
            else:
                numbers = node.limits[i - q].u
                most += factor * node.limits[i - q].r
            for edge, number in numbers.items():
                keys[edge] += factor * number
        return keys, most

    def closes(self, node: Node, keys: Numbers, most: int) -> bool:
        least = self.instance.least(node, keys)
        return least is None or least > most

    def step(self, words: Words, node: Node) -> list[Node]:
        """Checks one step, and returns the nodes that it puts back, the top one last."""
        narrow = self.instance.narrow
        kind = words.take("close|fix|branch|split", "a node is still open, and this is no step")
        if kind == "close":
            keys, most = self.multiplier(node, words.terms())
            need(self.closes(node, keys, most), "the multiplier does not reach the bound")
            return []
        if kind == "fix":
            keys, most = self.multiplier(node, words.terms())
            include = words.edges_after("in")
            exclude = words.edges_after("out")
            need(self.instance.least(node, keys) is not None, "the node has no tree")
            for edge in include:
                without = narrow(node, set(), {edge})
                need(self.closes(without, keys, most), f"a tree without edge {edge} may be better")
            for edge in exclude:
                holding = narrow(node, {edge}, set())
                need(self.closes(holding, keys, most), f"a tree with edge {edge} may be better")
            return [narrow(node, include, exclude)]
        if kind == "branch":
            edge = words.index()
            return [narrow(node, set(), {edge}), narrow(node, {edge}, set())]
        k = words.integer()
        u = words.terms()
        need(u.keys() <= node.free, "an edge of the split is not free")
        above = Limit({edge: -number for edge, number in u.items()}, -k - 1)
        return [replace(node, limits=[*node.limits, limit]) for limit in (above, Limit(u, k))]


def read_instance(words: Words, table: str) -> Instance:
    """Reads the certificate up to its digest, and the table with the budgets that it names."""
    words.take("owatree-certificate", "not a certificate")
    words.take("1", "an unknown version")
    words.expect("scenarios")
    q = words.index()
    need(1 <= q <= 100_000, "the number of scenarios is not from 1 to 100,000")
    names = [words.name() for _ in range(q)]
    budgets = []
    while words.accept("budget"):
        budgets.append((words.name(), Fraction(*words.fraction())))
    need(len(budgets) <= 16, "there are more than 16 budgets")
    instance = Instance(table, names, budgets)
    words.expect("digest")
    digest = words.take("[0-9a-f]{64}", "not a digest")
    need(digest == instance.digest(), "the digest is that of another instance")
    return instance


def check(table: str, certificate: bytes) -> tuple[Fraction, Fraction]:
    """Returns the value of the certificate's tree and the proved lower bound, or raises Refused."""
    words = Words(certificate)
    instance = read_instance(words, table)
    objective = Objective(words, instance)
    required = words.edges_after("require")
    forbidden = words.edges_after("forbid")
    all_free = Node(set(), set(instance.ends), instance.budgets)
    root = instance.narrow(all_free, required, forbidden)

    # Including the tree's edges checks that they exist and hold no cycle.
    tree = instance.narrow(all_free, words.edges_after("tree"), set()).included
    need(len(tree) == instance.tree_size, "the tree does not span the network")
    need(required <= tree, "the tree lacks a required edge")
    need(not forbidden & tree, "the tree holds a forbidden edge")
    need(all(total(b.u, tree) <= b.r for b in instance.budgets), "the tree is over a budget")

    unit = objective.w * instance.scale
    value = objective.value([total(costs, tree) for costs in instance.costs])
    words.expect("objective")
    need(Fraction(*words.fraction()) * unit == value, "the tree is worth another objective")
    if words.accept("optimal"):
        bound = value
    else:
        words.expect("bound")
        bound = math.ceil(Fraction(*words.fraction()) * unit)

    proof = Proof(instance, objective, bound)
    stack = [root]
    while stack:
        stack += proof.step(words, stack.pop())
    words.expect("end")
    need(not words.rest, "there is more after the end")
    return Fraction(value, unit), Fraction(bound, unit)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: second_checker.py NETWORK.csv CERTIFICATE")
    try:
        table = Path(sys.argv[1]).read_bytes().decode()
        value, bound = check(table, Path(sys.argv[2]).read_bytes())
    except (Refused, OSError, UnicodeError, csv.Error) as reason:
        sys.exit(f"refused: {reason}")
    print(f"objective {value}, lower bound {bound}")


if __name__ == "__main__":
    main()
