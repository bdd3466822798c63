//! What the reader takes from each file of a feed.

use super::*;
use crate::model::{Duration, Station, TransferKind};

fn station<'a>(project: &'a Project, name: &str) -> &'a Station {
    &project.network.stations[StationFinder::new(&project.network).find(name).unwrap()]
}

/// The crossing gains a hall, an entrance, a platform that no train uses and two boarding areas.
fn with_inner_places() -> Feed {
    Feed::new()
        .replacing("stops.txt", "parent_station", "parent_station,location_type,stop_code")
        .replacing("stops.txt", "x,Cross,10,10,", "x,Cross,10,10,,1,CRS")
        .replacing("stops.txt", "Cross A,10,10,x", "Cross A,10.0001,10,x,0,101")
        .with(
            "stops.txt",
            "hall,,,,x,3,\ndoor,Door,10,10,x,2,A\nxc,Cross C,10,10,x,0,103\nfront,,,,xb,4,\nrear,,,,xb,4,",
        )
}

#[test]
fn pathways_give_the_quickest_way_between_stops() {
    let cases = [
        ("xa,hall,1,240,\nhall,xb,1,180,\ndoor,hall,1,60,", "xa>xb 420, xb>xa 420"),
        ("xa,hall,1,240,\nhall,xb,1,180,\nxa,xb,0,100,", "xa>xb 100, xb>xa 420"),
        ("xa,hall,0,,121\nhall,xb,0,5,999", "xa>xb 106"),
        ("xa,front,0,50,\nfront,rear,1,90,\nrear,xa,0,70,", "xa>xb 50, xb>xa 70"),
        ("xa,xc,0,30,\nxc,xb,0,,", "xa>xb 30"),
        ("xa,xb,1,,\nxa,xb,1,60,", ""),
    ];
    for (rows, expected) in cases {
        let project = with_inner_places()
            .with("pathways.txt", "from_stop_id,to_stop_id,is_bidirectional,traversal_time,length")
            .with("pathways.txt", rows)
            .open();
        let (stops, ways) = (&project.network.stops, project.network.pathways.iter());
        let ways =
            ways.map(|way| format!("{}>{} {}", stops[way.from].id, stops[way.to].id, way.walk.seconds()));
        assert_eq!(ways.collect::<Vec<_>>().join(", "), expected, "{rows}");
        assert_eq!(in_words(&project.problems), "");
    }
}

#[test]
fn faults_in_files_that_a_feed_can_do_without_are_named() {
    let project = Feed::new()
        .with(
            "pathways.txt",
            "from_stop_id,to_stop_id,is_bidirectional,length\nxa,y,1,\nxa,xb,2,\nxa,xb,1,-1",
        )
        .with("translations.txt", "language,translation\nfr,Croix")
        .with("agency.txt", "agency_timezone\nAsia/Tokyo\nAsia/Tokyo\nAsia/Seoul")
        .open();
    assert_mentions(
        in_words(&project.problems),
        &[
            "pathways.txt, line 2: to_stop_id: \"y\" is not in stops.txt",
            "line 3: is_bidirectional must be 0 or 1",
            "line 4: length is negative",
            "translations.txt, line 1: no column called table_name; the file is left out",
            "(Asia/Tokyo, Asia/Seoul)",
        ],
    );
    assert_eq!(project.network.time_zone.as_deref(), Some("Asia/Tokyo"));
}

