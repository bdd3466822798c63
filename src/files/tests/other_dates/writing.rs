//! The rows that a split calendar adds to a feed.

use super::*;

const TRIPS: &str = "A all last k: w 23:00, e 23:20\nB all on -: e 23:40, s 23:55";

/// The rows of a file in the export, without its header.
fn rows(feed: &Feed, name: &str) -> String {
    unzipped(&feed.beside("out.zip"), name).lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn twenty_years_split_into_two_rows_and_the_exceptions() {
    let feed = feed_of(TRIPS).replacing("calendar.txt", "1,1,20260901,20260930", "1,1,20200101,20391231");
    let exported = export_on(&feed, &planned(&feed, &[("last", 5)]), "fri,sat,2026-12-31").unwrap();
    assert_mentions(
        rows(&feed, "calendar.txt"),
        &["all-planned,0,0,0,0,1,1,0,20200103,20391231 all-published,1,1,1,1,0,0,1,20200101,20391229"],
    );
    assert_eq!(rows(&feed, "calendar_dates.txt"), "all-planned,20261231,1 all-published,20261231,2");
    assert_eq!(
        rows(&feed, "trips.txt"),
        "A,all-planned,last,0,k B,all,on,1, A,all-published,last-published,0,k"
    );
    assert!(exported.remarks.concat().len() < 600, "{:?}", exported.remarks);
}

#[test]
fn rows_that_name_a_trip_name_its_copy_too() {
    let feed = feed_of(TRIPS)
        .with("transfers.txt", "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type\n,,last,on,4\ne,e,last,,1")
        .with("attributions.txt", "attribution_id,trip_id,organization_name\n1,last,Owl")
        .with("trip_notes.txt", "trip_id,note\non,short")
        .with(
            "translations.txt",
            "table_name,field_name,language,translation,record_id
             trips,trip_headsign,de,Ost,last\nattributions,organization_name,de,Eule,1\nstops,stop_desc,de,Halt,last",
        );
    let project = planned(&feed, &[("last", 5), ("on", 5)]);
    let exported = export_on(&feed, &project, "wed").unwrap();
    assert_each_date_is_as_told(&feed, &project, &exported);
    assert_eq!(
        rows(&feed, "transfers.txt"),
        ",,last,on,4 e,e,last,,1 ,,last-published,on-published,4 e,e,last-published,,1"
    );
    assert_eq!(rows(&feed, "attributions.txt"), "1,last,Owl 1:last-published,last-published,Owl");
    assert_eq!(rows(&feed, "trip_notes.txt"), "on,short on-published,short");
    assert!(rows(&feed, "translations.txt").ends_with(
        "Halt,last trips,trip_headsign,de,Ost,last-published attributions,organization_name,de,Eule,1:last-published"
    ));
}

#[test]
fn a_frequency_trip_keeps_its_bands_on_the_dates_that_stay() {
    let feed = feed_of(TRIPS)
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nlast,22:00:00,23:01:00,1800");
    export_on(&feed, &planned(&feed, &[("last@23:00:00", 5)]), "wed").unwrap();
    assert_eq!(
        rows(&feed, "frequencies.txt"),
        "last,22:00:00,23:00:00,1800 last-published,22:00:00,23:01:00,1800"
    );
}

#[test]
fn an_export_can_be_split_again_whatever_its_line_ends() {
    let feed = feed_of(TRIPS);
    for name in ["calendar.txt", "trips.txt", "stop_times.txt"] {
        let text = std::fs::read_to_string(feed.path(name)).unwrap();
        std::fs::write(feed.path(name), text.trim_end().replace('\n', "\r\n")).unwrap();
    }
    export_on(&feed, &planned(&feed, &[("last", 5)]), "wed,thu").unwrap();
    std::fs::rename(feed.beside("out.zip"), feed.beside("first.zip")).unwrap();
    let mut project = night(feed.beside("first.zip"), day(16));
    project.plan.set_shift(project.network.find_trip("last").unwrap(), Duration::minutes(5));
    export_on(&feed, &project, "wed").unwrap();
    let last_train = |number| latest(&night(feed.beside("out.zip"), day(number)), "West", "East").unwrap();
    assert_eq!([16, 17, 18].map(last_train), ["23:10", "23:05", "23:00"]);
    assert_mentions(rows(&feed, "trips.txt"), &["last-published-2"]);
}
