//! The journey rules, as a feed states them.

use super::*;
use crate::files::options::OpenOptions;
use crate::model::{CallId, Duration, Id, OwnWalk, Walking};
use crate::project::{NetworkEdit, Project};

const TRANSFERS: &str = "from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time";

/// The seconds for the change from `a1` at its second stop onto a call of another trip.
fn walk_onto(project: &Project, trip: &str, call: usize) -> Option<i32> {
    let network = &project.network;
    let platform =
        |id: &str, call: usize| network.call(network.find_trip(id).unwrap(), CallId::new(call)).platform;
    network.walk(platform("a1", 1), platform(trip, call)).map(Duration::seconds)
}

#[test]
fn a_change_works_with_no_time_to_spare() {
    assert_eq!(latest(&Feed::new().open(), "West", "South").as_deref(), Some("23:00"));
    let slower = OpenOptions { walk: Some(Duration::from_seconds(181)), ..OpenOptions::default() };
    assert_eq!(latest(&Feed::new().open_with(slower).unwrap(), "West", "South"), None);
}

#[test]
fn the_most_specific_transfer_decides() {
    let cases = [
        ("x,x,,,,,2,400", Some(400)),
        ("x,x,,,,,2,400\nxa,xb,,,,,2,60", Some(60)),
        ("xa,xb,,,,,2,60\nx,x,A,B,,,2,500", Some(500)),
        ("x,x,A,B,,,3,\nx,x,,,a1,b1,2,30", Some(30)),
        ("x,x,,,,,2,60\nxa,xb,,,,,3,", None),
        ("xa,xb,,,,,1,300", Some(0)),
        ("xa,xb,,,a1,b1,4,", Some(0)),
        ("xa,xb,,,,,0,", Some(180)),
        ("xb,xa,,,,,3,\nx,x,B,A,,,3,\nx,x,A,gone,,,3,", Some(180)),
    ];
    for (rows, seconds) in cases {
        assert_eq!(
            walk_onto(
                &Feed::new().with("transfers.txt", TRANSFERS).with("transfers.txt", rows).open(),
                "b1",
                1
            ),
            seconds,
            "{rows}"
        );
    }
}

#[test]
fn a_transfer_that_names_nothing_in_the_feed_is_reported() {
    let project = Feed::new()
        .with("transfers.txt", TRANSFERS)
        .with("transfers.txt", "x,x,A,B.0,,,3,\nx,y,,,,,3,")
        .open();
    assert_mentions(
        in_words(&project.problems),
        &["line 2: route \"B.0\" is not in routes.txt", "line 3: to_stop_id: \"y\""],
    );
}

#[test]
fn staying_on_the_platform_is_free_unless_forbidden() {
    let feed = || {
        Feed::new().with("trips.txt", "A,week,next,0\nA,week,back,1").with("transfers.txt", TRANSFERS).with(
            "stop_times.txt",
            "next,23:11:00,23:11:00,xa,1\nnext,23:21:00,23:21:00,e,2\nback,23:11:00,23:11:00,xa,1\nback,23:21:00,23:21:00,w,2",
        )
    };
    let stated = feed().with("transfers.txt", "x,x,,,,,2,400").open();
    assert_eq!([walk_onto(&stated, "next", 0), walk_onto(&stated, "back", 0)], [Some(0), Some(400)]);
    assert_eq!(walk_onto(&feed().with("transfers.txt", "xa,xa,,,,,3,").open(), "next", 0), None);
}

#[test]
fn a_planners_own_walk_beats_even_a_ban() {
    let mut project = Feed::new().with("transfers.txt", TRANSFERS).with("transfers.txt", "x,x,,,,,3,").open();
    let cross = StationFinder::new(&project.network).find("Cross").unwrap();
    let own = vec![OwnWalk {
        from_station: cross,
        to_station: cross,
        from: None,
        to: None,
        walk: Duration::minutes(1),
    }];
    project = project.edited(&NetworkEdit::SetWalking(Walking { own, ..Walking::default() })).unwrap().0;
    assert_eq!(walk_onto(&project, "b1", 1), Some(60));
}

#[test]
fn bans_on_pickup_and_drop_off_hold() {
    let no_pickup = Feed::new().replacing("stop_times.txt", "xb,2,,", "xb,2,1,").open();
    assert_eq!(
        (latest(&no_pickup, "Cross", "South"), latest(&no_pickup, "North", "Cross").is_some()),
        (None, true)
    );
    let no_drop_off = Feed::new().replacing("stop_times.txt", "xa,2,,", "xa,2,,1").open();
    assert_eq!(
        (latest(&no_drop_off, "West", "South"), latest(&no_drop_off, "West", "East").is_some()),
        (None, true)
    );
}

/// The two stops of the crossing lose their parent, and `xb` moves so many degrees north.
fn parted(name: &str, degrees: f64) -> Feed {
    let feed = Feed::new().replacing("stops.txt", "xa,Cross A,10,10,x", "xa,Old Town,10,10,");
    feed.replacing("stops.txt", "xb,Cross B,10,10,x", &format!("xb,{name},{},10,", 10.0 + degrees))
}

#[test]
fn namesakes_join_within_500_metres() {
    let near = parted("OLD  town", 0.0044).open();
    assert_eq!((near.network.stations.len(), walk_onto(&near, "b1", 1)), (5, Some(180 + 408)));
    assert_eq!(near.network.stations[StationFinder::new(&near.network).find("old town").unwrap()].id, "xa");
    let far = parted("Old Town", 0.0046).open();
    assert_eq!(walk_onto(&far, "b1", 1), None);
    assert_mentions(
        StationFinder::new(&far.network).find("Old Town").unwrap_err(),
        &["2 stations", "xa, xb"],
    );
}

