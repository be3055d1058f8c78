//! Seeded random cases, with the awkward kinds far more common than in life.

use fastrand::Rng;

use crate::{Case, planned};

/// One of `items`.
pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

/// A kind of cost table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Costs {
    /// 0 to 3, so that most trees tie.
    Ties,
    /// 1 to 100.
    Whole,
    /// What one scenario saves, the next pays, so that the mean tells little.
    Opposed,
    /// Two decimal places, of either sign.
    Decimal,
    /// −100 to −1.
    Negative,
    /// Up to 2^63 in size, so that totals may just fit or just not.
    Huge,
    /// Floats with all their 17 digits.
    Floats,
    /// Tenths as floats compute them, such as 0.30000000000000004.
    NoisyTies,
    /// Ties in the leading digit that only the last one settles, which floats cannot see.
    NearTies,
    /// Two digits times one power of ten, from 1e-300 to 1e300.
    Scaled,
    /// Each cost has a size and a sign of its own.
    Wild,
    /// Another kind, with some costs or whole edges made prohibitive.
    Prohibitive,
    /// Small costs, with a huge amount added in some scenarios.
    Offset,
    /// A few prices, perhaps huge, and perhaps each with a small extra.
    Levels,
    /// Each edge has one of a few rows of costs.
    Classes,
    /// Multiples of one number, but for a few dear edges.
    Multiples,
    /// Each edge has a length, which some scenarios multiply.
    Spikes,
    /// Each edge has a length, and each scenario puts a bill on up to four edges.
    Outages,
    /// One scenario costs far more than the others, and has many ties.
    Lopsided,
}

impl Costs {
    /// The kinds that never need rounding.
    pub const PLAIN: &[Self] = &[
        Self::Ties,
        Self::Whole,
        Self::Opposed,
        Self::Decimal,
        Self::Negative,
    ];
    /// The kinds that strain the arithmetic.
    pub const EXTREME: &[Self] = &[
        Self::Huge,
        Self::Floats,
        Self::NoisyTies,
        Self::NearTies,
        Self::Scaled,
        Self::Wild,
        Self::Prohibitive,
        Self::Offset,
    ];

    /// The kinds that planners bring.
    pub const PLANNED: &[Self] = &[
        Self::Levels,
        Self::Classes,
        Self::Multiples,
        Self::Spikes,
        Self::Outages,
        Self::Lopsided,
    ];

    /// `m` rows of `q` costs.
    pub fn table(self, rng: &mut Rng, m: usize, q: usize) -> Vec<Vec<String>> {
        match self {
            Self::Prohibitive => return prohibitive_table(rng, m, q),
            Self::Offset => return offset_table(rng, m, q),
            _ if Self::PLANNED.contains(&self) => return planned::table(self, rng, m, q),
            _ => {}
        }
        let bits = rng.u32(40..64);
        let power = pick(rng, &[-300, -40, -9, 9, 20, 40, 300]);
        let lowest = pick(rng, &[0, 0, -1]) * (i64::MAX >> (63 - bits));
        let mut last = 0;
        let mut cost = |scenario: usize| match self {
            Self::Ties => rng.u8(0..=3).to_string(),
            Self::Opposed => {
                last = if scenario % 2 == 1 {
                    100 - last + rng.i32(0..5)
                } else {
                    rng.i32(0..=100)
                };
                last.to_string()
            }
            Self::Decimal => format!("{}.{:02}", rng.i32(-9..=9), rng.u8(..100)),
            Self::Negative => rng.i32(-100..0).to_string(),
            Self::Huge => rng.i64(lowest..=i64::MAX >> (63 - bits)).to_string(),
            Self::Floats => (rng.f64() * 100.0).to_string(),
            Self::NoisyTies => {
                (f64::from(rng.u8(1..8)) * 0.1 + pick(rng, &[0.0, 0.1, 50.0])).to_string()
            }
            Self::NearTies => ((rng.i64(0..4) << (bits - 6)) + rng.i64(0..4)).to_string(),
            Self::Scaled => format!("{}e{power}", rng.u8(..100)),
            Self::Wild => format!(
                "{}e{}",
                rng.i32(-3..100),
                pick(rng, &[-300, -20, -3, 0, 0, 0, 0, 9, 18, 30, 300])
            ),
            _ => rng.u8(1..=100).to_string(),
        };
        (0..m).map(|_| (0..q).map(&mut cost).collect()).collect()
    }
}

