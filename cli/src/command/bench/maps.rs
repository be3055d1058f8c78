//! `owatree bench maps`: whole processes, from places in latitude and longitude to their tree.

use std::f64::consts::TAU;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::Args;
use fastrand::Rng;
use owatree::write::shared::{TextTable, duration, grouped, significant};
use serde_json::{Value, json};

use super::child::{Measured, Workbench};
use super::{Runner, Settings, at_least};
use crate::command::context::Context;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree bench maps --quick
  owatree bench maps --seed 7";

/// The south-west corner of the region, and its side, in degrees.
const CORNER: [f64; 2] = [30.0, -10.0];
const SIDE: f64 = 5.0;
const HAZARDS: [&str; 4] = ["flood", "slide", "storm", "fire"];
const ZONE_CORNERS: u32 = 40;
const MIB: f64 = 1024.0 * 1024.0;

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Maps {
    #[command(flatten)]
    settings: Settings,
}

impl Maps {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let workbench = Workbench::new()?;
        let (sizes, many_zones): (&[usize], _) = match self.settings.quick {
            true => (&[300, 3000], 30),
            false => (&[1000, 10_000, 100_000], 1000),
        };
        let title = format!(
            "Places in latitude and longitude, from GeoJSON to the tree of least mean (whole \
             processes, {})",
            runner.conditions()
        );
        let header = ["places", "zones", "status", "time", "peak memory", "time ×"];
        let table = TextTable::markdown(header, 0);
        runner.table(&title, table, 2 * sizes.len(), |runner, table| {
            for zones in [0, many_zones] {
                let mut before: Option<f64> = None;
                for &places in sizes {
                    let counts = [places, zones].map(|count| grouped(count as u64));
                    runner.begin(format_args!("{} places, {} zones", counts[0], counts[1]));
                    let run = self.measure(runner, &workbench, places, zones)?;
                    let growth = before.map(|before| significant(run.seconds / before, 3));
                    before = Some(run.seconds);
                    let figures = [
                        run.status.clone(),
                        at_least(run.is_cut_off(), duration(run.seconds)),
                        format!("{} MiB", significant(run.peak_bytes / MIB, 3)),
                    ];
                    table.push(counts.into_iter().chain(figures).chain(growth));
                }
            }
            Ok(())
        })
    }

    /// Under the mean the search is one minimum tree, so the time is that of making the costs. All
    /// sizes are thinned alike, so that their times compare.
    fn measure(
        &self,
        runner: &Runner,
        workbench: &Workbench,
        places: usize,
        zones: usize,
    ) -> Result<Measured, Failure> {
        let mut random = Rng::with_seed(self.settings.seed.into());
        let [places_file, zones_file] =
            ["places.geojson", "zones.geojson"].map(|name| workbench.path(name));
        save(&zones_file, (0..zones).map(|_| zone(&mut random, zones)))?;
        save(
            &places_file,
            (0..places).map(|number| place(&mut random, number)),
        )?;
        let mut arguments = vec![places_file.as_os_str()];
        if zones > 0 {
            arguments.extend(["--zones".as_ref(), zones_file.as_os_str()]);
        }
        let threads = runner.limits.threads();
        let flags = format!("--neighbours 8 --weights mean --threads {threads}");
        workbench.solve_files(runner, &arguments, &flags)
    }
}

fn spot(random: &mut Rng) -> [f64; 2] {
    CORNER.map(|least| least + SIDE * random.f64())
}

fn feature(properties: Value, kind: &str, coordinates: Value) -> Value {
    let geometry = json!({"type": kind, "coordinates": coordinates});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn place(random: &mut Rng, number: usize) -> Value {
    let properties = json!({"name": format!("place {number}")});
    feature(properties, "Point", json!(spot(random)))
}

/// A ragged disc with one hazard. `count` of them have about the area of the region.
fn zone(random: &mut Rng, count: usize) -> Value {
    let [x, y] = spot(random);
    let radius = SIDE / (count as f64).sqrt() * (0.2 + 0.7 * random.f64());
    let corner = |at: u32| {
        let (north, east) = (TAU * f64::from(at) / f64::from(ZONE_CORNERS)).sin_cos();
        let reach = radius * (0.7 + 0.6 * random.f64());
        [x + reach * east, y + reach * north]
    };
    let mut ring = Vec::from_iter((0..ZONE_CORNERS).map(corner));
    ring.push(ring[0]);
    let hazard = HAZARDS[random.usize(..HAZARDS.len())];
    feature(json!({hazard: random.u8(2..10)}), "Polygon", json!([ring]))
}

fn save(path: &Path, features: impl Iterator<Item = Value>) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        out.write_all(br#"{"type":"FeatureCollection","features":["#)?;
        for (at, feature) in features.enumerate() {
            writeln!(out, "{}{feature}", if at == 0 { "" } else { "," })?;
        }
        out.write_all(b"]}\n")?;
        out.flush()
    };
    write().map_err(|error| Failure::cannot_write(path, error))
}
