//! The systems of the EPSG dataset, as the build script has packed them.

/// Two lines for each system.
static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/epsg.txt"));
/// The codes in order, each with the start of its lines.
static INDEX: &[(u32, u32)] = include!(concat!(env!("OUT_DIR"), "/epsg.rs"));

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub(crate) code: u32,
    /// In PROJ's notation.
    pub(crate) proj: &'static str,
    pub(crate) wkt: &'static str,
}

fn at(&(code, start): &(u32, u32)) -> Option<Definition> {
    let mut lines = TEXT[start as usize..].lines();
    Some(Definition {
        code,
        proj: lines.next()?,
        wkt: lines.next()?,
    })
}

pub(crate) fn find(code: u32) -> Option<Definition> {
    let place = INDEX.binary_search_by_key(&code, |entry| entry.0).ok()?;
    at(&INDEX[place])
}

pub(crate) fn all() -> impl Iterator<Item = Definition> {
    INDEX.iter().filter_map(at)
}
