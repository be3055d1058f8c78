//! A vector of totals, packed into as few machine words as it needs.
//!
//! Each total has a field of bits, with a spare *guard* bit above it. The first scenario has the
//! highest field of the first word. So words add as the vectors do, compare in lexicographic
//! order, and one subtraction tells in which fields one vector exceeds another.

use std::fmt::Debug;

use multiversion::multiversion;

/// Hot loops read this many totals without asking how many there are.
pub(crate) const LEADING: usize = 4;

/// The words of a packed vector.
pub(crate) trait Packed:
    AsRef<[u64]> + AsMut<[u64]> + Clone + Debug + Ord + Send + Sync + 'static
{
    fn zero(words: usize) -> Self;

    /// The memory that it takes.
    fn bytes(&self) -> usize;

    /// The sum, which must fit the fields.
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        for (word, other) in sum.as_mut().iter_mut().zip(other.as_ref()) {
            *word += other;
        }
        sum
    }

    /// The difference, of which no field may be negative.
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        for (word, other) in difference.as_mut().iter_mut().zip(other.as_ref()) {
            *word -= other;
        }
        difference
    }
}

impl<const WORDS: usize> Packed for [u64; WORDS] {
    fn zero(words: usize) -> Self {
        debug_assert!(words <= WORDS);
        [0; WORDS]
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}

impl Packed for Box<[u64]> {
    fn zero(words: usize) -> Self {
        vec![0; words].into()
    }

    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&**self)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

fn fields(largest: &[i64]) -> Vec<Field> {
    let mut word = 0;
    let mut free = u64::BITS;
    let place = |&total: &i64| {
        let bits = i64::BITS - total.leading_zeros();
        if bits + 1 > free {
            word += 1;
            free = u64::BITS;
        }
        free -= bits + 1;
        Field {
            word,
            shift: free,
            mask: (1 << bits) - 1,
        }
    };
    largest.iter().map(place).collect()
}

/// The words that totals from zero up to these take.
pub(crate) fn words_needed(largest: &[i64]) -> usize {
    fields(largest).last().map_or(1, |field| field.word + 1)
}

/// Where each total lies in the words.
#[derive(Clone, Debug)]
pub(crate) struct Layout<P> {
    fields: Vec<Field>,
    /// The first fields, and empty ones if there are too few.
    leading: [Field; LEADING],
    guards: P,
}

impl<P: Packed> Layout<P> {
    /// A layout for totals from zero up to these.
    pub(crate) fn new(largest: &[i64]) -> Self {
        let fields = fields(largest);
        let mut guards = P::zero(words_needed(largest));
        for field in &fields {
            guards.as_mut()[field.word] |= (field.mask + 1) << field.shift;
        }
        let leading = std::array::from_fn(|at| fields.get(at).copied().unwrap_or_default());
        Self {
            fields,
            leading,
            guards,
        }
    }

    #[inline(always)]
    pub(crate) fn scenario_count(&self) -> usize {
        self.fields.len()
    }

    pub(crate) fn zero(&self) -> P {
        P::zero(self.guards.as_ref().len())
    }

    pub(crate) fn pack(&self, totals: impl IntoIterator<Item = i64>) -> P {
        let mut point = self.zero();
        for (field, total) in self.fields.iter().zip(totals) {
            debug_assert!(total as u64 <= field.mask, "a total outgrew its field");
            point.as_mut()[field.word] |= (total as u64) << field.shift;
        }
        point
    }

    #[inline(always)]
    fn read(point: &P, field: &Field) -> i64 {
        let words = point.as_ref();
        // With one word the compiler then needs neither the index nor its check.
        let word = if words.len() == 1 { 0 } else { field.word };
        (words[word] >> field.shift & field.mask) as i64
    }

    #[inline(always)]
    pub(crate) fn get(&self, point: &P, scenario: usize) -> i64 {
        Self::read(point, &self.fields[scenario])
    }

    #[inline(always)]
    pub(crate) fn unpack<'a>(&'a self, point: &'a P) -> impl Iterator<Item = i64> + 'a {
        self.fields.iter().map(|field| Self::read(point, field))
    }