#[test]
fn links_are_guessed_only_where_the_feed_states_none() {
    let mut project = parted("Market", 0.001).open();
    assert_eq!(walk_onto(&project, "b1", 1), Some(180 + 93), "111.2 m at 1.2 m/s");
    let walking =
        Walking { removed_links: vec![project.network.guessed_links[0].stations], ..Walking::default() };
    project = project.edited(&NetworkEdit::SetWalking(walking)).unwrap().0;
    assert_eq!(walk_onto(&project, "b1", 1), None);
    assert_eq!(walk_onto(&parted("Market", 0.003).open(), "b1", 1), None);
    let stating =
        parted("Market", 0.001).with("transfers.txt", TRANSFERS).with("transfers.txt", "e,s,,,,,2,900");
    assert_eq!(walk_onto(&stating.open(), "b1", 1), None);
}

#[test]
fn frequencies_stop_strictly_before_their_end() {
    let project = Feed::new()
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\na1,23:40:00,24:10:00,600")
        .open();
    let trips: Vec<&str> = project.network.trips.iter().map(|trip| trip.id.as_str()).collect();
    assert_eq!(trips, ["a1@23:40:00", "a1@23:50:00", "a1@24:00:00", "b1"]);
    assert_eq!(latest(&project, "Cross", "East").as_deref(), Some("24:10"));
}

#[test]
fn blank_times_are_shared_out_by_distance() {
    let feed = Feed::new().replacing("stop_times.txt", "23:10:00,23:10:00", ",").replacing(
        "stops.txt",
        "10,10.01",
        "10,10.03",
    );
    assert_eq!(latest(&feed.open(), "Cross", "East").as_deref(), Some("23:05"));
}

#[test]
fn a_bad_trip_is_skipped_and_named() {
    let faults = [
        ("23:13:00,23:13:00", "25:61,25:61", "stop_times.txt, line 6: arrival_time: \"25:61\" is not a time"),
        ("23:13:00,23:13:00", "22:13:00,22:13:00", "line 6: time runs backwards"),
        ("xb,2", "nowhere,2", "line 6: stop_id: \"nowhere\" is not in stops.txt"),
        ("xb,2", "xb,1", "line 6: stop_sequence 1 is used twice"),
        ("24:20:00,24:20:00", ",", "line 7: the first and last stops need times"),
        ("\nb1,", "\nother,", "fewer than two stops"),
    ];
    for (from, to, cause) in faults {
        let project = Feed::new()
            .replacing("stop_times.txt", from, to)
            .replacing("stop_times.txt", "\n", "\r\n")
            .open();
        assert_eq!(project.network.trips.len(), 1);
        assert_mentions(in_words(&project.problems), &[cause, "trip b1 is skipped"]);
    }
}

#[test]
fn a_clock_that_restarts_at_midnight_is_read_on_and_reported() {
    let project = Feed::new().replacing("stop_times.txt", "24:20:00", "00:20:00").open();
    assert_eq!(fingerprint(&project), fingerprint(&Feed::new().open()));
    assert_mentions(&project.problems[0], &["trip b1 passes midnight"]);
}

#[test]
fn calendars_choose_the_trips() {
    let feed = Feed::new()
        .replacing("trips.txt", "B,week", "B,extra")
        .with("calendar_dates.txt", "service_id,date,exception_type\nextra,20260919,1\nweek,20260914,2");
    let on = |date: &str| feed.open_with(OpenOptions { date: date.parse().ok(), ..OpenOptions::default() });
    assert_eq!(feed.open().date.unwrap().to_string(), "2026-09-16");
    assert_eq!(
        on("2026-09-19").unwrap().network.trips.iter().map(|trip| trip.id.as_str()).collect::<Vec<_>>(),
        ["b1"]
    );
    assert_mentions(
        on("2026-09-14").unwrap_err(),
        &["no trip runs on 2026-09-14", "from 2026-09-15 to 2026-09-19"],
    );
}

#[test]
fn buses_open_only_when_asked_for_or_alone() {
    let mixed =
        Feed::new().replacing("routes.txt", "B,B,1", "B,B,3").replacing("routes.txt", "A,A,1", "A,A,401");
    let with =
        |modes: &str| mixed.open_with(OpenOptions { modes: modes.parse().ok(), ..OpenOptions::default() });
    assert_eq!((mixed.open().network.lines.len(), with("metro,bus").unwrap().network.lines.len()), (1, 2));
    assert_mentions(with("ferry").unwrap_err(), &["route_type 3, 401"]);
    assert_mentions(
        &Feed::new().replacing("routes.txt", ",1\n", ",3\n").open().problems[0],
        &["no rail, metro or tram"],
    );
}

#[test]
fn a_margin_spares_those_who_stay_in_their_seats() {
    for (row, seconds) in [("xa,xb,,,a1,b1,4,", 0), ("xa,xb,,,a1,b1,1,", 60), ("xa,xb,,,,,2,30", 90)] {
        let mut project = Feed::new().with("transfers.txt", TRANSFERS).with("transfers.txt", row).open();
        project.network = Arc::new(project.network.with_margin(Duration::minutes(1)));
        assert_eq!(walk_onto(&project, "b1", 1), Some(seconds), "{row}");
    }
}
