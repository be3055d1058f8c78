//! What the names of columns mean, in any letter case and in the commoner languages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const SOURCES: &str = "source from origin src orig de depuis origine depart von quelle desde \
    origen da origem van od fra fran от откуда 起点 始点";
const TARGETS: &str = "target to destination dst dest tgt sink vers a cible arrivee nach bis ziel \
    hasta destino destinazione para naar do til till до куда 终点 終点";
/// Pairs that GIS and transport programs write.
const PROGRAM_PAIRS: [[&str; 2]; 6] = [
    ["input", "target"],
    ["init", "term"],
    ["fnode", "tnode"],
    ["anode", "bnode"],
    ["fbus", "tbus"],
    ["in", "near"],
];
/// Names that mean endpoints only as a pair, and only where nothing speaks against it.
const WEAK_PAIRS: [[&str; 2]; 11] = [
    ["u", "v"],
    ["fr", "to"],
    ["o", "d"],
    ["s", "t"],
    ["row", "col"],
    ["upstream", "downstream"],
    ["i", "j"],
    ["start", "end"],
    ["start", "ziel"],
    ["tail", "head"],
    ["parent", "child"],
];
/// Marks that name endpoints only beside a word for a place, as in `F_NODE` or `bus0`.
const MARKED_PAIRS: [[&str; 2]; 5] = [["1", "2"], ["a", "b"], ["0", "1"], ["f", "t"], ["us", "ds"]];
/// Words that may stand beside those, as in `from_node_id`, or be numbered, as in `site 1`.
const PLACES: &str = "node vertex id fid name code no city town site station point place location \
    host bus stop depot hub manhole pole substation intersection taz junction end \
    endpoint airport router ville noeud sommet knoten ort nodo v n";
const NUMBERS: &str = "0 1 2 a b";
const IDS: &str = "id idx index ix key no nr num number row rowid fid gid uid uuid guid oid objectid \
    edgeid linkid osmid wayid arcid roadid segid segmentid lineid featureid globalid geoid comid \
    recordid pipeid edge link numero nummer pk pkuid eid tlid linearid linkno rownum rownames \
    rowname identifier recno featid routeid streetid uniqueid toid mslink";
const FIRST_OF_IDS: &str = "id fid objectid osmid";
const LAST_OF_IDS: &str = "id idx uuid guid fid gid oid uid objectid osmid";
const COUNTED: &str = "edge link row line record serial";
const LEADING_IDS: &str = "n ref no nr num number index code cat serial";
/// Names that may mark an id, or a scenario. R calls a column without a name `X`.
const DOUBTFUL_IDS: &str = "ident serial code ref no nr num number index key arc x";
const NOTES: &str = "note notes comment comments remark remarks description label name commentaire \
    remarque bemerkung kommentar notiz";
const LABELS: &str = "name label key";
const SCENARIOS: &str =
    "scenario scenarios szenario escenario cenario scenariusz scen variable сценарии";
const OCCASIONS: &str = "case state year period time slice day date month week hour season sample \
    run objective criterion annee jahr t s k";
const COSTS: &str = "cost costs value values weight weights price length distance latency cout \
    valeur kosten wert coste costo valor";
const TOTALS: &str =
    "total totals subtotal sum mean average somme summe gesamt totale totaal suma итого 合计 合計";
const DIRECTIONS: &str =
    "direction dir directed reversed oneway twoway bidirectional richtung sens sentido";
/// Numbers that describe a link, and are seldom what it costs.
const ATTRIBUTES: &str = "rank ranking order seq sequence count lanes capacity speed maxspeed \
    bearing azimuth heading layer class type category zone year population diameter voltage width \
    grade slope position hops trips freq frequency obs rang anzahl n cat segment way";
const FIRST_OF_ATTRIBUTES: &str = "rank speed capacity num number count nb";
const END_WORDS: &str = "source target from to origin destination";
const EAST: &str = "lon lng long longitude longitud easting langengrad laengengrad";
const NORTH: &str = "lat latitude latitud northing breitengrad";
const HEIGHTS: &str = "z alt altitude elev elevation";
/// Words that may stand beside a bare `x` or `y` that is a coordinate.
const POSITIONS: &str = "coord coords coordinate pos mid centroid center centre utm min max near \
    bbox o d f t x y left right";
/// The units that may follow the name of a coordinate.
const LENGTHS: &str = "m km ft deg";

/// Units that only confirm the usual signs. Under `°W` or `°S` the numbers would need turning.
const HEMISPHERES: [&str; 4] = ["°N", "°E", "degrees_north", "degrees_east"];

/// Words that may be joined to the name of an axis.
const GLUED_POINTS: &str =
    "from to start end coord min max src dst orig origin dest source target intpt";