    /// The first totals, and zeros if there are too few.
    #[inline(always)]
    pub(crate) fn leading(&self, point: &P) -> [i64; LEADING] {
        let mut totals = [0; LEADING];
        for (total, field) in totals.iter_mut().zip(&self.leading) {
            *total = Self::read(point, field);
        }
        totals
    }

    /// The same, each rounded once.
    #[inline(always)]
    pub(crate) fn leading_floats(&self, point: &P) -> [f32; LEADING] {
        let mut floats = [0.0; LEADING];
        for (float, field) in floats.iter_mut().zip(&self.leading) {
            *float = Self::read(point, field) as f32;
        }
        floats
    }

    /// The point with another total in one scenario.
    #[inline]
    pub(crate) fn with(&self, point: &P, scenario: usize, total: i64) -> P {
        let field = self.fields[scenario];
        let mut changed = point.clone();
        let word = &mut changed.as_mut()[field.word];
        *word = *word & !(field.mask << field.shift) | (total as u64) << field.shift;
        changed
    }

    /// Whether no total of `low` exceeds that of `high`.
    #[inline(always)]
    pub(crate) fn at_most(&self, low: &P, high: &P) -> bool {
        at_most(&self.guards, low, high)
    }

    /// The least and the greatest total of these points in each scenario.
    pub(crate) fn ranges<'a>(&self, points: impl Iterator<Item = &'a P> + Clone) -> Vec<[i64; 2]> {
        let range = |field| {
            let totals = points.clone().map(|point| Self::read(point, field));
            totals.fold([i64::MAX, 0], |[low, high], x| [low.min(x), high.max(x)])
        };
        self.fields.iter().map(range).collect()
    }

    /// The greatest total of these points in each scenario, or zeros if there are none.
    pub(crate) fn highest<'a>(&self, points: impl Iterator<Item = &'a P> + Clone) -> P {
        let high = |field| {
            points
                .clone()
                .map(|point| Self::read(point, field))
                .fold(0, i64::max)
        };
        self.pack(self.fields.iter().map(high))
    }

    /// The place of the first of `points` that is at least `low` in every scenario.
    #[inline]
    pub(crate) fn first_above(&self, low: &P, points: &[P]) -> Option<usize> {
        first_above(&self.guards, low, points)
    }

    /// Whether one of a few `points` is at least `low` in every scenario.
    #[inline(always)]
    pub(crate) fn any_above(&self, low: &P, points: &[P]) -> bool {
        let is_above = |point| u64::from(self.at_most(low, point));
        points.iter().map(is_above).sum::<u64>() > 0
    }

    /// Whether one of `points` is at most `high` in every scenario.
    #[inline(always)]
    pub(crate) fn any_below(&self, points: &[P], high: &P) -> bool {
        let is_below = |point| self.at_most(point, high);
        points
            .iter()
            .fold(false, |any, point| any | is_below(point))
    }
}

/// A field of `high` borrows its guard bit just if it is less than the field of `low`.
#[inline(always)]
fn at_most<P: Packed>(guards: &P, low: &P, high: &P) -> bool {
    let words = guards.as_ref().iter().zip(low.as_ref()).zip(high.as_ref());
    let mut borrowed = words.map(|((guard, low), high)| !((high | guard) - low) & guard);
    if guards.as_ref().len() > 4 {
        return borrowed.all(|bits| bits == 0);
    }
    borrowed.fold(0, |all, bits| all | bits) == 0
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn first_above<P: Packed>(guards: &P, low: &P, points: &[P]) -> Option<usize> {
    const RUN: usize = 16;
    let (runs, _) = points.as_chunks::<RUN>();
    let mut start = 0;
    for run in runs {
        let mut hits = 0_u64;
        for point in run {
            hits += u64::from(at_most(guards, low, point));
        }
        if hits > 0 {
            break;
        }
        start += RUN;
    }
    (start..points.len()).find(|&at| at_most(guards, low, &points[at]))
}
