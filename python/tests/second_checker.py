"""A second checker of certificates, which follows docs/certificates.md and needs only Python.

    python second_checker.py NETWORK.csv CERTIFICATE

The CSV has a header, the two ends in its first columns, and the certificate's columns among the others. Everything is
done in the plainest way: a fixing is checked by running Kruskal again, with the edge forced the other way.
"""

from __future__ import annotations

import csv
import hashlib
import math
import re
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from urllib.parse import unquote

Terms = dict[int, int]


class Refused(Exception):
    """The first thing that is wrong with a certificate."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Refused(reason)


def integer(word: str) -> int:
    need(re.fullmatch("-?[0-9]+", word), f"{word} is not a whole number")
    return int(word)


def index(word: str, count: int) -> int:
    need(re.fullmatch("[0-9]+", word) and int(word) < count, f"{word} is not a number below {count}")
    return int(word)


class Words:
    def __init__(self, text: bytes) -> None:
        need(re.fullmatch(rb"[ -~\r\n]*", text), "a certificate has no byte of that kind")
        self.left = text.decode().split()[::-1]
        need(all(len(word) <= 4096 for word in self.left), "a word is too long")

    def take(self) -> str:
        need(self.left, "the certificate is cut off")
        return self.left.pop()

    def accept(self, keyword: str) -> bool:
        return self.left[-1:] == [keyword] and bool(self.take())

    def expect(self, keyword: str) -> None:
        need(self.take() == keyword, f"expected {keyword}")

    def name(self) -> str:
        word = self.take()
        need(re.fullmatch("([^%]|%[0-9A-Fa-f]{2})+", word), "in a name, % needs two hexadecimal digits")
        return unquote(word)

    def naturals(self, count: int) -> list[int]:
        numbers = [integer(self.take()) for _ in range(count)]
        need(min(numbers) >= 0, "a number is negative")
        return numbers

    def fraction(self) -> tuple[int, int]:
        above, _, below = self.take().partition("/")
        need(integer(below) > 0, "a denominator must be positive")
        return integer(above), integer(below)

    def terms(self, count: int, *, with_factors: bool = True) -> Terms:
        terms: Terms = {}
        last = -1
        while self.left and self.left[-1][0].isdigit():
            word = self.take()
            place, _, factor = word.partition(":") if with_factors else (word, "", "1")
            need(index(place, count) > last, "the list does not rise")
            last = int(place)
            terms[last] = integer(factor)
        return terms

    def edges_after(self, keyword: str, count: int) -> frozenset[int]:
        return frozenset(self.terms(count, with_factors=False) if self.accept(keyword) else ())


class Sets:
    def __init__(self) -> None:
        self.parent: dict[int, int] = {}

    def find(self, vertex: int) -> int:
        while (parent := self.parent.get(vertex, vertex)) != vertex:
            self.parent[vertex] = self.parent.get(parent, parent)
            vertex = self.parent[vertex]
        return vertex

    def join(self, u: int, v: int) -> bool:
        u, v = self.find(u), self.find(v)
        self.parent[u] = v
        return u != v


@dataclass(frozen=True)
class Node:
    included: frozenset[int]
    free: frozenset[int]
    #: Each is a factor for some edges, and the most that their sum over a tree may be.
    limits: tuple[tuple[Terms, int], ...]


class Objective:
    def __init__(self, bands: list[tuple[int, int]], probabilities: list[int]) -> None:
        weights = [weight for _, weight in bands]
        need(weights == sorted(weights, reverse=True), "the weights rise")
        need(any(probabilities), "the probabilities are all zero")
        widths = sum(width for width, _ in bands)
        line = math.lcm(widths, sum(probabilities))
        self.bands = [(width * line // widths, weight) for width, weight in bands]
        self.lengths = [probability * line // sum(probabilities) for probability in probabilities]
        self.total = self.weight_up_to(line)
        need(self.total, "the weights are all zero")

    def weight_up_to(self, point: int) -> int:
        total = 0
        for length, weight in self.bands:
            total += min(point, length) * weight
            point -= min(point, length)
        return total

    def value(self, outcomes: list[int]) -> int:
        value = point = 0
        for outcome, length in sorted(zip(outcomes, self.lengths, strict=True), reverse=True):
            value += outcome * (self.weight_up_to(point + length) - self.weight_up_to(point))
            point += length
        return value

    def allows(self, factors: Terms) -> bool:
        taken = point = 0
        for scenario in sorted(factors, key=lambda scenario: Fraction(self.lengths[scenario], factors[scenario])):
            taken += factors[scenario]
            point += self.lengths[scenario]
            if taken * self.total > sum(factors.values()) * self.weight_up_to(point):
                return False
        return True


def made_whole(columns: list[dict[int, Fraction]]) -> tuple[int, list[Terms]]:
    """The least power of ten that makes all these costs whole, and the costs times it."""
    scale = 1
    while any((cost * scale).denominator > 1 for costs in columns for cost in costs.values()):
        scale *= 10
    return scale, [{edge: int(cost * scale) for edge, cost in costs.items()} for costs in columns]


class Checker:
    """Reads the statement as it is made. Its `steps` then prove the bound."""

    def __init__(
        self, ends: Sequence[tuple[Hashable, Hashable]], columns: Mapping[str, Sequence[str]], text: bytes
    ) -> None:
        self.words = words = Words(text)
        self.edge_count = len(ends)
        budgets = self.read_instance(ends, columns)
        q = len(self.costs)
        if words.accept("tail"):
            part, whole = words.fraction()
            need(0 < part <= whole, "the tail is no share")
            bands = [(part, 1), (whole - part, 0)]
        else:
            words.expect("weights")
            bands = [(1, weight) for weight in words.naturals(q)]
        self.objective = Objective(bands, words.naturals(q) if words.accept("probabilities") else [1] * q)

        everything = Node(frozenset(), frozenset(self.ends), budgets)
        sets = Sets()
        self.tree_size = sum(sets.join(*pair) for pair in self.ends.values())
        regret = words.accept("regret")
        self.optima = [self.least(everything, costs) if regret else 0 for costs in self.costs]
        required = words.edges_after("require", len(ends))
        forbidden = words.edges_after("forbid", len(ends))
        self.root = self.restrict(everything, required, forbidden)

        tree = words.edges_after("tree", len(ends))
        self.restrict(everything, tree, ())
        need(len(tree) == self.tree_size, "the tree does not span the graph")
        need(required <= tree, "the tree lacks a required edge")
        need(not forbidden & tree, "the tree holds a forbidden edge")
        need(all(sum(uses[edge] for edge in tree) <= most for uses, most in budgets), "the tree is over a budget")
        totals = [sum(costs[edge] for edge in tree) for costs in self.costs]
        self.value = self.objective.value([total - best for total, best in zip(totals, self.optima, strict=True)])
        self.scale = self.objective.total * self.cost_scale
        words.expect("objective")
        need(Fraction(*words.fraction()) * self.scale == self.value, "the tree is worth something else")
        self.bound = self.value
        if not words.accept("optimal"):
            words.expect("bound")
            self.bound = math.ceil(Fraction(*words.fraction()) * self.scale)

    def read_instance(
        self, ends: Sequence[tuple[Hashable, Hashable]], columns: Mapping[str, Sequence[str]]
    ) -> tuple[tuple[Terms, int], ...]:
        """Reads the lines up to the digest, and returns the budgets."""
        words = self.words
        numbers: dict[Hashable, int] = {}
        self.ends = {
            edge: (numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)))
            for edge, (u, v) in enumerate(ends)
            if u != v
        }

        def column(name: str) -> dict[int, Fraction]:
            need(name in columns, f"the certificate is for another instance, with a column {name}")
            return {edge: Fraction(columns[name][edge]) for edge in self.ends}

        need(words.accept("owatree-certificate"), "this is not a certificate")
        need(words.take() == "1", "the version is not 1")
        words.expect("scenarios")
        names = [words.name() for _ in range(index(words.take(), 100_001))]
        need(names, "there are no scenarios")
        self.cost_scale, self.costs = made_whole([column(name) for name in names])
        budgets = []
        while words.accept("budget"):
            scale, [uses] = made_whole([column(words.name())])
            budgets.append((uses, math.floor(Fraction(*words.fraction()) * scale)))
        need(len(budgets) <= 16, "there are too many budgets")
        every = self.costs + [uses for uses, _ in budgets]
        rows = ([edge, *pair, *(costs[edge] for costs in every)] for edge, pair in self.ends.items())
        digest = hashlib.sha256("".join(" ".join(map(str, row)) + "\n" for row in rows).encode())
        words.expect("digest")
        need(words.take() == digest.hexdigest(), "the certificate is for another instance")
        return tuple(budgets)

    def restrict(self, node: Node, included: Iterable[int], excluded: Iterable[int]) -> Node:
        included, excluded = set(included), set(excluded)
        need(included | excluded <= node.free, "an edge is not free")
        need(not included & excluded, "an edge is both in and out")
        sets = Sets()
        need(all(sets.join(*self.ends[edge]) for edge in node.included | included), "an edge closes a cycle")
        free = (edge for edge in node.free - excluded if len(set(map(sets.find, self.ends[edge]))) == 2)
        return replace(node, included=node.included | included, free=frozenset(free))

    def least(self, node: Node, keys: Terms) -> int | None:
        """The least sum of keys over the node's trees, whatever its limits, or `None` if it has no tree."""
        sets = Sets()
        order = [*node.included, *sorted(node.free, key=keys.__getitem__)]
        tree = [edge for edge in order if sets.join(*self.ends[edge])]
        return sum(keys[edge] for edge in tree) if len(tree) == self.tree_size else None

    def multiplier(self, node: Node) -> tuple[Terms, int]:
        """Reads one. Returns its keys, and the most that they add up to on a tree below the bound."""
        q = len(self.costs)
        factors = self.words.terms(q + len(node.limits))
        need(all(factor > 0 for factor in factors.values()), "a factor of the multiplier is not positive")
        own = {at: factor for at, factor in factors.items() if at < q}
        need(self.objective.allows(own), "the multiplier is outside what the weights allow")
        sides = [*zip(self.costs, self.optima, strict=True), *node.limits]
        keys = {
            edge: sum(factor * sides[at][0].get(edge, 0) for at, factor in factors.items())
            for edge in node.included | node.free
        }
        constant = sum(factor * sides[at][1] for at, factor in factors.items())
        return keys, constant + sum(own.values()) * (self.bound - 1) // self.objective.total

    def is_closed(self, node: Node, keys: Terms, most: int) -> bool:
        least = self.least(node, keys)
        return least is None or least > most

    def fix(self, node: Node) -> Node:
        keys, most = self.multiplier(node)
        need(self.least(node, keys) is not None, "fix: the node has no tree")
        included = self.words.edges_after("in", self.edge_count)
        for edge in included:
            need(self.is_closed(self.restrict(node, (), [edge]), keys, most), f"fix: a tree without edge {edge}")
        excluded = self.words.edges_after("out", self.edge_count)
        for edge in excluded:
            need(self.is_closed(self.restrict(node, [edge], ()), keys, most), f"fix: a tree with edge {edge}")
        return self.restrict(node, included, excluded)

    def steps(self) -> None:
        words = self.words
        stack = [self.root]
        while stack:
            node, step = stack.pop(), words.take()
            need(step != "end", "a node is still open")
            if step == "close":
                need(self.is_closed(node, *self.multiplier(node)), "close: the multiplier does not reach the bound")
            elif step == "fix":
                stack.append(self.fix(node))
            elif step == "branch":
                edge = index(words.take(), self.edge_count)
                stack += [self.restrict(node, (), [edge]), self.restrict(node, [edge], ())]
            else:
                need(step == "split", f"{step} is no step")
                most, terms = integer(words.take()), words.terms(self.edge_count)
                need(terms.keys() <= node.free, "an edge is not free")
                opposite = {edge: -factor for edge, factor in terms.items()}, -most - 1
                stack += [replace(node, limits=(*node.limits, limit)) for limit in (opposite, (terms, most))]
        words.expect("end")
        need(not words.left, "there is more after the end")


def check(table: str, certificate: bytes) -> tuple[Fraction, Fraction]:
    """Returns the value of the certificate's tree and the bound that it proves, for the text of a CSV file."""
    header, *rows = csv.reader(table.splitlines())
    columns = {name: [row[at] for row in rows] for at, name in enumerate(header) if at >= 2}
    checker = Checker([(row[0], row[1]) for row in rows], columns, certificate)
    checker.steps()
    return Fraction(checker.value, checker.scale), Fraction(checker.bound, checker.scale)


if __name__ == "__main__":
    try:
        value, bound = check(Path(sys.argv[1]).read_text(encoding="utf-8"), Path(sys.argv[2]).read_bytes())
    except Refused as refusal:
        sys.exit(f"refused: {refusal}")
    print(f"objective {value}, lower bound {bound}")