/// The names of so many columns are each looked up, as ids and endpoints stand there.
const LEADING_COLUMNS: usize = 6;

/// Every word that means something, in order.
static VOCABULARY: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let lists = [
        SOURCES,
        TARGETS,
        PLACES,
        NUMBERS,
        IDS,
        COUNTED,
        LEADING_IDS,
        NOTES,
        SCENARIOS,
        OCCASIONS,
        COSTS,
        TOTALS,
        DIRECTIONS,
    ];
    let pairs = PROGRAM_PAIRS.into_iter().chain(WEAK_PAIRS);
    let pairs = pairs.chain(MARKED_PAIRS).flatten();
    let mut words: Vec<_> = lists
        .into_iter()
        .flat_map(str::split_ascii_whitespace)
        .chain(pairs)
        .collect();
    words.sort_unstable();
    words
});

/// Whether `word` is in a list that spaces part.
pub fn listed(list: &str, word: &str) -> bool {
    // Searching is far quicker than cutting the list, and most names are in no list.
    list.contains(word)
        && list
            .as_bytes()
            .split(|&byte| byte == b' ')
            .any(|item| item == word.as_bytes())
}

/// A word's place in the vocabulary, if it has one.
#[derive(Clone, Copy, Default)]
struct Word(Option<u16>);

impl Word {
    fn of(text: &str) -> Self {
        Self(VOCABULARY.binary_search(&text).ok().map(|at| at as u16))
    }

    #[inline]
    fn is_in(self, list: &str) -> bool {
        self.0
            .is_some_and(|at| listed(list, VOCABULARY[usize::from(at)]))
    }
}

/// A name as lower-case words without accents. `FromNode2` gives `from node 2`.
fn spelled(text: &str) -> String {
    let mut words = String::with_capacity(text.len() + 4);
    let mut last = ' ';
    let push = |sign: char| {
        if sign.is_alphanumeric() {
            let joins = last.is_alphanumeric()
                && last.is_numeric() == sign.is_numeric()
                && !(last.is_lowercase() && sign.is_uppercase());
            if !joins && !words.is_empty() {
                words.push(' ');
            }
            words.extend(sign.to_lowercase());
        }
        last = sign;
    };
    if text.is_ascii() {
        text.chars().for_each(push);
    } else {
        text.nfkd()
            .filter(|&sign| !is_combining_mark(sign))
            .for_each(push);
    }
    words
}

fn is_digits(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether two names differ in their digits alone, as `run_9` and `run_10` do.
pub fn same_series(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|text| text.bytes().filter(|byte| !byte.is_ascii_digit()));
    one.eq(other)
}

/// Whether a name that is not surely an id's is like one: `ROUTE_NO`, `X.1` or `TRACKID`.
pub fn hints_at_id(text: &str) -> bool {
    let spelled = spelled(text);
    let last = spelled.rsplit(' ').next().unwrap_or_default();
    let is_from_r = text.starts_with("X.") && is_digits(last);
    // In lower case the ending is that of `humid` or `hybrid`.
    listed(DOUBTFUL_IDS, last) || is_from_r || text.ends_with("ID")
}

/// Which way a coordinate runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    East,
    North,
    Up,
}

/// What a name says of a coordinate: `from_lat` gives `North` and the point `from`.
pub fn coordinate(text: &str) -> Option<(Axis, String)> {
    let unit = HEMISPHERES.iter().find_map(|unit| text.find(unit));
    let spelled = spelled(&text[..unit.unwrap_or(text.len())]);
    let mut words: Vec<&str> = Vec::new();
    for word in spelled.split(' ') {
        // `STARTX` and `xcoord` have no case to cut them at.
        let is_glued = |axis: &str, point: &str| {
            let is_angle = listed(EAST, axis) || listed(NORTH, axis);
            let letters = if is_angle {
                "o d a b s t u v i j"
            } else {
                "u v"
            };
            (is_angle || listed("x y", axis))
                && (listed(GLUED_POINTS, point) || listed(letters, point))
        };
        let mut cuts = (1..word.len().min(10)).filter_map(|at| word.split_at_checked(at));
        match cuts.find(|&(a, b)| is_glued(a, b) || is_glued(b, a)) {
            Some(parts) => words.extend(<[&str; 2]>::from(parts)),
            None => words.push(word),
        }
    }
    let axis_of = |word: &str| match word {
        "x" => Some(Axis::East),
        "y" => Some(Axis::North),
        _ => [
            (EAST, Axis::East),
            (NORTH, Axis::North),
            (HEIGHTS, Axis::Up),
        ]
        .into_iter()
        .find_map(|(list, axis)| listed(list, word).then_some(axis)),
    };
    let (at, axis) = words
        .iter()
        .enumerate()
        .find_map(|(at, word)| Some((at, axis_of(word)?)))?;
    let is_bare = words.remove(at).len() == 1;
    let names_a_point = |word: &&str| {
        is_digits(word)
            || WEAK_PAIRS.as_flattened().contains(word)
            || [SOURCES, TARGETS, PLACES, NUMBERS, POSITIONS, LENGTHS]
                .iter()
                .any(|list| listed(list, word))
    };
    // `cost_x` and `cost_y` are what pandas makes of two columns of one name.
    (!is_bare || words.iter().all(names_a_point)).then(|| (axis, words.join(" ")))
}

