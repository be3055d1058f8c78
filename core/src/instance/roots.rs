//! Roots: vertices of the input that count as one, so that every other vertex reaches exactly one.
//!
//! The roots become one vertex of the instance, and all that searches or checks sees only that
//! graph. The input's own vertices are kept beside it, so that results can name them.

use std::sync::Arc;

use super::names::Names;
use super::{Edge, Instance, VertexId};
use crate::Error;

/// The graph before its roots were merged.
#[derive(Debug)]
pub(super) struct Given {
    names: Names,
    ends: Vec<[u32; 2]>,
    roots: Vec<usize>,
    /// The vertex that each of these has become.
    merged: Vec<u32>,
}

impl Given {
    pub(super) fn vertex(&self, name: &str) -> Option<u32> {
        self.names.find(name).map(|at| self.merged[at as usize])
    }
}

impl Instance {
    /// Merges these vertices into one, and any earlier roots with them. Edges keep their ids, and
    /// those between two roots are ignored. Vertices are numbered anew.
    ///
    /// ```
    /// use owatree_core::Instance;
    ///
    /// let mut builder = Instance::builder(["cost"])?;
    /// let [west, town, east] = ["West", "Town", "East"].map(|name| builder.vertex(name));
    /// builder.edge(west, town, &[4.into()])?;
    /// let link = builder.edge(east, town, &[3.into()])?;
    /// let instance = builder.build()?.with_roots(&[west, east])?;
    /// assert_eq!(instance.vertex_count(), 2);
    /// assert_eq!(instance.edge(link).unwrap().names(), ["East", "Town"]);
    /// # Ok::<(), owatree_core::Error>(())
    /// ```
    pub fn with_roots(mut self, roots: &[VertexId]) -> Result<Self, Error> {
        let mut is_root = vec![false; self.vertex_count()];
        for root in roots {
            *is_root.get_mut(root.index()).ok_or_else(|| {
                Error::Instance("a root is a vertex of another instance".into())
            })? = true;
        }
        let (names, ends) = match &self.given {
            Some(given) => {
                let before = given.merged[given.roots[0]];
                is_root[before as usize] = true;
                is_root = given
                    .merged
                    .iter()
                    .map(|&at| is_root[at as usize])
                    .collect();
                (given.names.clone(), given.ends.clone())
            }
            None => (self.names.clone(), self.ends.clone()),
        };
        let roots: Vec<usize> = (0..names.len()).filter(|&at| is_root[at]).collect();
        if roots.len() < 2 {
            return Ok(self);
        }
        let mut merged: Vec<u32> = Vec::with_capacity(names.len());
        self.names = Names::default();
        for (at, &is_root) in is_root.iter().enumerate() {
            merged.push(match is_root {
                false => self.names.push(names.get(at)),
                true if at == roots[0] => self.names.push(&joint_name(&names, &roots)),
                true => merged[roots[0]],
            });
        }
        let moved = |ends: &[u32; 2]| ends.map(|end| merged[end as usize]);
        self.ends = ends.iter().map(moved).collect();
        self.edge_count = self.ends.iter().filter(|[u, v]| u != v).count();
        if self.edge_count == 0 {
            return Err(Error::Instance(
                "there are no edges but those between roots".into(),
            ));
        }
        self.given = Some(Arc::new(Given {
            names,
            ends,
            roots,
            merged,
        }));
        Ok(self)
    }

    /// The merged roots, by their places among [`given_names`](Self::given_names).
    #[doc(hidden)]
    pub fn roots(&self) -> &[usize] {
        self.given.as_ref().map_or(&[], |given| &given.roots)
    }

    /// The names of the input's vertices, each root apart.
    #[doc(hidden)]
    pub fn given_names(&self) -> impl ExactSizeIterator<Item = &str> {
        let names = self.names_as_given();
        (0..names.len()).map(|at| names.get(at))
    }

    /// One of those names.
    #[doc(hidden)]
    pub fn given_name(&self, place: usize) -> &str {
        self.names_as_given().get(place)
    }

    /// The first place of a name among them.
    #[doc(hidden)]
    pub fn given_vertex(&self, name: &str) -> Option<usize> {
        self.names_as_given().find(name).map(|at| at as usize)
    }

    fn names_as_given(&self) -> &Names {
        self.given
            .as_ref()
            .map_or(&self.names, |given| &given.names)
    }
}

fn joint_name(names: &Names, roots: &[usize]) -> String {
    const SHOWN: usize = 4;
    let shown: Vec<_> = roots.iter().take(SHOWN).map(|&at| names.get(at)).collect();
    let mut name = shown.join(" + ");
    if roots.len() > SHOWN {
        name += &format!(" + {} more", roots.len() - SHOWN);
    }
    while names.find(&name).is_some() {
        name.push('+');
    }
    name
}

impl<'a> Edge<'a> {
    /// The names of the two ends as the input gave them, which tells merged roots apart.
    #[inline]
    pub fn names(self) -> [&'a str; 2] {
        let names = self.instance.names_as_given();
        self.given_ends().map(|end| names.get(end))
    }

    /// The places of the two ends among [`Instance::given_names`].
    #[doc(hidden)]
    #[inline]
    pub fn given_ends(self) -> [usize; 2] {
        let ends = match &self.instance.given {
            Some(given) => given.ends[self.id().index()],
            None => self.instance.ends(self.id()),
        };
        ends.map(|end| end as usize)
    }
}
