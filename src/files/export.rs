//! Exports the planned timetable in the format that the file name asks for.

use std::path::Path;

use jiff::civil::Date;

use super::project::has_extension;
use super::{Error, Project, Result, gtfs, written_tables};
use crate::model::count_of;

#[derive(Debug, Default)]
pub struct Exported {
    pub format: &'static str,
    /// The other service dates on which some changed trip runs, and so changes too.
    pub other_dates: Vec<Date>,
    /// What the planner should know about the file.
    pub remarks: Vec<String>,
}

pub fn export(project: &Project, path: &Path) -> Result<Exported> {
    if project.feed.as_ref().is_some_and(|feed| would_replace(path, feed)) {
        return Err(Error::new(
            path.display(),
            "this is the source feed, which an export never replaces; choose another name",
        ));
    }
    if has_extension(path, "zip") {
        export_gtfs(project, path)
    } else if has_extension(path, "csv") {
        written_tables::write_timetable(path, &project.network, &project.plan)?;
        Ok(Exported { format: "CSV timetable", ..Exported::default() })
    } else if has_extension(path, "ron") {
        project.save(path)?;
        Ok(Exported { format: "project", ..Exported::default() })
    } else {
        Err(Error::new(
            path.display(),
            "the name must end in .zip (GTFS), .csv (timetable) or .ron (project)",
        ))
    }
}

/// Whether writing `out` would replace an input file, or one of the tables of a feed's folder.
pub fn would_replace(out: &Path, input: &Path) -> bool {
    let (Ok(out), Ok(input)) = (out.canonicalize(), input.canonicalize()) else { return false };
    out == input || out.starts_with(input) && has_extension(&out, "txt")
}

fn export_gtfs(project: &Project, path: &Path) -> Result<Exported> {
    let Project { network, plan, date, .. } = project;
    let mut exported = Exported { format: "GTFS", ..Exported::default() };
    match &project.feed {
        Some(feed) if feed.exists() => {
            exported.other_dates = gtfs::patch(feed, path, network, plan)?;
            exported.other_dates.retain(|other| Some(*other) != *date);
            exported.remarks.extend(describe_dates(&exported.other_dates));
        }
        feed => {
            exported.remarks.extend(feed.as_ref().map(|feed| {
                format!("The source feed {} was not found, so this feed holds only the project's own trips and date.", feed.display())
            }));
            exported.remarks.extend(gtfs::compose(path, network, plan, *date)?);
        }
    }
    Ok(exported)
}

fn describe_dates(dates: &[Date]) -> Option<String> {
    const LISTED: usize = 5;
    let which = match dates {
        [] => return None,
        [first, .., last] if dates.len() > LISTED => {
            let mut days: Vec<Date> = dates.to_vec();
            days.sort_by_key(|date| date.weekday().to_monday_zero_offset());
            days.dedup_by_key(|date| date.weekday());
            let days: Vec<String> = days.iter().map(|date| date.strftime("%a").to_string()).collect();
            format!("{} from {first} to {last}", days.join(", "))
        }
        _ => dates.iter().map(Date::to_string).collect::<Vec<_>>().join(", "),
    };
    Some(format!(
        "The changed trips also run on {}, which change too: {which}.",
        count_of(dates.len(), "other date")
    ))
}
