//! Matches the station names of someone else's file to the network's. It never chooses between two.

use super::names::{StationFinder, StationIndex, fold_name, letters_of};
use super::timetable::Timetable;
use crate::model::ids::StationId;

/// Words for "station": longest first, and as `letters_of` leaves them.
const SUFFIXES: [&str; 12] = [
    "undergroundstation",
    "metrostation",
    "subwaystation",
    "mrtstation",
    "station",
    "stn",
    "地铁站",
    "地鐵站",
    "车站",
    "站",
    "駅",
    "역",
];
/// Words for "line" that stand before its number, and those that end its name.
const BEFORE_A_LINE: [&str; 9] = ["line", "linea", "ligne", "linie", "linha", "lijn", "l", "m", "u"];
const ENDS_A_LINE: [&str; 3] = ["线", "線", "호선"];
const NEAREST_SHOWN: usize = 3;

pub struct StationMatcher<'a> {
    timetable: &'a Timetable,
    finder: StationFinder<'a>,
    by_bare_name: StationIndex,
    /// By each part of a name such as `Pleasant Hill / Contra Costa Centre`.
    by_part: StationIndex,
    /// By each part of a code such as `NS1/EW24`, and by ids, as `bare_code` leaves them.
    by_code: StationIndex,
    by_id: StationIndex,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    pub station: StationId,
    /// Only a part of one name is the other, so the planner should be told.
    pub is_partial: bool,
}

/// A name such as `3号线海港` or `Harbour Line 3`, taken apart.
struct OnLine {
    line: String,
    station: String,
}

/// Without case, spacing, accents, punctuation or a word for "station" at its end.
pub fn bare_name(name: &str) -> String {
    let letters = letters_of(name);
    SUFFIXES
        .iter()
        .find_map(|suffix| letters.strip_suffix(suffix).filter(|rest| !rest.is_empty()))
        .unwrap_or(&letters)
        .to_string()
}

/// A spreadsheet drops the zeros that lead a number.
fn bare_code(code: &str) -> String {
    let code = fold_name(code);
    code.parse::<u64>().map_or(code, |number| number.to_string())
}

