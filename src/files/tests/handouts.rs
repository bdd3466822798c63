use calamine::{Data, Reader};

use super::*;
use crate::files::export::{Content, ExportOptions, export};
use crate::model::{Demand, DemandRow, Passengers, StationFinder};
use crate::model::{Duration, Time};
use crate::project::Project;

const HOSTILE: &str = "=1+1<script>&'x'";

/// Every name is one that a careless export would run.
fn hostile_project(feed: Feed) -> (Feed, Project) {
    let feed = feed.replacing("stops.txt", "West", HOSTILE).replacing(
        "routes.txt",
        "A,A",
        &format!("A,{HOSTILE}/[]"),
    );
    let mut project = feed.open();
    project.plan.set_shift(project.network.find_trip("a1").unwrap(), Duration::minutes(2));
    (project.plan_name, project.notes) = (HOSTILE.to_string(), format!("{HOSTILE}\u{1}"));
    (feed, project)
}

fn written(feed: &Feed, project: &Project, name: &str, content: Content) -> String {
    export(
        project,
        &feed.beside(name),
        &ExportOptions { content: Some(content), ..ExportOptions::default() },
    )
    .unwrap();
    std::fs::read_to_string(feed.beside(name)).unwrap()
}

#[test]
fn names_stay_text_in_pages_and_pictures() {
    let (feed, project) = hostile_project(Feed::new());
    let all = [
        ("a.svg", Content::Map),
        ("a.svg", Content::Diagram),
        ("a.svg", Content::Closing),
        ("a.html", Content::Report),
        ("a.html", Content::Posters),
    ];
    for (name, content) in all {
        let text = written(&feed, &project, name, content);
        assert!(
            text.contains("=1+1&lt;script&gt;&amp;&#39;x&#39;")
                && !text.contains("<script")
                && !text.contains('\u{1}'),
            "{content:?}"
        );
        assert!(!text.contains("src=") && !text.contains("href=") && !text.contains("NaN"));
    }
}

#[test]
fn a_png_has_the_lines_in_their_colours() {
    let (feed, project) = hostile_project(Feed::new());
    let showing = ExportOptions { clock: Some(Time::START), ..ExportOptions::default() };
    export(&project, &feed.beside("map.png"), &showing).unwrap();
    let picture = image::open(feed.beside("map.png")).unwrap().into_rgb8();
    for line in project.network.lines.iter() {
        assert!(picture.pixels().filter(|pixel| pixel.0 == line.colour.0).count() > 500);
    }
}

#[test]
fn the_workbook_holds_times_as_times_and_names_as_text() {
    let (feed, project) = hostile_project(Feed::new());
    exported(&project, &feed.beside("plan.xlsx")).unwrap();
    let mut book = calamine::open_workbook_auto(feed.beside("plan.xlsx")).unwrap();
    let names = book.sheet_names();
    assert_eq!([&names[0], &names[1], &names[3]], ["Changes", "Latest departures", "Line B towards South"]);
    assert!(names.iter().all(|name| book.worksheet_formula(name).unwrap().is_empty()));
    let mut rows = |sheet: usize| {
        let word = |cell: &Data| match cell {
            Data::DateTime(days) => Time::from_seconds((days.as_f64() * 86_400.0).round() as i32).brief(),
            other => other.to_string(),
        };
        let cells = book.worksheet_range(&names[sheet]).unwrap();
        cells.rows().map(|row| row.iter().map(word).collect::<Vec<_>>().join("|")).collect::<Vec<_>>()
    };
    assert!(rows(0)[3].ends_with("|a1|as published|+2 min|23:00|23:02|23:20|23:22"));
    assert!(rows(1).iter().any(|row| row.starts_with(HOSTILE) && row.matches("23:02").count() == 2));
    assert_eq!(rows(3), ["Line B towards South|North|Cross|South", "b1|23:00|23:13|24:20"]);
}

#[test]
fn a_poster_says_when_to_leave_and_where_to_change() {
    let feed = Feed::new();
    let posters = written(&feed, &feed.open(), "posters.html", Content::Posters);
    let west = posters.split("<h1>West</h1>").nth(1).unwrap();
    assert_mentions(
        west,
        &[
            "<td>23:00</td><td>Cross, East<small>Line A to East</small>",
            "<td>23:00</td><td>South<small>Line A to East; change at Cross to Line B</small>",
            "<td>No train</td><td>North<",
            "<span>to East</span></p><time>23:00</time>",
            "<span>South</span></p><time>23:00</time><small>For South: Line A to East; change at Cross to Line B<",
        ],
    );
}

#[test]
fn the_report_compares_any_two_plans() {
    let (feed, mut project) = hostile_project(Feed::new());
    project.add_plan("Mended", project.plan.clone());
    project.plan.set_shift(project.network.find_trip("b1").unwrap(), Duration::minutes(2));
    export(
        &project,
        &feed.beside("report.html"),
        &ExportOptions { against: Some(HOSTILE.to_string()), ..ExportOptions::default() },
    )
    .unwrap();
    let report = std::fs::read_to_string(feed.beside("report.html")).unwrap();
    assert_mentions(
        report,
        &[
            "The changes: 1 train<",
            "Connections made",
            "at Cross with 0 min to spare",
            ">4</b>extra minutes of running, against 2",
        ],
    );
    let unknown = ExportOptions { against: Some("Other".to_string()), ..ExportOptions::default() };
    assert_mentions(
        export(&project, &feed.beside("report.html"), &unknown).unwrap_err(),
        &["no plan is called \"Other\"", "Published", "Mended"],
    );
}

#[test]
fn the_report_and_the_workbook_give_the_price_beside_the_gain() {
    let mut project =
        Project::new(crate::model::timetable("L/0 t1: a 22:50, b 23:00\nL/0 t2: a 23:00, b 23:10"));
    let [a, b] = ["a", "b"].map(|name| StationFinder::new(&project.network).find(name).unwrap());
    let rows = [(22, 58, 30), (23, 10, 2)]
        .map(|(hour, minute, count)| DemandRow::at(a, b, Time::at(hour, minute), Passengers::whole(count)));
    project.demand =
        std::sync::Arc::new(Demand::Rows { rows: rows.to_vec(), source: "generated".to_string() });
    for (trip, minutes) in [("t1", 7), ("t2", 12)] {
        project.plan.set_shift(project.network.find_trip(trip).unwrap(), Duration::minutes(minutes));
    }
    let feed = Feed::new();
    let report = written(&feed, &project, "report.html", Content::Report);
    assert_mentions(
        &report,
        &[
            ">+2</b>",
            ">360</b>minutes of delay",
            ">30</b>of those 30",
            ">15</b>minutes is the longest gap",
            ">12</b>extra",
            ">19</b>train-minutes",
        ],
    );
    exported(&project, &feed.beside("plan.xlsx")).unwrap();
    let cells = calamine::open_workbook_auto(feed.beside("plan.xlsx"))
        .unwrap()
        .worksheet_range("Gain and price")
        .unwrap();
    assert_eq!(
        Vec::from_iter(cells.rows().skip(1).map(|row| row[1].to_string())),
        ["2", "360", "30", "15", "12", "19"]
    );
}
