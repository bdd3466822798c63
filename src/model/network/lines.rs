//! Works out lines from routes, for feeds that give each direction or branch a route of its own.
//!
//! Routes of the same colour form a line when they share most of their track and have the same name.
//! One-way routes need only one of the two, as long as they meet.

use rustc_hash::FxHashSet;

use super::patterns::Pattern;
use crate::model::ids::{IdVec, LineId, RouteId, StationId};
use crate::model::timetable::{Colour, Route, Timetable};

/// For lines that are named after a colour but state none.
const NAMED_COLOURS: [(&str, u32); 14] = [
    ("red", 0xD62E2E),
    ("yellow", 0xF2C200),
    ("blue", 0x2463C9),
    ("green", 0x1F9D55),
    ("violet", 0x7A3FB8),
    ("purple", 0x7A3FB8),
    ("pink", 0xF285B2),
    ("magenta", 0xC2188F),
    ("orange", 0xF57F17),
    ("aqua", 0x22BFCF),
    ("gray", 0x8A8F98),
    ("grey", 0x8A8F98),
    ("brown", 0x8D5A2B),
    ("gold", 0xC9A227),
];
const SPARE_COLOURS: [u32; 8] =
    [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x7F6BD1, 0x8C9A1B];

#[derive(Clone, Debug)]
pub struct Line {
    pub name: String,
    pub colour: Colour,
    pub routes: Vec<RouteId>,
}

/// Routes on their way to being a line.
struct Bundle {
    routes: Vec<RouteId>,
    track: FxHashSet<(StationId, StationId)>,
    one_way: bool,
}

pub(super) fn infer(
    timetable: &Timetable,
    patterns: &[Pattern],
) -> (IdVec<LineId, Line>, IdVec<RouteId, LineId>) {
    let routes = &timetable.routes;
    let mut bundles: Vec<Bundle> = routes.ids().map(|id| Bundle::of(id, &routes[id], patterns)).collect();
    let name = |bundle: &Bundle| line_name(&bundle.routes.iter().map(|&r| &routes[r]).collect::<Vec<_>>());
    let may_merge = |a: &Bundle, b: &Bundle| {
        a.one_way && b.one_way && routes[a.routes[0]].colour == routes[b.routes[0]].colour
    };
    merge_while(&mut bundles, |a, b| may_merge(a, b) && a.shares_most_track_with(b));
    merge_while(&mut bundles, |a, b| may_merge(a, b) && a.meets(b) && name(a) == name(b));

    merge_while(&mut bundles, |a, b| {
        let [ours, theirs] = [a, b].map(|bundle| &routes[bundle.routes[0]]);
        !(ours.is_line || theirs.is_line)
            && ours.colour == theirs.colour
            && a.shares_most_track_with(b)
            && name(a) == name(b)
    });

    let mut lines = IdVec::<LineId, Line>::default();
    let names: Vec<String> = bundles.iter().map(name).collect();
    let mut line_of_route = Vec::new();
    for bundle in &bundles {
        let (mut name, first) = (name(bundle), &routes[bundle.routes[0]]);
        if names.iter().filter(|&other| *other == name).count() > 1 {
            name += &format!(
                " ({})",
                if [&name, ""].contains(&first.long_name.as_str()) { &first.id } else { &first.long_name }
            );
        }
        let spare = Colour::hex(SPARE_COLOURS[lines.len() % SPARE_COLOURS.len()]);
        let colour = routes[bundle.routes[0]].colour.or_else(|| colour_in_name(&name)).unwrap_or(spare);
        let line = lines.push(Line { name, colour, routes: bundle.routes.clone() });
        line_of_route.extend(bundle.routes.iter().map(|&route| (route, line)));
    }
    line_of_route.sort_unstable();
    (lines, line_of_route.into_iter().map(|(_, line)| line).collect())
}

impl Bundle {
    fn of(id: RouteId, route: &Route, patterns: &[Pattern]) -> Self {
        let own = patterns.iter().filter(|pattern| pattern.route == id);
        let hops: FxHashSet<_> = own.clone().flat_map(Pattern::hops).collect();
        // A short reversal, such as in and out of an airport spur, does not make a route two-way.
        let retraced = hops.iter().filter(|&&(a, b)| hops.contains(&(b, a))).count();
        let states = |side: u8| own.clone().any(|pattern| pattern.stated_direction == Some(side));
        Self {
            routes: vec![id],
            track: hops.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect(),
            one_way: !(route.is_line || retraced * 2 >= hops.len() || states(0) && states(1)),
        }
    }

    fn shares_most_track_with(&self, other: &Self) -> bool {
        self.track.intersection(&other.track).count() * 2 > self.track.len().min(other.track.len())
    }

    fn meets(&self, other: &Self) -> bool {
        let stations: FxHashSet<_> = self.track.iter().flat_map(|&(a, b)| [a, b]).collect();
        other.track.iter().any(|(a, b)| stations.contains(a) || stations.contains(b))
    }
}

fn merge_while(bundles: &mut Vec<Bundle>, belong_together: impl Fn(&Bundle, &Bundle) -> bool) {
    let mut first = 0;
    while first < bundles.len() {
        let partner =
            (first + 1..bundles.len()).find(|&other| belong_together(&bundles[first], &bundles[other]));
        match partner.map(|other| bundles.remove(other)) {
            Some(other) => {
                bundles[first].routes.extend(other.routes);
                bundles[first].track.extend(other.track);
            }
            None => first += 1,
        }
    }
}

fn line_name(routes: &[&Route]) -> String {
    let shorts: Vec<&str> = routes.iter().map(|route| route.short_name.as_str()).collect();
    let longs: Vec<&str> = routes.iter().map(|route| route.long_name.as_str()).collect();
    // `RED_Rithala to Dilshad Garden` carries its line as a label.
    let labels: Option<Vec<&str>> = longs.iter().map(|name| Some(name.split_once(['_', ':'])?.0)).collect();
    let label = labels.filter(|labels| labels.len() > 1).and_then(|labels| common_words(&labels));
    let name = label.or_else(|| common_words(&shorts)).or_else(|| common_words(&longs));
    let name = name.unwrap_or_else(|| {
        [shorts[0], longs[0]].into_iter().find(|name| !name.is_empty()).unwrap_or(&routes[0].id)
    });
    let is_a_code = name.len() <= 2 && name.bytes().all(|b| b.is_ascii_alphanumeric());
    if is_a_code { format!("Line {name}") } else { name.to_string() }
}

/// The whole words that all the names start with.
fn common_words<'a>(names: &[&'a str]) -> Option<&'a str> {
    let first = names[0];
    let is_break = |c: char| c.is_whitespace() || "-_/(:".contains(c);
    let ends = first.match_indices(is_break).map(|(at, _)| at).chain([first.len()]);
    let shared = ends.map(|end| &first[..end]).rfind(|start| {
        names
            .iter()
            .all(|name| name.strip_prefix(start).is_some_and(|rest| rest.chars().next().is_none_or(is_break)))
    });
    shared.map(|words| words.trim_end_matches(is_break)).filter(|words| !words.is_empty())
}

fn colour_in_name(name: &str) -> Option<Colour> {
    name.split(|c: char| !c.is_alphabetic()).find_map(|word| {
        let named = NAMED_COLOURS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        named.map(|&(_, rgb)| Colour::hex(rgb))
    })
}
