//! What a forest carries besides its totals, in one word.

/// The most sectors that a sweep searches.
pub(crate) const MOST_SECTORS: usize = 24;
/// A forest holds this many of its latest decisions itself.
pub(super) const RECENT: usize = 16;
/// The most forests in one step, each of which a trail has to be able to point to.
pub(super) const MOST_HELD: usize = 1 << (u64::BITS as usize - MOST_SECTORS - RECENT);

/// A forest's decisions, and where it may still end. From the lowest bit up, it has:
///
/// - one bit for each sector that one of its completions may lie in,
/// - one bit for each step since the last checkpoint,
/// - the place of its earlier decisions in that checkpoint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trail(u64);

impl Trail {
    const SECTORS: u64 = (1 << MOST_SECTORS) - 1;

    /// The trail of the empty forest, in a sweep of this many sectors.
    pub(super) fn start(sectors: usize) -> Self {
        Self((1 << sectors) - 1)
    }

    pub(super) fn sectors(self) -> u64 {
        self.0 & Self::SECTORS
    }

    pub(super) fn recent(self) -> u32 {
        (self.0 >> MOST_SECTORS) as u32 % (1 << RECENT)
    }

    pub(super) fn earlier(self) -> usize {
        (self.0 >> (MOST_SECTORS + RECENT)) as usize
    }

    /// The trail after a step.
    pub(super) fn after(self, step: usize, takes_edge: bool) -> Self {
        Self(self.0 | u64::from(takes_edge) << (MOST_SECTORS + step % RECENT))
    }

    pub(super) fn drop_sector_if(&mut self, is_out_of_reach: bool, sector: usize) {
        self.0 &= !(u64::from(is_out_of_reach) << sector);
    }

    /// The trail that goes on from this one, which is at this place in a checkpoint.
    pub(super) fn saved_at(self, place: usize) -> Self {
        Self(self.sectors() | (place as u64) << (MOST_SECTORS + RECENT))
    }
}