fn prohibitive_table(rng: &mut Rng, m: usize, q: usize) -> Vec<Vec<String>> {
    let mut table = pick(
        rng,
        &[Costs::Ties, Costs::Whole, Costs::Decimal, Costs::Floats],
    )
    .table(rng, m, q);
    let sizes = [
        "999999999999",
        "1e15",
        "9223372036854775807",
        "1e30",
        "1.7976931348623157e308",
    ];
    let size = pick(rng, &sizes);
    let rarity = rng.usize(2..=6);
    let whole_edges = rng.bool();
    for row in &mut table {
        let closed = rng.usize(..rarity) == 0;
        row.iter_mut()
            .filter(|_| closed && (whole_edges || rng.bool()))
            .for_each(|cost| *cost = size.to_owned());
    }
    table
}

fn offset_table(rng: &mut Rng, m: usize, q: usize) -> Vec<Vec<String>> {
    let offsets = [
        0,
        0,
        1000,
        10_i128.pow(15),
        10_i128.pow(15) + 40,
        -10_i128.pow(18),
        10_i128.pow(30),
    ];
    let offsets: Vec<_> = (0..q).map(|_| pick(rng, &offsets)).collect();
    let floats = rng.bool();
    let mut cost = |&offset: &i128| match offset {
        0 if floats => (rng.f64() * 100.0).to_string(),
        _ => (offset + rng.i128(0..50)).to_string(),
    };
    (0..m)
        .map(|_| offsets.iter().map(&mut cost).collect())
        .collect()
}

/// A family of objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objectives {
    /// Non-increasing weights, listed or named: the paper's case.
    Robust,
    /// Any non-negative weights, listed or named.
    AnyWeights,
    /// Leximax.
    Leximax,
    /// Probabilities, zeros among them, with non-increasing weights or CVaR.
    Probable,
    /// The mean of a tail, as `top` or `cvar`.
    Tail,
    /// The worst case.
    Worst,
}

impl Objectives {
    /// Families that cover every objective.
    pub const ALL: &[Self] = &[
        Self::Robust,
        Self::AnyWeights,
        Self::Leximax,
        Self::Probable,
    ];

    fn weights(self, rng: &mut Rng, q: usize) -> String {
        let levels = [
            "0",
            "0.1",
            "1/3",
            "0.5",
            "0.75",
            "0.95",
            "0.3333333333333333",
            "0.99999999999999999999",
        ];
        let level = pick(rng, &levels);
        match (self, rng.u8(..10)) {
            (Self::Leximax, _) => "leximax".into(),
            (Self::Worst, _) => "max".into(),
            (Self::Tail, 0..=6) => format!("top:{}", rng.usize(1..=q.div_ceil(2))),
            (Self::Tail, _) => format!("cvar:{level}"),
            (Self::AnyWeights, 0) => "median".into(),
            (Self::AnyWeights, 1) => format!("trimmed:{}", rng.usize(..q.div_ceil(2))),
            (Self::AnyWeights, 2 | 3) => format!("hurwicz:{}", pick(rng, &[level, level, "1"])),
            (Self::AnyWeights, _) => shares(rng, q, false),
            (_, 0..=2) => pick(rng, &["max", "max", "linear", "linear", "mean"]).into(),
            (_, 3) => format!("top:{}", rng.usize(1..=q)),
            (_, 4) | (Self::Probable, 5 | 6) => format!("cvar:{level}"),
            _ => shares(rng, q, true),
        }
    }
}

/// A list of non-negative numbers that are not all zero: small, decimal, fractions, huge or long.
fn shares(rng: &mut Rng, q: usize, falling: bool) -> String {
    let form = rng.u8(..12);
    let most = pick(rng, &[1, 3, 9, 30]);
    let mut sizes: Vec<u32> = (0..q).map(|_| rng.u32(0..=most)).collect();
    sizes[rng.usize(..q)] += 1;
    if falling {
        sizes.sort_by(|a, b| b.cmp(a));
    }
    let write = |&size: &u32| match form {
        _ if size == 0 => "0".to_owned(),
        0 => format!("0.{size:02}"),
        1 => format!("1/{}", 40 - size),
        2 => format!("1/{}", 1_000_000_007 - 6 * size),
        3 => format!("1e{}", 3 * size),
        4 => (f64::from(size).sqrt() / 7.0).to_string(),
        5 => (u64::from(size) * 1_000_000_000_039 + 1).to_string(),
        _ => size.to_string(),
    };
    sizes.iter().map(write).collect::<Vec<_>>().join(",")
}