#[test]
fn a_station_has_the_codes_and_translations_of_its_stops() {
    let project = with_inner_places()
        .with(
            "translations.txt",
            "table_name,field_name,language,translation,record_id,field_value
             stops,stop_name,fr,Croix A,xa,\nstops,stop_name,fr,Croisement,,Cross\nstops,stop_name,fr,Croix,x,
             stops,stop_name,de,Kreuz,,Cross\nstops,stop_name,en,CROSS,x,\nstops,stop_desc,fr,Grand,x,
             routes,route_long_name,fr,Ligne,x,\nstops,stop_name,fr,Porte,door,",
        )
        .open();
    assert_eq!(station(&project, "Cross").codes, ["CRS", "101", "103"]);
    assert_eq!(station(&project, "Cross").other_names, ["Croix", "Kreuz", "Croix A"]);
    let platform = project.network.stops.iter().find(|stop| stop.id == "xa").unwrap();
    assert_eq!(platform.lat_lon.unwrap().lat, 10.0001);

    let old_form = Feed::new().with("translations.txt", "trans_id,lang,translation\nWest,ja,西").open();
    assert_eq!(station(&old_form, "西").id, "w");
}

#[test]
fn only_a_stop_that_joins_a_namesake_is_marked_so() {
    let project = Feed::new().replacing("stops.txt", "xb,Cross B,10,10,x", "xb,Cross,10,10,").open();
    let joined = project.network.stops.iter().filter(|stop| stop.is_joined_by_name);
    assert_eq!(joined.map(|stop| &stop.id).collect::<Vec<_>>(), ["xb"]);
}

#[test]
fn a_row_of_type_5_keeps_its_kind() {
    let rows = "from_trip_id,to_trip_id,transfer_type,min_transfer_time\na1,b1,5,60";
    let project = Feed::new().with("transfers.txt", rows).open();
    assert_eq!(project.network.transfers[0].kind, TransferKind::NotInSeat(Some(Duration::minutes(1))));
}

fn with_bands(rows: &str) -> Project {
    Feed::new()
        .with("frequencies.txt", &format!("trip_id,start_time,end_time,headway_secs,exact_times\n{rows}"))
        .open()
}

#[test]
fn odd_bands_are_read_as_meant_and_named() {
    for (rows, last, words) in [
        (
            "a1,22:00:00,23:00:00,600,1\na1,23:15:00,23:15:00,600,1",
            "23:15",
            "line 3: a band of trip a1 ends as it starts",
        ),
        ("a1,23:15:00,23:15:00,0,1", "23:15", "one departure at 23:15"),
        (
            "a1,05:00:00,22:00:00,600,1\na1,22:00:00,00:30:00,600,1",
            "24:20",
            "ends at 00:30, before it starts, which was read as 24:30",
        ),
        ("a1,05:00:00,00:00:00,600,1", "23:50", "read as 24:00"),
        (
            "a1,22:00:00,23:00:00,600,1\na1,21:00:00,20:00:00,600,1",
            "22:50",
            "is before start_time 21:00:00; the row is left out",
        ),
        ("a1,22:00:00,23:00:00,600,1\na1,22:55:00,23:00:00,600,1", "22:55", "overlap from 22:55"),
        ("a1,22:00:00,23:00:00,600,0", "22:50", "exact_times is 0 or blank on 1 route (A)"),
        ("a1,22:00:00,23:00:00,600,", "22:50", "no fixed times"),
        ("a9,22:00:00,23:00:00,600,1", "23:00", "the rows of 1 trip (a9) are left out"),
    ] {
        let project = with_bands(rows);
        assert_eq!(
            (latest(&project, "West", "East").unwrap().as_str(), project.problems.len()),
            (last, 1),
            "{rows}"
        );
        assert_mentions(&project.problems[0], &[words]);
    }
    assert_eq!(with_bands("a1,22:00:00,23:00:00,600,1").problems, []);
    assert_mentions(in_words(&with_bands("a1,22:00:00,23:00:00,0,1").problems), &["trip a1 is skipped"]);
}

#[test]
fn routes_that_the_modes_leave_out_are_named_with_the_buses_last() {
    let mut feed = Feed::new();
    for number in 0..10 {
        feed = feed
            .with("routes.txt", &format!("r{number},{number},3"))
            .with("trips.txt", &format!("r{number},week,t{number}"));
    }
    let project = feed.with("routes.txt", "F,Hill,7\nidle,Idle,7").with("trips.txt", "F,week,f1").open();
    assert_mentions(
        &project.problems[0],
        &["11 routes: Hill (cable, route_type 7), 0 (bus", "and 3 more", "--modes"],
    );
}

