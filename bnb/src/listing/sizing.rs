//! How large a listing may be before branching is the better way. Only speed depends on it.

/// A listing may grow by its first size with each this much work done, so none keeps other threads
/// waiting for long.
const WORK_PER_GROWTH: f64 = 1.2e7;
/// It grows at most this many times where the LP balances three directions, and by `PER_DIMENSION`
/// as far for each further one, down to `LEAST_GROWTH`. The more there are, the more the LP gains
/// by branching and the less the index can rule out.
const MOST_GROWTH: f64 = 800.0;
const PER_DIMENSION: f64 = 0.5;
const LEAST_GROWTH: f64 = 0.4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    /// The most trees that a half may store.
    pub(super) stored: usize,
    /// The most trees that may be expected to be streamed.
    pub(super) streamed: f32,
    /// The work beyond which the listing is given up.
    pub(super) work: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sizing {
    work: f64,
    shrinkage: f64,
}

impl Sizing {
    pub(super) fn size(&self, first: usize, dimension: usize) -> Size {
        let further = dimension.clamp(3, 100) as i32 - 3;
        let most = LEAST_GROWTH + MOST_GROWTH * PER_DIMENSION.powi(further);
        let growth = (1.0 + self.work / WORK_PER_GROWTH).min(most);
        let size = (first as f64 * growth / (1.0 + self.shrinkage)).ceil();
        Size {
            stored: (4.0 * size.min(1e5)) as usize,
            streamed: 100.0 * size as f32,
            work: (3e4 * size + 1e6) as usize,
        }
    }

    /// False pairs grow as the square of the size, so listings shrink while checking them takes
    /// much of the work.
    pub(super) fn record(&mut self, was_large: bool, streaming: usize, checking: usize) {
        self.work += streaming as f64;
        if 2 * checking > streaming + 100_000 {
            self.shrinkage = (self.shrinkage * 1.2 + 0.2).min(30.0);
        } else if was_large {
            self.shrinkage *= 0.93;
        }
    }
}