fn parts(name: &str) -> impl Iterator<Item = String> {
    name.split(" - ")
        .flat_map(|part| part.split(['/', '(', '（', ',']))
        .map(bare_name)
        .filter(|part| part.chars().count() > 1)
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// The number in `Line 3`, `L3` or `地铁3号线`; a line with none keeps its name.
fn line_key(line: &str) -> String {
    let digits: String = fold_name(line).chars().filter(char::is_ascii_digit).collect();
    if digits.is_empty() { letters_of(line) } else { digits }
}

fn split_line(text: &str) -> Option<OnLine> {
    let after_its_name = ENDS_A_LINE.iter().find_map(|end| {
        let (line, station) = text.split_at(text.find(end)? + end.len());
        Some(OnLine { line: line.to_string(), station: station.to_string() })
    });
    let is_line = |words: &[&str]| {
        let line = letters_of(&words.concat());
        let word = line.trim_end_matches(|c: char| c.is_ascii_digit());
        word.len() < line.len() && BEFORE_A_LINE.contains(&word)
    };
    let words = words(text);
    let at_either_end = [2, 1].into_iter().filter(|&count| count < words.len()).find_map(|count| {
        let (first, rest) = words.split_at(count);
        let (most, last) = words.split_at(words.len() - count);
        let (line, station) = [(first, rest), (last, most)].into_iter().find(|(line, _)| is_line(line))?;
        Some(OnLine { line: line.concat(), station: station.concat() })
    });
    after_its_name.or(at_either_end)
}

impl<'a> StationMatcher<'a> {
    pub fn new(timetable: &'a Timetable) -> Self {
        let [mut by_bare_name, mut by_part, mut by_code, mut by_id] =
            std::array::from_fn(|_| StationIndex::default());
        for (id, station) in timetable.stations.entries() {
            for name in station.names() {
                by_bare_name.add(bare_name(name), id);
                for part in parts(name) {
                    by_part.add(part, id);
                }
            }
            for code in station.codes.iter().flat_map(|code| code.split(['/', ',', ';'])) {
                by_code.add(bare_code(code), id);
            }
            by_id.add(bare_code(&station.id), id);
        }
        Self { timetable, finder: StationFinder::new(timetable), by_bare_name, by_part, by_code, by_id }
    }

    /// The error names the stations that it could be, or the nearest names.
    pub fn find(&self, text: &str) -> Result<Match, String> {
        self.search(text, || self.nearest(text))
    }

    /// The same without the nearest names.
    pub fn plainly(&self, text: &str) -> Result<Match, String> {
        self.search(text, String::new)
    }

    pub fn with_id(&self, id: &str) -> Option<StationId> {
        self.finder.with_id(id)
    }

    /// The one station that has this code.
    pub fn with_code(&self, code: &str) -> Option<StationId> {
        if let &[station] = self.by_code.get(&bare_code(code)) { Some(station) } else { None }
    }

    /// Whether it is the id of one station and the code of another.
    pub fn is_id_and_code(&self, text: &str) -> bool {
        self.with_id(text).zip(self.with_code(text)).is_some_and(|(by_id, by_code)| by_id != by_code)
    }

    fn search(&self, text: &str, hint: impl FnOnce() -> String) -> Result<Match, String> {
        let strictly = match self.finder.find(text) {
            Ok(station) => return Ok(Match { station, is_partial: false }),
            Err(_) if text.is_empty() => return Err("the station is blank".to_string()),
            Err(cause) => cause,
        };
        let ways = [Self::by_whole_name, Self::by_codes, Self::by_name_and_line, Self::by_code_and_name];
        let whole = ways.iter().map(|way| way(self, text)).find(|stations| !stations.is_empty());
        let is_partial = whole.is_none();
        let mut candidates = whole.unwrap_or_else(|| self.by_parts(text));
        candidates.sort_unstable();
        candidates.dedup();
        match candidates[..] {
            [station] => Ok(Match { station, is_partial }),
            [] => Err(strictly + &hint()),
            _ => {
                let stations = candidates.iter().map(|&id| &self.timetable.stations[id]);
                let named: Vec<String> =
                    stations.map(|station| format!("{} (id {})", station.name, station.id)).collect();
                Err(format!("\"{text}\" could be {}", named.join(" or ")))
            }
        }
    }

    fn by_whole_name(&self, text: &str) -> Vec<StationId> {
        self.by_bare_name.get(&bare_name(text)).to_vec()
    }

    fn by_one_code(&self, code: &str) -> &[StationId] {
        let code = bare_code(code);
        match self.by_code.get(&code) {
            [] => self.by_id.get(&code),
            stations => stations,
        }
    }

    /// An interchange may be written with the code of each of its lines, as in `NS1/EW24`.
    fn by_codes(&self, text: &str) -> Vec<StationId> {
        let codes = words(text);
        let is_code = |code: &&str| code.contains(|c: char| c.is_ascii_digit());
        match self.by_one_code(text) {
            [] if codes.iter().all(is_code)
                && codes.iter().all(|code| code.contains(char::is_alphabetic)) =>
            {
                codes.iter().flat_map(|code| self.by_one_code(code)).copied().collect()
            }
            stations => stations.to_vec(),
        }
    }

    /// The line tells namesakes apart.
    fn by_name_and_line(&self, text: &str) -> Vec<StationId> {
        let Some(OnLine { line, station }) = split_line(text) else { return Vec::new() };
        let namesakes = self.by_whole_name(&station);
        if namesakes.len() < 2 {
            return namesakes;
        }
        let (line, timetable) = (line_key(&line), self.timetable);
        let routes = timetable.routes.entries().filter(|(_, route)| line_key(route.name()) == line);
        let routes: Vec<_> = routes.map(|(id, _)| id).collect();
        let calls = timetable
            .trips
            .iter()
            .filter(|trip| routes.contains(&trip.route))
            .flat_map(|trip| trip.calls.iter());
        let on_line: Vec<_> = calls
            .map(|call| timetable.stops[call.stop].station)
            .filter(|own| namesakes.contains(own))
            .collect();
        if on_line.is_empty() { namesakes } else { on_line }
    }

    /// `NS1 Jurong East`, or the other way round, where the two agree.
    fn by_code_and_name(&self, text: &str) -> Vec<StationId> {
        let words = words(text);
        let readings = [words.split_first(), words.split_last()].into_iter().flatten();
        let agreed = readings.flat_map(|(code, name)| {
            let named = self.by_whole_name(&name.concat());
            self.by_one_code(code).iter().filter(move |station| named.contains(station))
        });
        agreed.copied().collect()
    }

    fn by_parts(&self, text: &str) -> Vec<StationId> {
        let named_by_a_part = parts(text).flat_map(|part| self.by_bare_name.get(&part));
        named_by_a_part.chain(self.by_part.get(&bare_name(text))).copied().collect()
    }

    fn nearest(&self, text: &str) -> String {
        let wanted = bare_name(text);
        let likeness = |name: &String| {
            let own = bare_name(name);
            let holds_it = wanted.chars().count() > 1 && own.contains(&wanted);
            strsim::normalized_damerau_levenshtein(&wanted, &own) + if holds_it { 0.5 } else { 0.0 }
        };
        let names = self.timetable.stations.iter().flat_map(|station| station.names());
        let mut near: Vec<_> =
            names.map(|name| (likeness(name), name.as_str())).filter(|near| near.0 >= 0.4).collect();
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        let near: Vec<&str> = near.iter().take(NEAREST_SHOWN).map(|near| near.1).collect();
        if near.is_empty() { String::new() } else { format!(" (nearest: {})", near.join(", ")) }
    }
}
