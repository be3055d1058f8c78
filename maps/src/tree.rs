//! A tree that was written as a map, read back.

use std::collections::HashMap;
use std::path::Path;

use owatree_core::{EdgeId, Instance};
use owatree_formats::read::shared::{self, quoted};
use owatree_formats::read::{self, ReadOptions};

use crate::Result;
use crate::format::{self, Choice};
use crate::layer::{Kind, Layer};

/// Reads the edges of a tree from a GeoJSON or GeoPackage result, by the properties `source`,
/// `target` and `index`, or else as [`owatree_formats::read::read_tree`] does.
pub fn read_tree(path: &Path, instance: &Instance, options: &ReadOptions) -> Result<Vec<EdgeId>> {
    let Some((form, bytes)) = shared::load_map(path)? else {
        return read::read_tree(path, instance, options);
    };
    let choice = Choice {
        names: &[],
        kind: Some(Kind::Lines),
        taken: None,
    };
    let name = path.display().to_string();
    let plain = ReadOptions::default();
    edges(
        &format::open(form, bytes, &name, Some(path), &choice, &plain)?,
        instance,
    )
}

fn edges(layer: &Layer, instance: &Instance) -> Result<Vec<EdgeId>> {
    let labels = layer.properties.labels();
    let [source, target, index] =
        ["source", "target", "index"].map(|label| shared::place_of(&labels, label));
    let (Some(source), Some(target)) = (source, target) else {
        return Err(layer.error("the links of a tree need the properties source and target"));
    };
    let pairs: Vec<[String; 2]> = (0..layer.shapes.len())
        .map(|feature| [source, target].map(|at| layer.cell(feature, at).unwrap_or_default()))
        .collect();
    fn unordered([u, v]: [&str; 2]) -> [&str; 2] {
        [u.min(v), u.max(v)]
    }
    let mut between: HashMap<_, Vec<EdgeId>> = (pairs.iter())
        .map(|[u, v]| (unordered([u, v]), Vec::new()))
        .collect();
    for edge in instance.edges() {
        let listed = between.get_mut(&unordered(edge.names()));
        listed.into_iter().for_each(|ids| ids.push(edge.id()));
    }
    // The names decide, so that a tree still fits after places were added or thinned.
    let edge = |(feature, [u, v]): (usize, &[String; 2])| {
        let given = index.and_then(|at| layer.cell(feature, at)?.parse().ok());
        let names = || format!("{} and {}", quoted(u), quoted(v));
        match (&between[&unordered([u, v])][..], given.map(EdgeId::new)) {
            ([], _) => Err(format!("there is no edge between {}", names())),
            (&[only], _) => Ok(only),
            (all, Some(given)) if all.contains(&given) => Ok(given),
            _ => Err(format!("the index is that of no edge between {}", names())),
        }
        .map_err(|cause| layer.error_at(feature, cause))
    };
    pairs.iter().enumerate().map(edge).collect()
}