#[test]
fn rows_and_values_that_cannot_be_used_are_named() {
    let project = Feed::new()
        .with("stop_times.txt", "ghost,23:00:00,23:00:00,w,1")
        .replacing("trips.txt", "b1,0", "b1,north")
        .with("calendar.txt", "odd,2,1,1,1,1,0,0,20260914,20260920\nback,1,1,1,1,1,0,0,20260920,20260914")
        .open();
    assert_mentions(
        in_words(&project.problems),
        &[
            "1 trip (ghost)",
            "direction_id cannot be \"north\"",
            "must be 0 or 1, not 2",
            "end_date is before start_date",
        ],
    );
}

#[test]
fn estimated_times_request_stops_and_contradicting_dates_are_named() {
    let project = Feed::new()
        .replacing("stop_times.txt", "a1,23:10:00,23:10:00", "a1,,")
        .replacing("stop_times.txt", "xb,2,,", "xb,2,3,")
        .with("calendar_dates.txt", "service_id,date,exception_type\nweek,20260919,2\nweek,20260919,1")
        .open();
    assert_eq!(latest(&project, "West", "South").unwrap(), "23:00");
    assert_mentions(
        in_words(&project.problems),
        &[
            "around them in 1 trip (a1)",
            "ordinary stops in 1 trip (b1)",
            "line 3: service week is both added",
        ],
    );
}

#[test]
fn a_transfer_at_a_boarding_area_is_at_its_platform() {
    let feed = Feed::new()
        .replacing("stops.txt", "parent_station", "parent_station,location_type")
        .with("stops.txt", "front,,,,xa,4")
        .with("transfers.txt", "from_stop_id,to_stop_id,transfer_type\nfront,xb,3");
    assert_eq!(latest(&feed.open(), "West", "South"), None);
}

#[test]
fn a_transfers_trip_takes_precedence_over_its_route() {
    let rows = "from_stop_id,to_stop_id,from_route_id,from_trip_id,transfer_type\nxa,xb,B,a1,3";
    assert_eq!(latest(&Feed::new().with("transfers.txt", rows).open(), "West", "South"), None);
}

#[test]
fn zips_open_however_they_are_packed_or_say_to_unpack() {
    let feed = Feed::new();
    let packed = |method: zip::CompressionMethod| {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (name, _) in FILES {
            zip.start_file(name, zip::write::SimpleFileOptions::default().compression_method(method))
                .unwrap();
            std::io::Write::write_all(&mut zip, &std::fs::read(feed.path(name)).unwrap()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    let opened = |name: &str, bytes: &[u8]| {
        std::fs::write(feed.beside(name), bytes).unwrap();
        open(feed.beside(name))
    };
    for method in [zip::CompressionMethod::Bzip2, zip::CompressionMethod::Xz] {
        assert_eq!(fingerprint(&opened("feed.zip", &packed(method)).unwrap()), fingerprint(&feed.open()));
    }
    let lzma = opened("feed.zip", include_bytes!("../../../tests/data/generated-lzma.zip")).unwrap();
    assert!(!lzma.network.trips.is_empty());

    // In each entry of the zip's directory: the flag for a password, and the method's number.
    for (offset, value, cause) in [(8, 1, "password"), (10, 98, "cannot read")] {
        let mut bytes = packed(zip::CompressionMethod::Stored);
        for at in 0..bytes.len() {
            if bytes[at..].starts_with(b"PK\x01\x02") {
                bytes[at + offset] = value;
            }
        }
        assert_mentions(opened("feed.zip", &bytes).unwrap_err(), &[cause, "unpack the zip"]);
    }
    assert_mentions(opened("feed.tar.gz", b"\x1f\x8b").unwrap_err(), &["unpack it"]);
}
