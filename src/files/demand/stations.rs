//! The station names of a demand file, each matched once.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::layout::Survey;
use super::marks::names_a_total;
use super::reason::Reason;
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Header, Table, open_as_csv};
use crate::model::{IdVec, Match, Network, StationId, StationMatcher, fold_name, id_types};
use crate::project::DemandProblem;

/// Past this many different names, the column holds something else, such as cards, and no more
/// are looked up or repeated.
const MOST_UNMATCHED: usize = 3000;

id_types!(NameId);

pub struct Stations<'a> {
    network: &'a Network,
    matcher: StationMatcher<'a>,
    aliases: FxHashMap<String, String>,
    ids: FxHashMap<String, NameId>,
    names: IdVec<NameId, (String, Result<Match, Reason>)>,
    unmatched: usize,
    /// Where one station's code is another's id: which the file means, if anything tells.
    means_codes: Option<bool>,
}

impl<'a> Stations<'a> {
    pub fn new(network: &'a Network, survey: &Survey<'_>) -> Result<Self> {
        let (matcher, options) = (StationMatcher::new(network), survey.options);
        let mut codes = network.stations.iter().flat_map(|station| &station.codes);
        let is_in_doubt = codes.any(|code| matcher.is_id_and_code(code));
        let means_codes = if is_in_doubt { survey.means_codes(&matcher)? } else { None };
        let mut aliases = FxHashMap::default();
        for path in &options.station_maps {
            aliases.extend(read_map(path, &matcher)?);
        }
        aliases.extend(options.aliases.iter().map(|(name, station)| (fold_name(name), station.clone())));
        Ok(Self {
            network,
            matcher,
            aliases,
            ids: FxHashMap::default(),
            names: IdVec::default(),
            unmatched: 0,
            means_codes,
        })
    }

    pub fn name(&mut self, text: &str) -> NameId {
        if let Some(&id) = self.ids.get(text) {
            return id;
        }
        // Past the cap, only the dear search for the nearest names is given up.
        let is_known = || self.knows(text) || self.matcher.plainly(text).is_ok() || names_a_total(text);
        if self.unmatched > MOST_UNMATCHED && text != "…" && !is_known() {
            return self.name("…");
        }
        let (written, text) = (text, &on_one_line(text));
        // One map may lead into another, as from a code to an old name to the new one.
        let alias = |name: &&String| self.aliases.get(&fold_name(name));
        let meant = std::iter::successors(self.aliases.get(&fold_name(text)), alias).take(3);
        let meant = meant.clone().find(|name| self.matcher.find(name).is_ok()).or(meant.last());
        let found = match meant {
            Some(meant) => self
                .matcher
                .find(meant)
                .map_err(|cause| format!("\"{text}\" stands for \"{meant}\", but {cause}")),
            None => match self.matcher.with_code(text).filter(|_| self.means_codes == Some(true)) {
                Some(station) => Ok(Match { station, is_partial: false }),
                None => self.matcher.find(text),
            },
        };
        self.unmatched += usize::from(found.is_err());
        let found = match found {
            Err(_) | Ok(Match { is_partial: true, .. }) if meant.is_none() && names_a_total(text) => {
                Err(Reason::Total)
            }
            found => found.map_err(|cause| Reason::Unmatched { name: text.to_string(), cause }),
        };
        let id = self.names.push((text.to_string(), found));
        self.ids.insert(written.to_string(), id);
        id
    }

    pub fn knows(&self, text: &str) -> bool {
        self.aliases.contains_key(&fold_name(text))
            || self.matcher.plainly(text).is_ok_and(|found| !found.is_partial)
    }

    /// Two different stations, or the reason why the names are not.
    pub fn pair(&self, names: [NameId; 2]) -> Result<[StationId; 2], Reason> {
        let [origin, destination] = names.map(|name| self.names[name].1.as_ref().map_err(Reason::clone));
        Some([origin?.station, destination?.station])
            .filter(|ends| ends[0] != ends[1])
            .ok_or(Reason::SameStation)
    }

    pub fn is_station(&self, name: NameId) -> bool {
        self.names[name].1.is_ok()
    }

    pub fn is_total(&self, name: NameId) -> bool {
        matches!(self.names[name].1, Err(Reason::Total))
    }

    /// The matches that the planner should look over.
    pub fn doubts(&self) -> impl Iterator<Item = DemandProblem> {
        self.names.iter().filter_map(|(name, found)| {
            let found = found.as_ref().ok()?;
            let (name, station) = (name.clone(), self.network.station_name(found.station).to_string());
            let is_either = self.means_codes.is_none()
                && self.matcher.is_id_and_code(&name)
                && !self.aliases.contains_key(&fold_name(&name));
            match found.is_partial {
                true => Some(DemandProblem::PartlyMatched { name, station }),
                false => is_either.then_some(DemandProblem::IdOrCode { name, station }),
            }
        })
    }

    pub fn has_unmatched(&self) -> bool {
        self.names
            .iter()
            .any(|(name, found)| matches!(found, Err(Reason::Unmatched { .. })) && !name.is_empty())
    }
}

/// A tab or a line break inside a name would break the lines of the account.
fn on_one_line(name: &str) -> String {
    let parts = name.split(['\t', '\r', '\n']).filter(|part| !part.is_empty());
    Vec::from_iter(parts).join(" ")
}

/// The column that names the most stations is what the names stand for, and of the others the one
/// with the most different cells holds the names. A header does no harm, and is not needed.
fn read_map(path: &Path, matcher: &StationMatcher<'_>) -> Result<FxHashMap<String, String>> {
    let fail = |cause: &str| Error::new(path.display(), cause);
    let (mut table, first) = Table::open_with(path, open_as_csv(path)?, |start| {
        let widest = Header::candidates(start).min_by_key(|line| std::cmp::Reverse(line.titles.len()));
        let header = widest
            .filter(|line| line.titles.len() > 1)
            .ok_or_else(|| fail("a station map needs two columns: a name, and its station"))?;
        Ok((header.clone(), header.titles))
    })?;
    let width = first.len();
    let mut rows = vec![(table.line(), first)];
    while table.advance()? {
        rows.push((
            table.line(),
            (0..width).map(|at| table.cell(Column::at(Some(at), "name")).to_string()).collect(),
        ));
    }
    let cells = |at: usize| rows.iter().map(|row| row.1[at].as_str()).collect::<BTreeSet<_>>();
    let matches = |at: usize| cells(at).into_iter().filter(|cell| matcher.find(cell).is_ok()).count();
    let stations = (0..width).max_by_key(|&at| matches(at)).filter(|&at| matches(at) > 0);
    let stations = stations.ok_or_else(|| fail("no column of it names stations of this network"))?;
    let stations = if width == 2 && matches(1) > 0 { 1 } else { stations };
    let names = (0..width).rev().filter(|&at| at != stations).max_by_key(|&at| cells(at).len()).unwrap_or(0);
    let mut map = FxHashMap::default();
    for (line, row) in rows.iter().filter(|row| !row.1[names].is_empty() && !row.1[stations].is_empty()) {
        if let Some(other) =
            map.insert(fold_name(&row[names]), row[stations].clone()).filter(|other| *other != row[stations])
        {
            return Err(fail(&format!("\"{}\" stands for both {other} and {}", row[names], row[stations]))
                .at_line(*line));
        }
    }
    Ok(map)
}
