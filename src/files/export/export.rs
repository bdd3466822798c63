//! Exports the planned timetable in the format that the file name asks for.

use std::collections::BTreeSet;
use std::path::Path;

use jiff::civil::Date;

use super::comparison::Comparison;
use super::options::{Content, ExportOptions};
use super::picture::{write_png, write_svg};
use super::posters::write_posters;
use super::report::write_report;
use super::tables::write_timetable;
use super::workbook::write_workbook;
use crate::files::gtfs::{compose, patch};
use crate::files::io::{Error, Result};
use crate::files::ron::save_project;
use crate::model::{CallId, Demand, Duration, Network, RunsOn, Steps, TripId, count_of, some_of};
use crate::project::{FeedEdits, Project};

#[derive(Debug, Default)]
pub struct Exported {
    pub format: &'static str,
    /// The other service dates on which some changed trip runs, and so changes too.
    pub other_dates: Vec<Date>,
    /// What the planner should know about the file.
    pub remarks: Vec<String>,
}

pub fn export(project: &Project, path: &Path, options: &ExportOptions) -> Result<Exported> {
    let fail = |cause: String| Error::new(path.display(), cause);
    let comparison = || Comparison::new(project, options).map_err(fail);
    let sheet = || comparison()?.sheet().map_err(fail);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut remarks = Vec::new();
    let format = match (extension.as_str(), options.content) {
        ("zip", None) => return export_gtfs(project, path),
        ("csv", None) => write_timetable(path, &project.network, &project.plan).map(|()| "CSV timetable"),
        ("ron", None) => save_project(path, project).map(|()| "project"),
        ("xlsx", None) => write_workbook(path, &comparison()?).map(|()| "Excel workbook"),
        ("html" | "htm", None | Some(Content::Report)) => {
            write_report(path, &comparison()?).map(|()| "report")
        }
        ("html" | "htm", Some(Content::Posters)) => write_posters(path, &comparison()?).map(|()| "posters"),
        ("svg", _) => write_svg(path, &sheet()?).map(|()| "SVG"),
        ("png", _) => write_png(path, &sheet()?).map(|remark| remarks.extend(remark)).map(|()| "PNG"),
        (_, Some(Content::Report | Content::Posters)) => Err(fail("the name must end in .html".to_string())),
        (_, Some(_)) => Err(fail("the name of a picture must end in .png or .svg".to_string())),
        (_, None) => Err(fail(
            "the name must end in .zip (GTFS), .csv (timetable), .ron (project), .xlsx, .html, .png or .svg"
                .to_string(),
        )),
    }?;
    Ok(Exported { format, remarks, other_dates: Vec::new() })
}

fn export_gtfs(project: &Project, path: &Path) -> Result<Exported> {
    let Project { network, plan, date, .. } = project;
    let planned = plan.applied_to(network);
    let mut exported = Exported { format: "GTFS", ..Exported::default() };
    match &project.feed {
        Some(_) if project.feed_edits == FeedEdits::Lines => {
            exported.remarks.push(
                "Lines have been edited, so this is a new feed, of the project's own trips and date."
                    .to_string(),
            );
            exported.remarks.extend(compose(path, network, plan, &planned, *date)?);
        }
        Some(feed) if feed.exists() => {
            let unwritten = "Only trains are changed in it: edits to stations and walks stay in the project.";
            if project.feed_edits == FeedEdits::Stations {
                exported.remarks.push(unwritten.to_string());
            }
            let patched = patch(feed, path, project)?;
            exported.other_dates = patched.dates;
            exported.other_dates.retain(|other| Some(*other) != *date);
            exported.remarks.extend(describe_dates(&exported.other_dates).into_iter().chain(patched.remarks));
        }
        feed => {
            if let Some(feed) = feed.as_ref() {
                exported.remarks.push(format!("The source feed {} was not found, so this feed holds only the project's own trips and date.", feed.display()));
            }
            exported.remarks.extend(compose(path, network, plan, &planned, *date)?);
        }
    }

    exported.remarks.extend(describe_layovers(&planned));
    exported.remarks.extend(describe_hours(&project.demand, &planned));
    Ok(exported)
}

/// Staying aboard goes by the published layover, and the export publishes others. That matters only where
/// a passenger could not change between the two trips instead.
fn describe_layovers(planned: &Network) -> Option<String> {
    let [own, found] =
        [&planned.runs_on, &RunsOn::of(planned)].map(|runs_on| BTreeSet::from_iter(runs_on.pairs()));
    let matters = |&&(from, to): &&(TripId, TripId)| {
        let layover = planned.trips[to].start() - planned.trips[from].finish();
        let [off, on] =
            [planned.call(from, planned.trips[from].last_call()), planned.call(to, CallId::FIRST)];
        let walk = planned.walk(off.platform, on.platform).filter(|_| off.alights && on.boards);
        layover >= Duration::ZERO && walk.is_none_or(|walk| walk > layover)
    };
    let name =
        |&(from, to): &(TripId, TripId)| format!("{} to {}", planned.trips[from].id, planned.trips[to].id);
    let pairs: Vec<String> = own.symmetric_difference(&found).filter(matters).map(name).collect();
    (!pairs.is_empty()).then(|| {
        format!(
            "At its new times, this feed differs from the plan on whether passengers can stay aboard from trip {}. A row of type 4 or 5 in transfers.txt settles it.",
            some_of(&pairs)
        )
    })
}

/// A feed holds no demand, and the stand-in for it follows the closing hours, which a plan can move.
fn describe_hours(demand: &Demand, planned: &Network) -> Option<String> {
    let Demand::EveryPair(own) = *demand else { return None };
    let found = Steps::closing_hours(planned);
    let [own, found] = [own, found].map(|steps| format!("{}-{}", steps.first.brief(), steps.last.brief()));
    (own != found).then(|| {
        format!("With no demand, this feed would be scored on other hours, {found}. For the same figures, open it with --hours {own}.")
    })
}

fn describe_dates(dates: &[Date]) -> Option<String> {
    const LISTED: usize = 5;
    let which = match dates {
        [] => return None,
        [first, .., last] if dates.len() > LISTED => {
            let mut days = [None; 7];
            for date in dates {
                days[date.weekday().to_monday_zero_offset() as usize] = Some(date);
            }
            let days: Vec<String> =
                days.iter().flatten().map(|date| date.strftime("%a").to_string()).collect();
            format!("{} from {first} to {last}", days.join(", "))
        }
        _ => dates.iter().map(Date::to_string).collect::<Vec<_>>().join(", "),
    };
    Some(format!(
        "The changed trips also run on {}, which change too: {which}.",
        count_of(dates.len(), "other date")
    ))
}
