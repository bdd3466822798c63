//! Reads the time zone of `agency.txt`.

use super::feed::Feed;
use crate::files::io::Result;
use crate::project::{FileProblem, FileProblemKind};

/// All agencies of a feed should share one. If they do not, it is the first.
pub fn time_zone(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Option<String>> {
    let Some(mut table) = feed.optional_table("agency.txt", &["agency_timezone"])? else { return Ok(None) };
    let [zone] = table.columns(["agency_timezone"]);
    let mut zones = Vec::<String>::new();
    while table.advance()? {
        let zone = table.cell(zone);
        if !zone.is_empty() && !zones.iter().any(|known| known == zone) {
            zones.push(zone.to_string());
        }
        if let [used, other] = zones.as_slice() {
            let kind = FileProblemKind::TimeZonesDiffer { used: used.clone(), other: other.clone() };
            problems.push(kind.in_file(table.file()));
            break;
        }
    }
    Ok(zones.into_iter().next())
}