/// The meaning of a column's name, found once.
#[derive(Clone, Copy, Default)]
pub struct Name {
    first: Word,
    last: Word,
    /// The one word that is left without words such as `node` and `id`.
    core: Word,
    /// That word's hash, as it may be in no list.
    core_hash: Option<u32>,
    words: u8,

    has_total: bool,
    may_be_coordinate: bool,
    is_direction: bool,
    is_blank: bool,
    is_id: bool,
    is_note: bool,
    is_plain: bool,
    is_attribute: bool,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let spelled = spelled(text);
        let words = || spelled.split_ascii_whitespace();
        let (Some(first), Some(last)) = (words().next(), words().next_back()) else {
            // `#` heads a column of ids, and `€` one of costs.
            return Self {
                is_id: text.trim() == "#",
                is_blank: text.trim_matches([' ', '-', '_', '.']).is_empty(),
                ..Self::default()
            };
        };
        let count = words().count();
        let mut others = words().filter(|word| count == 1 || !Word::of(word).is_in(PLACES));
        let core = others
            .next()
            .filter(|word| others.next().is_none() && (!is_digits(word) || listed(NUMBERS, word)));
        // `end` and `v` mark a place in `end 1`, and the target in `end node`.
        let is_all_places = || words().all(|word| Word::of(word).is_in(PLACES));
        let core = core.or_else(|| words().find(|word| listed("end v", word) && is_all_places()));
        // `FROMNODE` has no case to cut it at.
        let core = core.map(|word| {
            let joined = ["nodeid", "node", "id"]
                .iter()
                .find_map(|place| word.strip_suffix(place));
            joined.filter(|rest| rest.len() > 1).unwrap_or(word)
        });
        let core_hash = core.map(|word| {
            let mut hasher = DefaultHasher::new();
            word.hash(&mut hasher);
            hasher.finish() as u32
        });
        let direction = spelled.strip_prefix("is ").unwrap_or(&spelled);
        let mut name = Self {
            is_id: false,
            is_note: Word::of(last).is_in(NOTES),
            is_plain: false,
            first: Word::of(first),
            last: Word::of(last),
            core: core.map(Word::of).unwrap_or_default(),
            core_hash,
            words: count.min(usize::from(u8::MAX)) as u8,
            // pandas and R make up `Unnamed: 3` and `...3`.
            is_blank: is_digits(last)
                && ((count == 2 && first == "unnamed") || text.starts_with("...")),
            is_attribute: !Word::of(first).is_in(COSTS)
                && (listed(ATTRIBUTES, last)
                    || listed(FIRST_OF_ATTRIBUTES, first)
                    || listed(END_WORDS, &spelled)),
            has_total: count <= 3 && words().any(|word| Word::of(word).is_in(TOTALS)),
            may_be_coordinate: count <= 4 && coordinate(text).is_some(),
            is_direction: matches!(direction, "one way" | "two way")
                || Word::of(direction).is_in(DIRECTIONS)
                || (last == "direction" && !Word::of(first).is_in(COSTS)),
        };
        name.is_id = name.marks_an_id() || spelled == "row names";
        name.is_plain =
            core.is_none() && !(name.is_id || name.is_note || name.is_blank || name.is_direction);
        name
    }

    /// The meanings of a row of names. A row may have 100,000, so a series such as `s3`, `s4`… is
    /// looked up once, and a number not at all.
    pub fn all<'t>(texts: impl Iterator<Item = &'t str>) -> Vec<Self> {
        let number = Self {
            words: 1,
            is_plain: true,
            ..Self::default()
        };
        let mut series: Option<(&str, Self)> = None;
        let meaning = |(place, text): (usize, &'t str)| {
            let is_number = matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
                && text.bytes().all(|byte| byte <= b':' || byte == b'e');
            // The numbers 0, 1 and 2 may mark endpoints.
            let may_be_end = |stem: &str| !stem.ends_with(|sign: char| sign.is_ascii_digit());
            match series {
                _ if is_number => number,
                _ if text.strip_suffix(['0', '1', '2']).is_some_and(may_be_end) => Self::new(text),
                Some((last, name)) if place >= LEADING_COLUMNS && same_series(last, text) => name,
                _ => series.insert((text, Self::new(text))).1,
            }
        };
        texts.enumerate().map(meaning).collect()
    }

    /// Whether the name surely marks no id, note, endpoint or direction. It is quick to ask.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    #[inline]
    fn is_in(&self, list: &str) -> bool {
        self.core.is_in(list)
    }

    /// Whether this is, say, `from_name` where `other` is `from_id`.
    pub fn restates(&self, other: &Self) -> bool {
        self.words > 1
            && self.core_hash.is_some()
            && self.core_hash == other.core_hash
            && !other.is_numbered()
    }

    fn is_numbered(&self) -> bool {
        self.words > 1 && self.is_in(NUMBERS)
    }

    /// Whether there is no name, or only a program's stand-in for none.
    pub fn is_blank(&self) -> bool {
        self.is_blank
    }

    fn marks_an_id(&self) -> bool {
        if self.words == 1 {
            return self.first.is_in(IDS);
        }
        self.last.is_in(LAST_OF_IDS)
            || self.first.is_in(FIRST_OF_IDS)
            || (self.first.is_in(COUNTED) && self.last.is_in(IDS))
    }

    pub fn is_id(&self) -> bool {
        self.is_id || self.is_blank
    }

    /// Whether the name marks an id in the first column. Elsewhere `ref` or `rain_no` is a
    /// scenario.
    pub fn is_leading_id(&self) -> bool {
        self.last.is_in(LEADING_IDS)
    }

    pub fn is_note(&self) -> bool {
        self.is_note
    }

    pub fn is_label(&self) -> bool {
        self.is_in(LABELS)
    }

    pub fn is_scenario(&self) -> bool {
        self.is_in(SCENARIOS)
    }

    /// Whether the column may name scenarios, or may just as well be one.
    pub fn is_occasion(&self) -> bool {
        self.is_in(OCCASIONS)
    }

    pub fn is_cost(&self) -> bool {
        self.first.is_in(COSTS)
    }

    /// Whether the name is `cost` or the like, and says no more.
    pub fn is_only_cost(&self) -> bool {
        self.words == 1 && self.is_cost()
    }

    pub fn is_total(&self) -> bool {
        self.has_total
    }

    pub fn is_direction(&self) -> bool {
        self.is_direction
    }

    pub fn may_be_coordinate(&self) -> bool {
        self.may_be_coordinate
    }

    /// Whether the name is that of a rank, a count, a capacity or the like.
    pub fn is_attribute(&self) -> bool {
        self.is_attribute
    }

    /// Whether the name is one that an endpoint's column may have.
    pub fn is_end(&self) -> bool {
        self.is_in(SOURCES) || self.is_in(TARGETS) || self.is_in("u v i j start end tail head")
    }
}

