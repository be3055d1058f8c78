//! One step of a sweep, for a share of its partitions.

use multiversion::multiversion;

use super::bounds::{Components, LANES, completion};
use super::{Forest, MOST_SECTORS, Part, Sweep, Transition, merge, ones};
use crate::points::{Filter, Packed, ShouldStop};

pub(super) struct Buffers<'a, P> {
    arrived: Vec<Forest<P>>,
    merged: Vec<Forest<P>>,
    spare: Vec<Forest<P>>,
    filter: Filter<'a, P>,
}

impl<'a, P: Packed> Buffers<'a, P> {
    pub(super) fn new(should_stop: ShouldStop<'a>) -> Self {
        Self {
            arrived: Vec::new(),
            merged: Vec::new(),
            spare: Vec::new(),
            filter: Filter::until(should_stop),
        }
    }
}

/// Makes the forests of these transitions, and keeps those that may still be needed.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn advance<P: Packed>(
    sweep: &Sweep<'_, P>,
    at: usize,
    transitions: &[Transition<'_, P>],
    buffers: &mut Buffers<'_, P>,
) -> Part<P> {
    let layout = sweep.layout;
    let Buffers {
        arrived,
        merged,
        spare,
        filter,
    } = buffers;
    let count = transitions.iter().map(|way| way.forests.len()).sum();
    let mut part = Part {
        forests: Vec::with_capacity(count),
        ends: Vec::new(),
        dropped: 0,
    };
    let is_sieved = sweep.is_sieved(at);
    let zero = layout.zero();
    let mut completions = [[0.0; LANES]; MOST_SECTORS];
    for ways in transitions.chunk_by(|a, b| a.to == b.to) {
        if is_sieved {
            let components = Components::of(ways[0].to, sweep.order.steps[at].frontier);
            let mut sectors = 0;
            for way in ways {
                sectors =
                    (way.forests.iter()).fold(sectors, |all, forest| all | forest.tag.sectors());
            }
            for sector in ones(sectors) {
                completions[sector] = completion(&sweep.sieves[sector].bundle, at, &components);
            }
        }
        let mut lists = 0;
        for way in ways {
            let cost = if way.takes_edge {
                &sweep.costs[at]
            } else {
                &zero
            };
            arrived.clear();
            arrived.extend(way.forests.iter().map(|forest| Forest {
                totals: forest.totals.plus(cost),
                tag: forest.tag.after(at, way.takes_edge),
            }));
            if is_sieved {
                let all = &mut arrived[..];
                let mut kept = 0;
                for at in 0..all.len() {
                    let Forest { totals, mut tag } = all[at].clone();
                    for sector in ones(tag.sectors()) {
                        let sieve = &sweep.sieves[sector];
                        let clusters = sieve.within_reach(layout, &totals, &completions[sector]);
                        tag.drop_sector_if(clusters == 0, sector);
                    }
                    // Keeping it or not takes no branch, which would often be mispredicted.
                    all[kept] = Forest { totals, tag };
                    kept += usize::from(tag.sectors() != 0);
                }
                part.dropped += all.len() - kept;
                arrived.truncate(kept);
            }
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
