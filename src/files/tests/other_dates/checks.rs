//! What keeps a date as published, and what does not.

use super::*;
use crate::model::{Group, Time, Window};

const EVERY_DAY: &str = "A all first -: w 06:00, e 06:20
                         A all ahead -: w 22:30, e 22:50
                         A all last k: w 23:00, e 23:20";

/// The days that stay, and the remarks.
fn outcome(more_trips: &str, shifts: &[(&str, i32)]) -> (Vec<i8>, String) {
    let feed = feed_of(&format!("{EVERY_DAY}\n{more_trips}"));
    let project = planned(&feed, shifts);
    let exported = export_on(&feed, &project, "").unwrap();
    assert_each_date_is_as_told(&feed, &project, &exported);
    (left(&exported), exported.remarks.concat())
}

#[test]
fn a_last_train_stays_where_a_later_one_runs() {
    let (days, remarks) = outcome("A fri late -: w 23:50, e 24:10", &[("last", 5)]);
    assert_eq!(days, FRIDAYS);
    assert_mentions(
        remarks,
        &["Fridays from 2026-09-04 to 2026-09-25: ", "not among the last trains", "25 other dates"],
    );
}

#[test]
fn a_date_stays_only_if_the_vehicles_next_trip_is_in_the_way() {
    let back = "A fri back k: e 23:30, w 23:50";
    assert_eq!(outcome(back, &[("last", 7)]).0, [0; 0]);
    let (days, remarks) = outcome(back, &[("last", 8)]);
    assert_eq!(days, FRIDAYS);
    assert_mentions(remarks, &["to turn round", "missed by 1 min"]);
}

#[test]
fn a_train_that_is_last_nowhere_needs_only_its_headway() {
    let extra = "A fri extra -: w 22:35, e 22:55";
    assert_eq!(outcome(extra, &[("ahead", 3), ("first", 1)]).0, [0; 0]);
    let (days, remarks) = outcome(extra, &[("ahead", 4), ("first", 1)]);
    assert_eq!(days, FRIDAYS);
    assert_mentions(remarks, &["must stay 2 min ahead"]);
}

#[test]
fn a_rule_that_is_broken_on_the_plans_own_date_keeps_no_date_back() {
    let elsewhere = "B fri other -: n 23:00, s 23:20";
    assert_eq!(outcome(elsewhere, &[("ahead", 29)]).0, [0; 0]);
    assert_eq!(outcome("A fri extra -: w 22:45, e 23:05", &[("ahead", 29)]).0, FRIDAYS);
}

#[test]
fn a_date_with_only_some_of_the_changed_trips_is_checked_with_those() {
    let feed = feed_of(
        "A all ahead -: w 22:57, e 23:17\nA most last -: w 23:00, e 23:20\nA fri twin -: w 23:00, e 23:20",
    )
    .with("calendar.txt", "most,1,1,1,1,0,1,1,20260901,20260930");
    for (minutes, expected) in [(1, &[][..]), (3, &FRIDAYS)] {
        let project = planned(&feed, &[("ahead", minutes), ("last", minutes)]);
        let exported = export_on(&feed, &project, "").unwrap();
        assert_eq!(left(&exported), expected);
        assert_each_date_is_as_told(&feed, &project, &exported);
    }
}

#[test]
fn the_planners_own_groups_and_closing_times_keep_back_only_dates_that_differ() {
    for (friday, expected) in
        [("B fri x -: n 23:50, s 24:10", &[][..]), ("A fri x -: w 23:50, e 24:10", &FRIDAYS)]
    {
        let feed = feed_of(&format!("{EVERY_DAY}\n{friday}"));
        let mut project = planned(&feed, &[("ahead", 1)]);
        let trip = project.network.find_trip("ahead").unwrap();
        project.rules.finish_by.insert(project.network.line_of(trip), Time::at(23, 30));
        assert_eq!(left(&export_on(&feed, &project, "").unwrap()), [0; 0]);
        let group =
            Group { name: "own".to_string(), trips: vec![trip], window: Window::default(), locked: false };
        project.rules.groups.push(group);
        assert_eq!(left(&export_on(&feed, &project, "").unwrap()), expected);
    }
}

#[test]
fn the_next_dates_small_hours_are_part_of_the_night() {
    let (days, _) = outcome("A fri owl -: w 00:10, e 00:30", &[("last", 5)]);
    assert_eq!(days, FRIDAYS.map(|friday| friday - 1));
}

/// Line A leaves West every hour of every day, at a quarter to.
fn all_night(more_trips: &str) -> Feed {
    feed_of(&format!("A all hourly -: w 00:45, e 01:05\n{more_trips}")).with(
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times\nhourly,00:45:00,23:50:00,3600,1",
    )
}

#[test]
fn an_all_night_line_meets_the_next_dates_first_train_and_the_last_of_the_night_before() {
    let feed = all_night("A fri owl -: w 00:00, e 00:20");
    let project = planned(&feed, &[("hourly@23:45:00", 14)]);
    let exported = export_on(&feed, &project, "").unwrap();
    assert_eq!(left(&exported), FRIDAYS.map(|friday| friday - 1));
    assert_mentions(exported.remarks.concat(), &["with the trains of the next date", "24:00 from West"]);
    assert_each_date_is_as_told(&feed, &project, &exported);

    let feed = all_night("A fri late -: w 24:40, e 25:00");
    let exported = export_on(&feed, &planned(&feed, &[("hourly@00:45:00", -4)]), "").unwrap();
    assert_eq!(left(&exported), FRIDAYS.map(|friday| friday + 1));
}

#[test]
fn a_date_that_needs_the_next_to_change_stays_with_it() {
    let feed = all_night("A all eve -: w 23:58, e 24:18\nA all owl -: w 00:01, e 00:21");
    let project = planned(&feed, &[("eve", 2), ("owl", 2)]);
    assert_eq!(left(&export_on(&feed, &project, "").unwrap()), [0; 0]);
    let exported = export_on(&feed, &project, "2026-09-14..2026-09-19").unwrap();
    assert_eq!(left(&exported), [17, 18, 19]);
    assert_mentions(exported.remarks.concat(), &["breaks a rule on its own date, 2026-09-16"]);
}