/// Two columns whose names say that they hold endpoints.
#[derive(Clone, Copy)]
pub struct NamedEnds {
    pub columns: [usize; 2],
    /// Whether the names could mean nothing else.
    pub sure: bool,
}

pub fn named_ends(names: &[Name]) -> Option<NamedEnds> {
    let known: Vec<_> = names
        .iter()
        .enumerate()
        .filter(|(_, name)| name.core.0.is_some())
        .collect();
    let both = |[source, target]: [&str; 2], fits: &dyn Fn(&Name) -> bool| {
        let find = |list| {
            known
                .iter()
                .find(|(_, name)| name.is_in(list) && fits(name))
        };
        Some([find(source)?.0, find(target)?.0])
    };
    // `a` means "to" in three languages, and is a name for a scenario in all.
    let is_plain_a = |name: &Name| name.is_in("a");
    let sure = [["source", "target"], ["from", "to"]]
        .into_iter()
        .filter_map(|pair| both(pair, &|_| true))
        .min();
    let sure = sure.or_else(|| both([SOURCES, TARGETS], &|name| !is_plain_a(name)));
    let sure = sure.or_else(|| both(["de da desde", "a"], &|name| !name.is_numbered()));
    // Alone, `in` and `near` or `input` and `target` could be scenarios.
    let is_of_program = |name: &Name| name.words > 1 || !name.first.is_in("in near input init");
    let sure = sure.or_else(|| {
        PROGRAM_PAIRS
            .into_iter()
            .find_map(|pair| both(pair, &is_of_program))
    });
    let weak = || {
        let marked = MARKED_PAIRS
            .into_iter()
            .filter_map(|pair| both(pair, &|name| name.words > 1));
        WEAK_PAIRS
            .into_iter()
            .filter_map(|pair| both(pair, &|_| true))
            .chain(marked)
            .min()
    };
    sure.or_else(weak).map(|columns| NamedEnds {
        columns,
        sure: sure.is_some(),
    })
}
