//! The EPSG code of a definition that states none, as a shapefile's does. A GIS then knows an
//! output's system by its code.

use super::{Conversion, Crs, Measure, bare_name, name_after, parameter};
use crate::epsg;

/// In degrees, which is about a millimetre.
const AGREEMENT: f64 = 1e-8;

/// The names of the datum and of the geographic system. Esri spells `ETRS89` as `ETRS_1989`.
fn base_names(wkt: &str) -> [Option<String>; 2] {
    ["DATUM[", "GEOGCS["].map(|key| Some(bare_name(name_after(wkt, key)?).replacen("19", "", 1)))
}

/// The one listed system that has this one's datum and puts points where this one does.
pub(super) fn listed_twin(crs: &Crs) -> Option<Crs> {
    let origin = |key| parameter(&crs.definition, key)?.parse::<f64>().ok();
    let probes = match crs.measure {
        Measure::Projected(unit) => {
            let [x, y] = ["x_0", "y_0"].map(|key| origin(key).unwrap_or(0.0));
            [[7e4, 2e5], [-1e5, -3e4]].map(|[east, north]| [(x + east) / unit, (y + north) / unit])
        }
        Measure::Degrees => [[10.0, 50.0], [-70.0, -20.0]],
        Measure::Bare | Measure::WebMercator => return None,
    };
    let wgs84 = Crs::wgs84();
    let images = |crs: &Crs| {
        let conversion = Conversion::new(crs, &wgs84);
        Some([conversion.apply(probes[0])?, conversion.apply(probes[1])?])
    };
    let ours = images(crs)?;
    let agrees = |other: &Crs| {
        let is_near = |theirs: [[f64; 2]; 2]| {
            let mut pairs = ours.as_flattened().iter().zip(theirs.as_flattened());
            pairs.all(|(a, b)| (a - b).abs() < AGREEMENT)
        };
        other.is_geographic() == crs.is_geographic() && images(other).is_some_and(is_near)
    };
    let names = base_names(&crs.wkt);
    let shares_base = |known: &epsg::Definition| {
        let mut pairs = base_names(known.wkt).into_iter().zip(&names);
        !known.wkt.starts_with("COMPD") && pairs.any(|(a, b)| a.is_some() && a == *b)
    };
    let candidates = epsg::all().filter(shares_base);
    let mut twins = candidates.filter_map(|known| Crs::of_code(known.code).ok().filter(agrees));
    // Twins that differ only in the order of their axes cannot be told apart.
    twins.next().filter(|_| twins.next().is_none())
}
