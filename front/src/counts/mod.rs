//! Finds the front of a graph whose edges have few distinct rows of costs.
//!
//! A tree's totals then follow from how many edges of each *class* it holds, and a vast number of
//! trees share those counts. Let r(S) be the size of the largest forest within the classes S. By
//! Rado's theorem, counts that sum to a tree's size belong to some tree just if they sum to at most
//! r(S) on every S. With the count x of class c decided, the same holds of the other classes under
//! the ranks min(r(S), r(S + c) − x). So the classes are decided one by one, and of two choices
//! that leave the same ranks, one that the other dominates can go.

mod exchange;

use std::collections::HashMap;

use owatree_bnb::graph::{DisjointSets, Minor, MinorEdge};

pub(crate) use self::exchange::CountedTree;
use crate::network::Network;
use crate::points::{Filter, Layout, Packed, Tagged, weigh};
use crate::sweep::Allowance;

/// The ranks of all sets of this many classes are still a small table.
const MOST_CLASSES: usize = 16;
/// This many ranks take about as long as one forest of a sweep.
const RANKS_PER_FOREST: usize = 16;

/// How many edges of each class a tree holds.
pub(crate) type Counts = [u16; MOST_CLASSES];
/// The rank of each set of the undecided classes, with one bit a class.
type Ranks = Box<[u16]>;
type Choice<P> = Tagged<P, Counts>;

/// The trees that weigh at most a limit under a multiplier. The minor's base does not count.
pub(crate) struct HalfSpace<'a> {
    pub(crate) weights: &'a [f64],
    /// It allows for the rounding of a tree's weight.
    pub(crate) limit: f64,
}

/// The edges of a minor, by their rows of costs.
pub(crate) struct Classes<'a> {
    minor: &'a Minor,
    /// The largest class first. The last is decided first.
    members: Vec<(&'a [i64], Vec<MinorEdge>)>,
    /// The effort spent, in units of about one forest of a sweep.
    pub(crate) work: usize,
}

impl<'a> Classes<'a> {
    /// The classes, if there are at most this many.
    pub(crate) fn of(network: &'a Network, minor: &'a Minor, most: usize) -> Option<Self> {
        u16::try_from(minor.vertex_count).ok()?;
        let mut members: Vec<(&[i64], Vec<MinorEdge>)> = Vec::new();
        for edge in minor.edges() {
            let row = network.costs(minor.origins[edge]);
            let class = members.iter().position(|class| class.0 == row);
            match class {
                Some(class) => members[class].1.push(edge),
                None if members.len() < most.min(MOST_CLASSES) => members.push((row, vec![edge])),
                None => return None,
            }
        }
        members.sort_by_key(|class| std::cmp::Reverse(class.1.len()));
        Some(Self {
            minor,
            members,
            work: 0,
        })
    }

