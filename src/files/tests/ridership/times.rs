//! Times, stamps and their zones.

use super::*;
use crate::files::demand::DateOrder;

fn at(title: &str, cell: &str) -> String {
    format!("origin,destination,{title},passengers\nw,s,{cell},5")
}

#[test]
fn a_stamp_with_a_zone_becomes_the_agencys_time() {
    let stamps = [
        "2026-09-16T21:20:00Z",
        "2026-09-16T21:20Z",
        "2026-09-16T23:20:00+02:00",
        "2026-09-16 21:20:00.250+00",
        "2026-09-16T17:20:00-0400",
        "2026-09-17T05:20:00+08:00",
        "2026-09-16 21:20:00 UTC",
        "2026-09-16 23:20 CEST",
        "2026-09-16T22:20:00+01:00[Europe/London]",
        "20260916T212000Z",
        "21:20Z",
        "1789593600",
        "1789593600000",
    ];
    for stamp in stamps {
        assert_eq!(read(&at("time", stamp)).rows, ["w s 23:20+0 5"], "{stamp}");
    }
    assert_mentions(read(&at("time", stamps[0])).told(), &["turned into the agency's, Europe/Berlin"]);
}

#[test]
fn the_stamps_own_date_decides_on_summer_time_and_on_its_night() {
    assert_eq!(read(&at("time", "2026-01-14T21:20:00Z")).rows, ["w s 22:20+0 5"]);
    let text = at("time", "2026-09-16T22:30:00Z") + "\nw,s,2026-09-15T22:30:00Z,7";
    assert_eq!(read(&text).rows, ["w s 24:30+0 5"]);
    // The clocks go back at 01:00 UTC, and the night's times run on evenly.
    let text = at("time", "2026-10-25T00:15:00Z") + "\nw,s,2026-10-25T01:15:00Z,7";
    assert_eq!(Case::on("2026-10-24").read(&text).rows, ["w s 26:15+0 5", "w s 27:15+0 7"]);
}

#[test]
fn the_zone_may_be_in_the_title_in_a_column_or_stated() {
    assert_eq!(read(&at("time_utc", "2026-09-16 21:20")).rows, ["w s 23:20+0 5"]);
    assert_eq!(read(&at("time,timezone", "22:20,Europe/London")).rows, ["w s 23:20+0 5"]);
    assert_eq!(read("from,to,time,pax\n,,hh:mm (UTC),\nw,s,21:20,5").rows, ["w s 23:20+0 5"]);
    let stated = Case::on(WEDNESDAY).stating(|options| options.zone = Some("UTC".to_string()));
    assert_eq!(stated.read(&at("hour", "21")).rows, ["w s 23:00+60 5"]);
}

#[test]
fn a_zone_that_cannot_be_applied_is_never_passed_over_in_silence() {
    let case = Case::on(WEDNESDAY);
    assert_mentions(case.refusal(&at("time", "2026-09-16 21:20 CST")), &["line 2", "not a time zone"]);
    let outcome = Case { feed: Feed::new(), ..case }.read(&at("time", "2026-09-16T21:20:00Z"));
    assert_eq!(outcome.rows, ["w s 21:20+0 5"]);
    assert_mentions(outcome.told(), &["taken as written", "no time zone"]);
}

#[test]
fn a_ride_across_midnight_pairs_whichever_date_stands_beside_it() {
    for morning in ["2026-09-17", WEDNESDAY] {
        let outcome = read(&format!(
            "card,date,time,station,tap
             c1,2026-09-16,22:55:00,w,in\nc1,2026-09-16,23:20:00,s,out
             c2,2026-09-16,23:50:00,w,in\nc2,{morning},00:15:00,s,out
             c3,{morning},00:05:00,w,in\nc3,{morning},00:30:00,s,out"
        ));
        assert_eq!(outcome.rows, ["w s 22:55+0 1", "w s 23:50+0 1", "w s 24:05+0 1"], "{morning}");
        assert_eq!(outcome.tally(), [6, 0]);
    }
}

#[test]
fn a_spreadsheets_first_day_is_the_small_hours() {
    for cell in ["1900-01-01 01:10:00", "1/1/1900 1:10", "01.01.1900 01:10", "1/1/1900 1:10:00 AM"] {
        let dated = format!(
            "date,origin,destination,time,passengers\n2026-09-16,w,s,22:55,10\n2026-09-16,w,s,{cell},20"
        );
        for text in [dated.replace("date,", "").replace("2026-09-16,", ""), dated] {
            assert_eq!(read(&text).rows, ["w s 22:55+0 10", "w s 25:10+0 20"], "{text}");
        }
    }
    for cell in ["1899-12-30 22:55:00", "1/0/1900 22:55", "1900-01-01 22:55:00", "1970-01-01T22:55:00"] {
        assert_eq!(read(&at("time", cell)).rows, ["w s 22:55+0 5"], "{cell}");
    }
}

#[test]
fn bands_and_times_are_read_as_they_are_written() {
    for band in ["2200-2300", "22-23", "22:00 to 22:59", "22h-23h", "10-11 PM", "22時台", "22:00～23:00"] {
        assert_eq!(read(&at("hour", band)).rows, ["w s 22:00+60 5"], "{band}");
    }
    assert_eq!(read(&at("time", "2345-0015")).rows, ["w s 23:45+30 5"]);
    for time in ["22h55", "2255", "225500", "22:55:00.005", "20260916225500", "46281.954861"] {
        assert_eq!(read(&at("time", time)).rows, ["w s 22:55+0 5"], "{time}");
    }
    assert_mentions(Case::on(WEDNESDAY).refusal(&at("time", "22")), &["line 2", "--column hour=TITLE"]);
}

#[test]
fn the_order_of_day_and_month_is_shown_by_the_file_or_stated() {
    let text = "date,hour,origin,destination,passengers\n09/10/2026,22,w,s,1\n10/09/2026,22,w,s,2";
    let case = Case::on("2026-09-10");
    assert_mentions(case.refusal(text), &["line 2", "--date-order"]);
    assert_eq!(case.read(&format!("{text}\n16/09/2026,22,w,s,4")).passengers(), "2");
    let stated = case.stating(|options| options.date_order = Some(DateOrder::MonthFirst));
    assert_eq!(stated.read(text).passengers(), "1");
}

#[test]
fn a_time_with_seconds_says_nothing_about_the_order_of_dates() {
    let text =
        "date,time,origin,destination,passengers\n09/10/2026,22:10:00,w,s,1\n09/16/2026,22:10:00,w,s,2";
    assert_eq!(read(text).passengers(), "2");
}

#[test]
fn the_date_before_a_spreadsheets_time_does_not_displace_the_column_of_dates() {
    for time in ["1899-12-30 22:10:00", "1900-01-01 22:10:00", "1/0/1900 22:10"] {
        let text =
            format!("date,time,origin,destination,pax\n2026-09-16,{time},w,s,1\n2026-09-17,{time},w,s,2");
        assert_eq!(read(&text).rows, ["w s 22:10+0 1"], "{time}");
    }
}
