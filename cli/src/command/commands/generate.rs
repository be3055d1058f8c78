//! `owatree generate`

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use owatree::write::OutputFile;
use owatree::{Costs, Recipe, Shape};

use crate::command::failure::Failure;
use crate::command::input::has_extension;
use crate::command::terminal;

#[derive(Args)]
pub struct Generate {
    /// The graph
    #[arg(default_value = "complete")]
    shape: ShapeName,
    /// The number of vertices
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    vertices: usize,
    /// The number of edges of the shapes sparse and places [default: three a vertex]
    #[arg(short = 'm', long, value_name = "M")]
    edges: Option<usize>,
    /// The number of scenarios
    #[arg(short = 'q', long = "scenarios", value_name = "Q", default_value_t = 3)]
    scenario_count: usize,
    /// How the costs are drawn
    #[arg(long, value_name = "NAME", default_value = "independent")]
    costs: CostsName,
    /// The highest of independent, correlated or opposed costs [default: 100]
    #[arg(long, value_name = "COST")]
    max_cost: Option<u64>,
    /// The same seed gives the same instance
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Write to this .csv file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ShapeName {
    /// Every pair
    Complete,
    /// A random tree, with random pairs added
    Sparse,
    /// A square lattice, filled row by row
    Grid,
    /// Random places, with links between near neighbours
    Places,
}

#[derive(Clone, Copy, ValueEnum)]
enum CostsName {
    /// Uniform, each on its own
    Independent,
    /// An edge's costs rise together
    Correlated,
    /// An edge is cheap in one scenario where it is dear in the others
    Opposed,
    /// For places: a scenario is a disc in which lengths count 2 to 5 times
    Hazards,
    /// For places: lengths times sampled regional prices
    Prices,
    /// For places: lengths, and in each scenario three repair bills
    Outages,
    /// Three list prices
    Levels,
    /// Three fixed charges, plus a little
    Charges,
    /// Up to 100, but a quarter of the costs are a million
    Blocked,
    /// Each edge has one of eight rows of costs
    Classes,
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        let recipe = self.recipe()?;
        recipe.check()?;
        match &self.output {
            Some(path) if !has_extension(path, "csv") => {
                Err(Failure::cannot_write(path, "the name must end in .csv"))
            }
            Some(path) => Ok(OutputFile::create(path, [""; 0])?.write_with(|file| {
                let mut out = BufWriter::new(file);
                recipe.write_csv(&mut out).and_then(|()| out.flush())
            })?),
            None => terminal::print(|out| recipe.write_csv(out)),
        }
    }

    fn recipe(&self) -> Result<Recipe, Failure> {
        let all_pairs = Recipe::new(Shape::Complete, self.vertices, 1).edge_count();
        let edges = self
            .edges
            .unwrap_or(all_pairs.min(self.vertices.saturating_mul(3)));
        let shape = match self.shape {
            ShapeName::Sparse => Shape::Sparse(edges),
            ShapeName::Places => Shape::Places(edges),
            _ if self.edges.is_some() => {
                return Err(Failure::Usage(
                    "--edges is for the shapes places and sparse only".into(),
                ));
            }
            ShapeName::Complete => Shape::Complete,
            ShapeName::Grid => Shape::Grid,
        };
        let costs = match self.costs {
            CostsName::Independent => Costs::Independent,
            CostsName::Correlated => Costs::Correlated,
            CostsName::Opposed => Costs::Opposed,
            _ if self.max_cost.is_some() => {
                return Err(Failure::Usage(
                    "--max-cost is for independent, correlated and opposed costs only".into(),
                ));
            }
            CostsName::Hazards => Costs::Hazards,
            CostsName::Prices => Costs::Prices,
            CostsName::Outages => Costs::Outages,
            CostsName::Levels => Costs::Levels,
            CostsName::Charges => Costs::Charges,
            CostsName::Blocked => Costs::Blocked,
            CostsName::Classes => Costs::Classes,
        };
        let recipe = Recipe::new(shape, self.vertices, self.scenario_count)
            .costs(costs)
            .seed(self.seed);
        Ok(self.max_cost.map_or(recipe, |most| recipe.max_cost(most)))
    }
}
