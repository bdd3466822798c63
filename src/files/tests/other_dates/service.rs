//! The dates of trains that are added, extended, cut and cancelled.

use super::properties::{random_days, random_feed};
use super::*;
use crate::model::{Ending, TripEnd, seeded};
use crate::project::DateChoice;

const EVERY_DAY: &str = "A all first -: w 06:00, xa 06:10, e 06:20
    A all ahead -: w 22:40, xa 22:50, e 23:00
    A all middle -: w 22:50, xa 23:00, e 23:10
    A all last -: w 23:00, xa 23:10, e 23:20
    A all short -: w 23:10, xa 23:20";

fn changed(feed: &Feed, rows: &str) -> Project {
    with_changes(feed, night(feed.path(""), day(16)), rows)
}

/// The days that stay, and the remarks.
fn outcome(more_trips: &str, rows: &str) -> (Vec<i8>, String) {
    let feed = feed_of(&format!("{EVERY_DAY}\n{more_trips}"));
    let project = changed(&feed, rows);
    let exported = export_on(&feed, &project, "").unwrap();
    assert_each_date_is_as_told(&feed, &project, &exported);
    (left(&exported), exported.remarks.concat())
}

#[test]
fn a_new_train_needs_its_headway_among_each_dates_own() {
    let late = "A fri late -: w 23:31, xa 23:41, e 23:51";
    assert_eq!(outcome(late, "owl,add,last,23:29").0, [0; 0]);
    let (days, remarks) = outcome(late, "owl,add,last,23:30");
    assert_eq!(days, FRIDAYS);
    assert_mentions(remarks, &["(added, 23:30 from West) must stay 2 min ahead", "all-added"]);

    let from_cross = |time: &str| format!("A fri late -: xa {time}, e 23:32");
    assert_eq!(outcome(&from_cross("23:22"), "short,extend,,,,East").0, [0; 0]);
    assert_eq!(outcome(&from_cross("23:21"), "short,extend,,,,East").0, FRIDAYS);
}

#[test]
fn a_cancelled_trip_keeps_its_id_on_the_dates_that_stay() {
    let feed = feed_of(EVERY_DAY);
    let project = changed(&feed, "short,cancel");
    let exported = export_on(&feed, &project, "mon..thu").unwrap();
    assert_each_date_is_as_told(&feed, &project, &exported);
    assert_mentions(unzipped(&feed.beside("out.zip"), "trips.txt"), &["A,all-published,short,"]);
    assert!(!unzipped(&feed.beside("out.zip"), "calendar.txt").contains("planned"));
    assert_mentions(exported.remarks.concat(), &["The dates that stay run 1 trip that the plan cancels."]);
}

#[test]
fn a_trip_is_not_cancelled_where_it_would_leave_too_long_a_gap() {
    let feed = feed_of(&format!("{EVERY_DAY}\nA most fill -: w 22:48, xa 22:58, e 23:08"))
        .with("calendar.txt", "most,1,1,1,1,0,1,1,20260901,20260930");
    let exported = export_on(&feed, &changed(&feed, "middle,cancel"), "").unwrap();
    assert_eq!(left(&exported), FRIDAYS);
    assert_mentions(exported.remarks.concat(), &["the gap at West"]);
}

#[test]
fn a_trip_is_not_cut_where_it_is_the_last() {
    let feed = feed_of(&format!("{EVERY_DAY}\nA most later -: w 23:03, xa 23:13, e 23:23"))
        .with("calendar.txt", "most,1,1,1,1,0,1,1,20260901,20260930");
    let exported = export_on(&feed, &changed(&feed, "last,cut,,,,Cross"), "").unwrap();
    assert_eq!(left(&exported), FRIDAYS);
    assert_mentions(exported.remarks.concat(), &["is a last train then"]);
}

/// On Fridays line A runs other trips, and line B none.
fn other_on_fridays() -> Feed {
    feed_of(
        "A most last -: w 23:00, xa 23:10, e 23:20\nB most b -: n 23:00, s 23:20
         A fri friday -: w 23:20, xa 23:30, e 23:40",
    )
    .with("calendar.txt", "most,1,1,1,1,0,1,1,20260901,20260930")
}

#[test]
fn an_added_trip_runs_with_the_one_that_it_copies_or_on_the_dates_that_are_named() {
    let feed = other_on_fridays();
    let project = changed(&feed, "owl,add,last,23:30");
    let runs = |number: i8| night(feed.beside("out.zip"), day(number)).network.trip_with_id("owl").is_some();
    export_on(&feed, &project, "not:sat").unwrap();
    assert_eq!([16, 17, 18, 19].map(runs), [true, true, false, false]);
    let exported = export_on(&feed, &project, "thu,fri").unwrap();
    assert_eq!([16, 17, 18, 19].map(runs), [false, true, true, false]);
    assert_mentions(exported.remarks.concat(), &["those that they copy do not run: Fridays"]);
}

#[test]
fn a_date_that_is_named_is_still_checked() {
    let feed = other_on_fridays();
    for (row, why) in [
        ("owl,add,last,23:21", "must stay 2 min ahead"),
        ("owl,add,b,23:30", "from North to South, where no train does then"),
    ] {
        let exported = export_on(&feed, &changed(&feed, row), "thu,fri").unwrap();
        assert_eq!(left(&exported), FRIDAYS);
        assert_mentions(exported.remarks.concat(), &[why]);
    }
}

#[test]
fn a_train_added_in_the_night_must_clear_the_next_dates_first() {
    let (days, remarks) = outcome("A fri dawn -: w 04:31, xa 04:41, e 04:51", "owl,add,last,28:30");
    assert_eq!(days, FRIDAYS.map(|friday| friday - 1));
    assert_mentions(remarks, &["with the trains of the next date"]);
}

#[test]
fn every_date_of_a_random_calendar_is_as_planned_or_as_published() {
    let (cases, mut dates) = (seeded(40).cases, [0; 2]);
    for seed in 0..cases {
        let random = &mut fastrand::Rng::with_seed(seed.into());
        let feed = random_feed(random)
            .with("trips.txt", "A,all,turn,0,")
            .with("stop_times.txt", "turn,23:30:00,23:30:00,w,1\nturn,23:40:00,23:40:00,xa,2");
        let mut project = night(feed.path(""), day(random.i8(10..20)));
        let (network, plan) = (&project.network, &mut project.plan);
        for trip in network.trips.ids() {
            let ending =
                random.choice(plan.end_choices(network, trip, TripEnd::Finish)).map(|choice| choice.ending);
            match random.u8(..12) {
                0 => drop(plan.add_copy(network, trip, Duration::minutes(random.i32(3..20)))),
                1 => plan.cancel(network, trip),
                2 => plan.set_shift(trip, Duration::minutes(1)),
                3..7 => plan
                    .set_ending(network, trip, TripEnd::Finish, ending.unwrap_or(Ending::AsPublished))
                    .unwrap(),
                _ => {}
            }
        }
        let mut choice = DateChoice::ALL;
        choice.set(random_days(random), false);
        let exported = match export_on(&feed, &project, &choice.to_string()) {
            Ok(exported) => exported,
            Err(error) if project.plan.is_empty() || error.to_string().contains("no chosen date") => continue,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        assert_each_date_is_as_told(&feed, &project, &exported);
        dates[0] += exported.dates.changed().len();
        dates[1] += left(&exported).len();
    }
    assert!(dates.iter().all(|&count| count >= cases as usize), "{dates:?} changed and left");
}