/// What kinds of case to draw.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    /// The least and the most vertices.
    pub vertices: (usize, usize),
    /// The least and the most edges beyond a tree.
    pub spare_edges: (usize, usize),
    /// The least and the most scenarios.
    pub scenarios: (usize, usize),
    /// The kinds of cost.
    pub costs: &'static [Costs],
    /// The families of objective.
    pub objectives: &'static [Objectives],
    /// Whether to mix in regret, forests, required and forbidden edges, and alternatives.
    pub options: bool,
    /// Whether each case has budgets.
    pub budgets: bool,
}

impl Recipe {
    /// The paper's problem on small multigraphs.
    pub const ROBUST: Self = Self {
        vertices: (2, 7),
        spare_edges: (0, 7),
        scenarios: (1, 5),
        costs: Costs::PLAIN,
        objectives: &[Objectives::Robust],
        options: false,
        budgets: false,
    };
    /// Every objective with every option.
    pub const COMBINED: Self = Self {
        objectives: Objectives::ALL,
        options: true,
        ..Self::ROBUST
    };
    /// Every objective with every option, on costs that strain the arithmetic.
    pub const EXTREME: Self = Self {
        costs: Costs::EXTREME,
        ..Self::COMBINED
    };

    /// Convex objectives with every option, on the costs that planners bring.
    pub const PLANNED: Self = Self {
        costs: Costs::PLANNED,
        objectives: &[
            Objectives::Robust,
            Objectives::Leximax,
            Objectives::Probable,
        ],
        ..Self::COMBINED.larger()
    };

    /// The same kinds with up to hundreds of scenarios, on graphs with up to hundreds of trees.
    pub const fn wide(self) -> Self {
        Self {
            vertices: (4, 7),
            spare_edges: (3, 7),
            scenarios: (33, 300),
            ..self
        }
    }

    /// The same kinds on graphs with up to a few thousand trees, where a search has to branch.
    pub const fn larger(self) -> Self {
        Self {
            vertices: (6, 9),
            spare_edges: (6, 10),
            scenarios: (2, 6),
            ..self
        }
    }

    /// A case. With options, its constraints may leave no tree.
    pub fn case(&self, rng: &mut Rng) -> Case {
        let mut between = |(low, high)| rng.usize(low..=high);
        let n = between(self.vertices);
        let spare = between(self.spare_edges);
        let q = between(self.scenarios);
        let mut one_in = |rarity: u8| self.options && rng.u8(..rarity) == 0;
        let regret = one_in(3);
        let forest = one_in(6);
        let require = one_in(4);
        let forbid = one_in(4);
        let alternatives = one_in(3);
        let probable = one_in(5);

        let mut ends: Vec<_> = (1..n).map(|vertex| (vertex, rng.usize(..vertex))).collect();
        ends.retain(|&(vertex, _)| vertex == 1 || !forest || rng.bool());
        ends.extend((0..spare).map(|_| (rng.usize(..n), rng.usize(..n))));
        rng.shuffle(&mut ends);

        let mut table = pick(rng, self.costs).table(rng, ends.len(), q);
        if rng.u8(..8) == 0 {
            table[0] = pick(rng, &table);
        }
        let objectives = pick(rng, self.objectives);
        let probable = objectives == Objectives::Probable
            || (matches!(
                objectives,
                Objectives::AnyWeights | Objectives::Tail | Objectives::Worst
            ) && probable);
        let links: Vec<_> = (0..ends.len())
            .filter(|&edge| ends[edge].0 != ends[edge].1)
            .collect();
        let mut some_edges = |wanted| {
            (0..if wanted { rng.u8(1..=3) } else { 0 })
                .map(|_| pick(rng, &links))
                .collect()
        };
        let case = Case {
            vertex_count: n,
            required: some_edges(require),
            forbidden: some_edges(forbid),
            edges: ends
                .into_iter()
                .zip(table)
                .map(|((u, v), costs)| (u, v, costs))
                .collect(),
            weights: objectives.weights(rng, q),
            probabilities: probable.then(|| shares(rng, q, false)),
            regret,
            forest,
            budgets: Vec::new(),
            alternatives: alternatives.then(|| pick(rng, &[1, 2, 3, 5, 10, 40])),
        };
        if self.budgets {
            case.with_budgets(rng)
        } else {
            case
        }
    }
}
