//! One step of a sweep, for a share of its partitions.

use multiversion::multiversion;

use super::bounds::{Components, Matrix, UNREACHED};
use super::{Forest, MOST_SECTORS, Part, SEATS, Sweep, Transition, merge, ones};
use crate::points::{Filter, Packed};

pub(super) struct Buffers<P> {
    matrix: Box<Matrix>,
    arrived: Vec<Forest<P>>,
    merged: Vec<Forest<P>>,
    spare: Vec<Forest<P>>,
    filter: Filter<P>,
}

impl<P: Packed> Buffers<P> {
    pub(super) fn new() -> Self {
        Self {
            matrix: Box::new([[UNREACHED; SEATS]; SEATS]),
            arrived: Vec::new(),
            merged: Vec::new(),
            spare: Vec::new(),
            filter: Filter::new(true),
        }
    }
}

/// Makes the forests of these transitions, and keeps those that may still be needed.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn advance<P: Packed>(
    sweep: &Sweep<'_, P>,
    at: usize,
    frontier: &[usize],
    transitions: &[Transition<'_, P>],
    buffers: &mut Buffers<P>,
) -> Part<P> {
    let layout = sweep.layout;
    let Buffers {
        matrix,
        arrived,
        merged,
        spare,
        filter,
    } = buffers;
    let count = transitions.iter().map(|way| way.forests.len()).sum();
    let mut part = Part {
        forests: Vec::with_capacity(count),
        ends: Vec::new(),
    };
    let zero = layout.zero();
    let mut completions = [UNREACHED; MOST_SECTORS];
    for ways in transitions.chunk_by(|a, b| a.to == b.to) {
        let components = Components::of(ways[0].to, frontier);
        let forests = ways.iter().flat_map(|way| way.forests);
        for sector in ones(forests.fold(0, |all, forest| all | forest.tag.sectors())) {
            completions[sector] = sweep.sieves[sector]
                .bundle
                .completion(at, &components, matrix);
        }
        let mut lists = 0;
        for way in ways {
            let cost = if way.takes_edge {
                &sweep.costs[at]
            } else {
                &zero
            };
            arrived.clear();
            arrived.extend_from_slice(way.forests);
            let mut kept = 0;
            for forest in way.forests {
                let totals = forest.totals.plus(cost);
                let mut tag = forest.tag.after(at, way.takes_edge);
                for sector in ones(tag.sectors()) {
                    let sieve = &sweep.sieves[sector];
                    let clusters = sieve.within_reach(layout, &totals, &completions[sector]);
                    tag.drop_sector_if(clusters == 0, sector);
                }
                // Keeping it or not takes no branch, which would often be mispredicted.
                arrived[kept] = Forest { totals, tag };
                kept += usize::from(tag.sectors() != 0);
            }
            arrived.truncate(kept);
            lists += usize::from(!arrived.is_empty());
            if merged.is_empty() {
                std::mem::swap(merged, arrived);
            } else if !arrived.is_empty() {
                merge(merged, arrived, spare);
                std::mem::swap(merged, spare);
            }
        }
        if lists > 1 {
            filter.run(layout, merged);
        }
        if lists > 0 {
            part.forests.append(merged);
            part.ends.push((ways[0].to, part.forests.len()));
        }
    }
    part
}
