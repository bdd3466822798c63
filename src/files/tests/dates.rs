//! The date that a feed opens on, and the dates that an export changes.

use jiff::ToSpan;
use jiff::civil::{Date, date};
use proptest::prelude::*;

use super::*;
use crate::model::{Duration, seeded};

/// Line A runs on the service `week`, and line B on `other`.
fn with_calendar(week: &str, other: &str) -> Feed {
    Feed::new()
        .replacing("calendar.txt", "1,1,1,1,1,0,0,20260914,20260920", week)
        .replacing("trips.txt", "B,week", "B,other")
        .with("calendar.txt", &format!("other,{other}"))
}

fn on(feed: &Feed, date: Date) -> Result<Project> {
    feed.open_with(OpenOptions { date: Some(date), ..OpenOptions::default() })
}

fn other_dates(feed: &Feed, mut project: Project) -> Vec<Date> {
    project.plan.set_shift(project.network.find_trip("a1").unwrap(), Duration::minutes(1));
    exported(&project, &feed.beside("out.zip")).unwrap().dates.others_changed()
}

#[test]
fn the_default_date_has_the_whole_network_however_long_the_calendar() {
    for (week, other) in [
        ("20100101,20301231", "20240101,20301231"),
        ("19000101,99991231", "20240101,99991231"),
        ("20260101,20261231", "20261221,20261231"),
    ] {
        let project =
            with_calendar(&format!("1,1,1,1,1,1,1,{week}"), &format!("1,1,1,1,1,1,1,{other}")).open();
        assert_eq!((project.network.lines.len(), in_words(&project.problems).as_str()), (2, ""), "{week}");
        assert!(project.date.unwrap().year() < 2035);
    }
}

#[test]
fn a_small_line_counts_as_much_as_a_large_one() {
    let feed = with_calendar("1,1,1,1,1,1,1,20260101,20261231", "1,1,1,1,1,1,1,20261201,20261231").with(
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times\na1,06:00:00,23:00:00,600,1",
    );
    assert_eq!(feed.open().date.unwrap().month(), 12);
}

#[test]
fn a_line_for_fridays_does_not_make_friday_typical_and_one_that_never_fits_is_named() {
    let fridays = with_calendar("1,1,1,1,1,0,0,20260914,20260920", "0,0,0,0,1,1,0,20260914,20260920");
    assert_eq!(fridays.open().date, Some(date(2026, 9, 16)));
    assert_mentions(in_words(&fridays.open().problems), &["2026-09-16 lacks 1 route (B)", "--date"]);
    let tuesdays = with_calendar("1,1,1,1,1,0,0,20260901,20260930", "0,1,0,0,0,0,0,20260901,20260930")
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\na1,06:00:00,23:00:00,600");
    assert_eq!(tuesdays.open().network.lines.len(), 2);
    let apart = with_calendar("1,1,1,1,1,0,0,20260901,20260930", "1,1,1,1,1,0,0,20261001,20261007");
    assert_mentions(in_words(&apart.open().problems), &["no typical weekday has every route", "1 route (B)"]);
}

#[test]
fn the_default_date_lies_within_feed_info() {
    let all_year = "1,1,1,1,1,1,1,20260101,20271231";
    let with_info = |dates: &str| {
        with_calendar(all_year, all_year)
            .with("feed_info.txt", &format!("feed_start_date,feed_end_date\n{dates}"))
    };
    let september = with_info("20260901,20260930");
    assert_eq!(september.open().date, Some(date(2026, 9, 16)));
    assert_mentions(
        in_words(&on(&september, date(2026, 10, 1)).unwrap().problems),
        &["valid from 2026-09-01 until 2026-09-30", "2026-10-01"],
    );
    assert_eq!(with_info(",20260101").open().date, Some(date(2026, 1, 1)));
    assert_eq!(with_info("20260919,20260919").open().date, Some(date(2026, 9, 19)));
    assert_mentions(in_words(&with_info("20300101,").open().problems), &["valid from 2030-01-01"]);
    assert_mentions(in_words(&with_info("soon,").open().problems), &["feed_info.txt, line 2", "\"soon\""]);
}

#[test]
fn an_export_counts_every_other_date() {
    let feed = with_calendar("1,1,1,1,1,1,1,20100101,20301231", "1,1,1,1,1,1,1,20240101,20301231");
    assert_eq!(other_dates(&feed, on(&feed, date(2026, 9, 16)).unwrap()).len(), 7669);
    assert_mentions(on(&feed, date(2031, 6, 1)).unwrap_err(), &["2030-12-29, 2030-12-30, 2030-12-31"]);
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn weekly_sets_hold_the_same_dates_as_a_walk_through_the_calendar(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let day = |number: i32| date(2026, 1, 1) + number.days();
        let text = |number: i32| day(number).strftime("%Y%m%d").to_string();
        let weekdays: Vec<u8> = (0..7).map(|_| random.u8(..2)).collect();
        let (start, end) = (random.i32(0..30), random.i32(30..90));
        let flags = weekdays.iter().map(|flag| format!("{flag},")).collect::<String>();
        let other = format!("1,1,1,1,1,1,1,{},{}", text(random.i32(0..50)), text(random.i32(50..99)));
        let mut feed = with_calendar(&format!("{flags}{},{}", text(start), text(end)), &other)
            .with("calendar_dates.txt", "service_id,date,exception_type\nweek,20260601,1");
        let mut expected = Vec::new();
        for number in 0..100 {
            let mut runs = (start..=end).contains(&number)
                && weekdays[day(number).weekday().to_monday_zero_offset() as usize] == 1;
            if random.u8(..12) == 0 {
                runs = random.bool();
                feed = feed.with("calendar_dates.txt", &format!("week,{},{}", text(number), 2 - u8::from(runs)));
            }
            expected.extend(runs.then(|| day(number)));
        }
        prop_assert_eq!(other_dates(&feed, on(&feed, date(2026, 6, 1)).unwrap()), expected);
    }
}
