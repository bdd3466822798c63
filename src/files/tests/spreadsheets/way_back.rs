//! Our own Excel timetable comes back, as a network or as a plan.

use calamine::{Data, Reader};

use super::paper::Cell;
use super::*;
use crate::files::open::open_plan;
use crate::model::{CallId, Id, Stopping, Time, random_service_plan, random_timetable};

/// The running trains, by what a sheet shows of them: each departure, and the arrival at the end.
fn shown(project: &Project) -> Vec<String> {
    let (network, plan) = (project.plan.network(&project.network), &project.plan);
    let trip = |id| {
        let calls = Vec::from_iter(plan.calls(network, id));
        let course = plan.service().course(&project.network, id);
        let stops =
            calls.iter().enumerate().filter(|&(at, _)| course.stopping(CallId::new(at)) != Stopping::Skips);
        let words = stops.map(|(at, call)| {
            let time = if at + 1 == calls.len() { call.arrival } else { call.departure };
            format!(" {} {time}", network.station_name(network.stops[call.stop].station))
        });
        network.trips[id].id.clone() + &String::from_iter(words)
    };
    sorted(network.running_trips().map(trip))
}

#[test]
fn a_plan_comes_back_from_its_workbook() {
    for_seeds(100, |random, folder| {
        let (mut project, path) = (Project::new(random_timetable(random)), folder.join("plan.xlsx"));
        project.plan = random_service_plan(&project.network, random);
        exported(&project, &path).unwrap();
        let (plan, problems) = open_plan(&path, &project.network).unwrap();
        assert_eq!(in_words(&problems), "");
        let [again, own] = [shown(&Project { plan, ..project.clone() }), shown(&project)];
        assert_eq!(again.iter().zip(&own).find(|(again, own)| again != own), None);
        assert_eq!(again.len(), own.len());
    });
}

/// As a spreadsheet saves it again: the same sheets and values, after `edit` has changed one.
fn edited(feed: &Feed, sheet: &str, edit: impl Fn(&mut paper::Rows)) -> PathBuf {
    let path = feed.beside("edited.xlsx");
    exported(&feed.open(), &path).unwrap();
    let (mut old, mut new) = (calamine::open_workbook_auto(&path).unwrap(), rust_xlsxwriter::Workbook::new());
    for (name, cells) in old.worksheets() {
        let cell = |data: &Data| match data {
            Data::DateTime(days) => Cell::Time(Time::from_seconds((days.as_f64() * 86_400.0).round() as i32)),
            other => paper::text(other),
        };
        let mut rows = paper::Rows::from_iter(cells.rows().map(|row| row.iter().map(cell).collect()));
        if name == sheet {
            edit(&mut rows);
        }
        let sheet = new.add_worksheet().set_name(name).unwrap();
        for (cells, row) in rows.iter().zip(0..) {
            for (cell, column) in cells.iter().zip(0..) {
                match cell {
                    Cell::Time(time) => sheet.write_number(row, column, f64::from(time.seconds()) / 86_400.0),
                    Cell::Text(text) => sheet.write_string(row, column, text),
                    _ => continue,
                }
                .unwrap();
            }
        }
    }
    new.save(&path).unwrap();
    path
}

fn row(cells: &str) -> Vec<Cell> {
    cells.split(';').map(paper::text).collect()
}

const SHEET: &str = "Line A towards East";

#[test]
fn typed_times_become_a_shift_a_hold_and_an_added_train() {
    let feed = Feed::new();
    let path = edited(&feed, SHEET, |rows| {
        rows[1] = row("a1;23:02;23:13;23:23");
        rows.insert(2, row("owl;23:50;0:00;0:10"));
    });
    let mut project = feed.open();
    let (plan, problems) = open_plan(&path, &project.network).unwrap();
    assert_eq!(in_words(&problems), "");
    project.plan = plan;
    assert_eq!(
        shown(&project),
        [
            "a1 West 23:02:00 Cross 23:13:00 East 23:23:00",
            "b1 North 23:00:00 Cross 23:13:00 South 24:20:00",
            "owl West 23:50:00 Cross 24:00:00 East 24:10:00"
        ]
    );
    let as_network = Read::of(&[path], &ImportOptions::default()).unwrap();
    assert_eq!(as_network.problems(), "");
    assert_eq!(shown(&as_network.imported.project(None).unwrap()), shown(&project));
}

#[test]
fn a_row_that_no_plan_can_run_is_named_and_a_deleted_one_is_cancelled() {
    let (feed, network) = (Feed::new(), Feed::new().open().network);
    let (plan, problems) =
        open_plan(&edited(&feed, SHEET, |rows| rows[1] = row("a1;23:00;23:08;23:18")), &network).unwrap();
    assert!(plan.is_empty());
    assert_mentions(
        in_words(&problems),
        &["sheet \"Line A towards East\", cell C2", "23:08 must be 23:10 or later"],
    );

    let (plan, problems) = open_plan(&edited(&feed, SHEET, |rows| drop(rows.remove(1))), &network).unwrap();
    assert_eq!(plan.service_counts().cancelled, 1);
    assert_mentions(in_words(&problems), &["cancelled, having no row: 1 train"]);
}

#[test]
fn the_workbook_of_another_network_is_no_plan() {
    let other = open_project(&Source::Sample("four-lines".to_string()), &OpenOptions::default()).unwrap();
    let error = open_plan(&edited(&Feed::new(), SHEET, |_| {}), &other.network).unwrap_err();
    assert_mentions(error, &["edited.xlsx", "none of its trains is in the open network"]);
}
