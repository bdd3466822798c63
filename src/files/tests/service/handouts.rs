//! Tables, pages and pictures.

use calamine::{Data, Reader};

use super::*;
use crate::files::export::Content;
use crate::model::{Time, random_service_plan, random_timetable};

fn written(feed: &Feed, project: &Project, name: &str, options: ExportOptions) -> String {
    export(project, &feed.beside(name), &options).unwrap();
    String::from_utf8_lossy(&std::fs::read(feed.beside(name)).unwrap()).into_owned()
}

fn sheet(feed: &Feed, name: &str) -> Vec<String> {
    let word = |cell: &Data| match cell {
        Data::DateTime(days) => Time::from_seconds((days.as_f64() * 86_400.0).round() as i32).brief(),
        other => other.to_string(),
    };
    let cells =
        calamine::open_workbook_auto(feed.beside("plan.xlsx")).unwrap().worksheet_range(name).unwrap();
    let row =
        |row: &[Data]| row.iter().map(word).collect::<Vec<_>>().join(";").trim_end_matches(';').to_string();
    cells.rows().map(row).collect()
}

fn against(name: &str) -> ExportOptions {
    ExportOptions { against: Some(name.to_string()), ..ExportOptions::default() }
}

#[test]
fn the_timetable_lists_what_runs_and_says_what_is_new() {
    let feed = line_with_a_short_turn();
    let table = written(&feed, &planned(&feed, ALL_SIX), "plan.csv", ExportOptions::default());
    assert_mentions(
        &table,
        &[
            ",shift,trip_change,stopping\n",
            "Cross,22:55:00,22:55:00,0,cut,\n",
            "Cross,23:06:00,23:07:30,90,,\n",
            "Far,23:26:00,23:26:00,,extended,\n",
            "Cross,23:45:00,23:45:00,,added,skips\n",
        ],
    );
    assert_eq!(table.lines().count(), 1 + 2 + 4 + 3 + 4);
    assert_mentions(written(&feed, &feed.open(), "plan.csv", ExportOptions::default()), &[",shift\n"]);
}

#[test]
fn the_workbook_marks_new_and_cancelled_trains_and_has_a_key() {
    let feed = line_with_a_short_turn();
    exported(&planned(&feed, ALL_SIX), &feed.beside("plan.xlsx")).unwrap();
    assert_eq!(
        sheet(&feed, "Line A towards Far")[1..7],
        [
            "early (cut);22:50;22:55;was 23:02;was 23:07",
            "full;23:01;23:07:30;23:13:30;23:18:30",
            "short (extended);;23:15;23:21;23:26",
            "owl (added);23:40;|;23:51;23:56",
            "",
            "Key, against Published",
        ]
    );
    assert_eq!(sheet(&feed, "Line B towards South")[1], "b1 (cancelled);was 23:00;was 23:13;was 23:20");
    assert_mentions(unzipped(&feed.beside("plan.xlsx"), "xl/styles.xml"), &["<strike/>", "<i/>"]);
    assert_mentions(
        sheet(&feed, "Changes").join("\n"),
        &[";b1;as published;cancelled;23:00;;23:20;;-20", ";;23:40;;23:56;16;Needs one more vehicle at West"],
    );
    assert_mentions(
        sheet(&feed, "Gain and price").join("\n"),
        &["Extra running, in minutes;-10\nTrains added;1"],
    );
}

#[test]
fn the_report_gives_the_extra_running_and_each_added_trains_vehicle() {
    let feed = line_with_a_short_turn();
    assert_mentions(
        written(&feed, &planned(&feed, ALL_SIX), "report.html", ExportOptions::default()),
        &[
            ">−10</b>minutes of extra running (1 train added, 1 extended, 1 cut short, 1 cancelled), against 0",
            "The changes: 5 trains<",
            "<td>16</td><td>Needs one more vehicle at West; it ends the night at Far at 23:56</td>",
        ],
    );
}

#[test]
fn a_baseline_may_have_trains_that_the_plan_lacks() {
    let feed = line_with_a_short_turn();
    let mut project = planned(&feed, ALL_SIX);
    project.add_plan("Other", planned(&feed, "late,add,b1,23:30").plan);
    let options = || against(crate::project::FIRST_PLAN);
    assert_mentions(
        written(&feed, &project, "report.html", options()),
        &[
            "The changes: 6 trains<",
            "<td>cancelled</td><td>as published</td>",
            "skips Cross</td><td>does not run</td>",
            "against −10 before",
        ],
    );
    written(&feed, &project, "plan.xlsx", options());
    assert_mentions(sheet(&feed, "Changes").join("\n"), &["skips Cross;does not run;23:40;;23:56;;-16"]);
    assert_eq!(
        sheet(&feed, "Line A towards Far")[4],
        "owl (no longer added);was 23:40;was 23:45;was 23:51;was 23:56"
    );
}

#[test]
fn a_poster_sends_passengers_to_an_added_train_only_where_it_stops() {
    let feed = line_with_a_short_turn();
    let options = ExportOptions { content: Some(Content::Posters), ..ExportOptions::default() };
    let posters = written(&feed, &planned(&feed, ALL_SIX), "posters.html", options);
    assert_mentions(
        posters.split("<h1>West</h1>").nth(1).unwrap(),
        &[
            "<td>23:01</td><td>Cross<small>",
            "<td>23:40</td><td>East, Far<small>Line A to Far",
            "<td>No train</td><td>South<",
            "<span>to Far</span></p><time>23:40<",
        ],
    );
}

#[test]
fn every_handout_can_be_written_for_any_two_plans() {
    let feed = Feed::new();
    for seed in 0..25 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut project = Project::new(random_timetable(random));
        project.plan = random_service_plan(&project.network, random);
        project.add_plan("Other", random_service_plan(&project.network, random));
        let options = |content| ExportOptions { content, ..against(crate::project::FIRST_PLAN) };
        for (name, content) in [
            ("a.csv", None),
            ("a.xlsx", None),
            ("a.html", Some(Content::Posters)),
            ("a.svg", Some(Content::Diagram)),
        ] {
            assert!(!written(&feed, &project, name, options(content)).is_empty());
        }
        let (content, words) =
            [(Content::Posters, "Last trains from"), (Content::Report, "get home")][seed as usize % 2];
        export(&project, &feed.beside("a.pdf"), &options(Some(content))).unwrap();
        assert_mentions(&pdf_pages(&feed.beside("a.pdf"))[0], &[words]);
        let report = written(&feed, &project, "a.html", options(None));
        assert_eq!(
            report.matches("ends the night at").count(),
            project.plan.service().added.len(),
            "seed {seed}"
        );
    }
}
