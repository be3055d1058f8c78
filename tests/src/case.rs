//! One test problem, as the text that a user would write.

use std::fmt;

use owatree_core::{Budget, Cost, EdgeId, Error, Instance, Problem};

/// A graph, an objective and constraints. Numbers are text, which the oracle and the product each
/// read for themselves.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// The number of vertices.
    pub vertex_count: usize,
    /// The ends of each edge, and its cost in each scenario.
    pub edges: Vec<(usize, usize, Vec<String>)>,
    /// As `--weights`.
    pub weights: String,
    /// As `--probabilities`, in list form.
    pub probabilities: Option<String>,
    /// As `--regret`.
    pub regret: bool,
    /// As `--forest`.
    pub forest: bool,
    /// As `--require`.
    pub required: Vec<usize>,
    /// As `--forbid`.
    pub forbidden: Vec<usize>,
    /// As `--budget`: each edge's cost in a column of its own, and the limit.
    pub budgets: Vec<(Vec<String>, String)>,
    /// As `--alternatives`.
    pub alternatives: Option<usize>,
}

impl Case {
    /// A case from edges written `U,V,COST,COST…` with white space between them.
    pub fn new(edges: &str, weights: &str) -> Self {
        let edge = |row: &str| {
            let cells: Vec<String> = row.split(',').map(str::to_owned).collect();
            (
                cells[0].parse().expect("a vertex"),
                cells[1].parse().expect("a vertex"),
                cells[2..].to_vec(),
            )
        };
        let edges: Vec<(usize, usize, _)> = edges.split_whitespace().map(edge).collect();
        let vertex_count = edges
            .iter()
            .map(|edge| edge.0.max(edge.1) + 1)
            .max()
            .unwrap_or(0);
        Self {
            vertex_count,
            edges,
            weights: weights.to_owned(),
            ..Self::default()
        }
    }

    /// The number of scenarios.
    pub fn scenario_count(&self) -> usize {
        self.edges[0].2.len()
    }

    /// The case as the product sees it. Vertices are named `v0`, `v1`… and scenarios `s0`, `s1`…
    pub fn problem(&self) -> Result<Problem, Error> {
        let mut instance =
            Instance::builder((0..self.scenario_count()).map(|scenario| format!("s{scenario}")))?;
        let vertices: Vec<_> = (0..self.vertex_count)
            .map(|vertex| instance.vertex(&format!("v{vertex}")))
            .collect();
        for (u, v, costs) in &self.edges {
            let costs = costs
                .iter()
                .map(|cost| cost.parse())
                .collect::<Result<Vec<Cost>, _>>()?;
            instance.edge(vertices[*u], vertices[*v], &costs)?;
        }
        let mut builder = Problem::builder(instance.build()?)
            .weights(self.weights.parse()?)
            .regret(self.regret)
            .forest(self.forest)
            .require(self.required.iter().copied().map(EdgeId::new))
            .forbid(self.forbidden.iter().copied().map(EdgeId::new));
        if let Some(probabilities) = &self.probabilities {
            builder = builder.probabilities(probabilities.parse()?);
        }
        for (at, (costs, limit)) in self.budgets.iter().enumerate() {
            let costs = costs.iter().map(|cost| cost.parse());
            let costs = costs.collect::<Result<Vec<Cost>, _>>()?;
            builder = builder.budget(Budget::new(format!("b{at}"), costs, limit.parse()?));
        }
        if let Some(count) = self.alternatives {
            builder = builder.alternatives(count);
        }
        builder.build()
    }

    /// The cases that are one step simpler. Some may have no tree.
    pub(crate) fn simpler(&self) -> Vec<Self> {
        let plainer = [
            self.alternatives.map(|_| Self {
                alternatives: None,
                ..self.clone()
            }),
            self.probabilities.as_ref().map(|_| Self {
                probabilities: None,
                ..self.clone()
            }),
            self.regret.then(|| Self {
                regret: false,
                ..self.clone()
            }),
        ];
        let smaller =
            (0..self.edges.len()).flat_map(|edge| [self.without(edge), self.contracted(edge)]);
        plainer
            .into_iter()
            .flatten()
            .chain(smaller)
            .filter(|case| case.edges.iter().any(|(u, v, _)| u != v))
            .collect()
    }

    fn without(&self, edge: usize) -> Self {
        let renumber = |list: &[usize]| {
            list.iter()
                .filter(|&&other| other != edge)
                .map(|&other| other - usize::from(other > edge))
                .collect()
        };
        let mut case = Self {
            required: renumber(&self.required),
            forbidden: renumber(&self.forbidden),
            ..self.clone()
        };
        case.edges.remove(edge);
        for (costs, _) in &mut case.budgets {
            costs.remove(edge);
        }
        case
    }

    fn contracted(&self, edge: usize) -> Self {
        let mut case = self.without(edge);
        let (gone, kept, _) = &self.edges[edge];
        if gone != kept {
            for end in case.edges.iter_mut().flat_map(|(u, v, _)| [u, v]) {
                let merged = if end == gone { *kept } else { *end };
                *end = merged - usize::from(merged > *gone);
            }
            case.vertex_count -= 1;
        }
        case
    }
}

/// The CSV file, then the flags.
impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scenarios: Vec<_> = (0..self.scenario_count())
            .map(|scenario| format!("s{scenario}"))
            .collect();
        writeln!(out, "source,target,{}", scenarios.join(","))?;
        self.edges
            .iter()
            .try_for_each(|(u, v, costs)| writeln!(out, "v{u},v{v},{}", costs.join(",")))?;
        write!(out, "--weights {}", self.weights)?;
        self.probabilities
            .iter()
            .try_for_each(|list| write!(out, " --probabilities {list}"))?;
        self.required
            .iter()
            .try_for_each(|edge| write!(out, " --require {edge}"))?;
        self.forbidden
            .iter()
            .try_for_each(|edge| write!(out, " --forbid {edge}"))?;
        for (costs, limit) in &self.budgets {
            write!(out, " --budget [{}]={limit}", costs.join(","))?;
        }
        self.alternatives
            .iter()
            .try_for_each(|count| write!(out, " --alternatives {count}"))?;
        write!(
            out,
            "{}{}",
            if self.regret { " --regret" } else { "" },
            if self.forest { " --forest" } else { "" }
        )
    }
}