    /// Counts of trees in the lexicographic order of their totals, such that each tree in one of
    /// the half-spaces is at least one of them in every scenario. The totals leave out the minor's
    /// base. There are none if it is given up.
    pub(crate) fn front<P: Packed>(
        &mut self,
        layout: &Layout<P>,
        spaces: &[HalfSpace<'_>],
        allowance: &Allowance<'_>,
    ) -> Option<Vec<Choice<P>>> {
        let sets = 1 << self.members.len();
        let table_work = sets * (1 + self.minor.vertex_count / 32);
        if table_work > allowance.work {
            return None;
        }
        self.work += table_work;
        let mut ranks = vec![0; sets];
        let mut forests = vec![DisjointSets::default(); self.members.len() + 1];
        forests[0].reset(self.minor.vertex_count);
        self.fill_ranks(0, &mut forests, &mut ranks);
        let nothing = Choice {
            totals: layout.zero(),
            tag: Counts::default(),
        };
        let keys: Vec<_> = spaces.iter().map(|space| self.keys(space)).collect();
        let mut states = vec![(Ranks::from(ranks), vec![nothing])];
        for class in (0..self.members.len()).rev() {
            states = self.decide(layout, class, &states, (spaces, &keys), allowance)?;
        }
        Some(states.pop().map_or(Vec::new(), |state| state.1))
    }

    /// Fills in the sets that add higher classes to `set`, whose largest forest is the first.
    fn fill_ranks(&self, set: usize, forests: &mut [DisjointSets], ranks: &mut [u16]) {
        let (own, others) = forests.split_first_mut().expect("one for each size of set");
        for class in (usize::BITS - set.leading_zeros()) as usize..self.members.len() {
            others[0].clone_from(own);
            let edges = self.members[class].1.iter();
            let added = edges.filter(|&&edge| others[0].join(self.minor.ends[edge]));
            ranks[set | 1 << class] = ranks[set] + added.count() as u16;
            self.fill_ranks(set | 1 << class, others, ranks);
        }
    }

    /// Each class with its key, the lightest first.
    fn keys(&self, space: &HalfSpace<'_>) -> Keys {
        let key = |class: usize| weigh(space.weights, self.members[class].0.iter().copied());
        let mut keys: Keys = (0..self.members.len()).map(|at| (at, key(at))).collect();
        keys.sort_by(|a, b| a.1.total_cmp(&b.1));
        keys
    }

    /// Tries each count of the highest undecided class.
    fn decide<P: Packed>(
        &mut self,
        layout: &Layout<P>,
        class: usize,
        states: &[(Ranks, Vec<Choice<P>>)],
        (spaces, keys): (&[HalfSpace<'_>], &[Keys]),
        allowance: &Allowance<'_>,
    ) -> Option<Vec<(Ranks, Vec<Choice<P>>)>> {
        let mut reached: HashMap<Ranks, Vec<Choice<P>>> = HashMap::new();
        let mut held = 0;
        for (before, choices) in states {
            let (without, with) = before.split_at(1 << class);
            let all = without.len() - 1;
            for count in with[all] - without[all]..=with[0] {
                let rank = |(&without, with): (&u16, &u16)| without.min(with - count);
                let ranks: Ranks = without.iter().zip(with).map(rank).collect();
                let least = keys.iter().map(|keys| least_weight(keys, &ranks));
                let mut open: Vec<_> = spaces.iter().zip(least).collect();
                let row = self.members[class].0.iter();
                let costs = layout.pack(row.map(|cost| cost * i64::from(count)));
                let extended = choices.iter().map(|choice| {
                    let mut tag = choice.tag;
                    tag[class] = count;
                    let totals = choice.totals.plus(&costs);
                    Choice { totals, tag }
                });
                let is_wanted = |choice: &Choice<P>| {
                    let holds = |(space, least): &(&HalfSpace<'_>, f64)| {
                        weigh(space.weights, layout.unpack(&choice.totals)) + least <= space.limit
                    };
                    // The next choice is likely to lie in the same half-space.
                    open.iter()
                        .position(holds)
                        .map(|at| open.swap(0, at))
                        .is_some()
                };
                let wanted: Vec<_> = extended.filter(is_wanted).collect();
                self.work += 4 + ranks.len() / RANKS_PER_FOREST + spaces.len() / 4;
                self.work += choices.len() + (choices.len() - wanted.len()) * spaces.len() / 16;
                if !wanted.is_empty() {
                    let size = ranks.len() / 8;
                    let all = reached.entry(ranks).or_default();
                    held += 3 * wanted.len() + if all.is_empty() { size + 4 } else { 0 };
                    all.extend(wanted);
                }
                if self.work > allowance.work || held > allowance.held {
                    return None;
                }
            }
            if (allowance.should_stop)() {
                return None;
            }
        }
        let mut states: Vec<_> = reached.into_iter().collect();
        states.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut filter = Filter::until(allowance.should_stop);
        for (_, choices) in &mut states {
            filter.thin(layout, &[], choices).then_some(())?;
        }
        Some(states)
    }
}

type Keys = Vec<(usize, f64)>;

/// The least that the undecided classes add. As in Kruskal's algorithm, each takes all that it can.
fn least_weight(keys: &Keys, ranks: &[u16]) -> f64 {
    let mut taken = 0;
    let mut weight = 0.0;
    for &(class, key) in keys {
        let more = (taken | 1 << class) & (ranks.len() - 1);
        weight += key * f64::from(ranks[more] - ranks[taken]);
        taken = more;
    }
    weight
}
