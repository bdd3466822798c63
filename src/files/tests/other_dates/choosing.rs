//! The list of dates that a planner gives.

use super::*;
use crate::project::{DateChoice, describe_dates};

fn chosen(list: &str) -> Vec<i8> {
    let choice: DateChoice = list.parse().unwrap();
    (1..=13).filter(|&number| choice.contains(day(number))).collect()
}

#[test]
fn weekdays_dates_and_ranges_add_up_and_can_be_taken_away() {
    assert_eq!(chosen("fri, Saturdays,2026-09-01,2026-09-07..2026-09-08"), [1, 4, 5, 7, 8, 11, 12]);
    assert_eq!(chosen("sun..tue"), [1, 6, 7, 8, 13]);
    assert_eq!(chosen("2026-09-01..2026-09-09,not:sat..thu"), [4]);
    assert_eq!(chosen("not:mon..fri,2026-09-02"), [2, 5, 6, 12, 13]);
}

#[test]
fn a_bad_list_says_what_is_wrong() {
    for (list, fault) in [
        ("fri,sab", "\"sab\" is not a weekday or a date"),
        ("2026-02-30", "\"2026-02-30\" is not"),
        ("2026-12-31..2026-12-24", "ends before it starts"),
        ("2026-12-24..", "needs a date at each end"),
        ("fri..2026-12-24", "needs a date at each end"),
        ("s", "\"s\" is not"),
        ("not:", "\"not:\" is not"),
        (" ,", "empty"),
    ] {
        assert_mentions(list.parse::<DateChoice>().unwrap_err(), &[fault]);
    }
}

#[test]
fn dates_are_named_briefly() {
    let named = |days: &[i8]| describe_dates(&Vec::from_iter(days.iter().map(|&number| day(number))));
    assert_eq!(named(&[4, 9]), "2026-09-04, 2026-09-09");
    assert_eq!(
        named(&[4, 5, 11, 12, 18, 19, 30]),
        "Fridays and Saturdays from 2026-09-04 to 2026-09-19, and 2026-09-30"
    );
    assert_eq!(
        named(&[1, 2, 3, 8, 10, 15, 16, 17]),
        "Tuesdays to Thursdays from 2026-09-01 to 2026-09-17 (but not 2026-09-09)"
    );
}

#[test]
fn chosen_dates_are_still_checked_and_the_rest_stay() {
    let feed = feed_of("A all last -: w 23:00, e 23:20\nA fri late -: w 23:50, e 24:10");
    let project = planned(&feed, &[("last", 5)]);
    let exported = export_on(&feed, &project, "fri,sat,2026-12-24").unwrap();
    assert_eq!(
        (exported.dates.changed(), left(&exported)),
        ([5, 12, 19, 26].map(day).to_vec(), FRIDAYS.to_vec())
    );
    assert_mentions(
        exported.remarks.concat(),
        &["own date, 2026-09-16, is not chosen", "No changed trip runs on 2026-12-24"],
    );
    assert_each_date_is_as_told(&feed, &project, &exported);

    assert_mentions(export_on(&feed, &project, "fri").unwrap().remarks.concat(), &["No date changes"]);
    assert_eq!(
        unzipped(&feed.beside("out.zip"), "trips.txt"),
        std::fs::read_to_string(feed.path("trips.txt")).unwrap()
    );
}

#[test]
fn a_choice_that_can_do_nothing_is_refused() {
    let feed = feed_of("A all last -: w 23:00, e 23:20");
    let project = planned(&feed, &[("last", 5)]);
    let refusal = |project: &Project, list: &str| export_on(&feed, project, list).unwrap_err();
    assert_mentions(
        refusal(&project, "2026-10-01"),
        &["no chosen date", "every day from 2026-09-01 to 2026-09-30"],
    );
    assert_mentions(refusal(&planned(&feed, &[]), "fri"), &["changes no trip"]);
    assert_mentions(refusal(&Project { feed: None, ..project.clone() }, "fri"), &["no calendar"]);
    let options = ExportOptions { dates: "fri".parse().ok(), ..ExportOptions::default() };
    assert_mentions(export(&project, &feed.beside("out.csv"), &options).unwrap_err(), &["only for a .zip"]);
    assert!(!feed.beside("out.zip").exists() && !feed.beside("out.csv").exists());
}
