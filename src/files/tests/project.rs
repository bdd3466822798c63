//! Networks written by hand, samples, and saved projects.

use super::*;
use crate::access::Score;
use crate::files::open::open_project;
use crate::files::options::OpenOptions;
use crate::files::ron::save_project;
use crate::files::samples::{DEFAULT_SAMPLE, sample_names};
use crate::files::source::Source;
use crate::model::small_hours::SmallHours;
use crate::model::{
    Duration, Id, KeptConnection, LatLon, LineId, Network, NextDateHop, Place, Plan, Rules, Station, Time,
    TransferKind, TurnRound, Zone, ZoneLink,
};
use crate::project::{FeedEdits, FileProblemKind, NetworkEdit, Project};

/// The example in the manual, so that the manual stays true.
fn manual_example() -> &'static str {
    let manual = include_str!("../../../docs/network-format.md");
    manual.split("```ron\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap()
}

fn written(text: &str) -> Result<Project> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("own.ron"), text).unwrap();
    open(folder.path().join("own.ron"))
}

#[test]
fn a_written_network_runs_as_written() {
    let project = written(manual_example()).unwrap();
    let lines = fingerprint(&project);
    for trip in [
        "red-0-2300 harbour 23:00:00-23:00:00 market 23:03:00-23:04:00 park 23:06:30-23:07:00 zoo 23:11:00-23:11:00",
        "red-0-2310-market harbour 23:10:00-23:10:00 market 23:13:00-23:13:00",
        "blue-1-2255 mill 22:55:00-22:55:00 market 22:59:00-22:59:30 college 23:04:30-23:04:30",
        "owl college 24:05:00-24:05:00 mill 24:12:00-24:12:00",
    ] {
        assert!(lines.iter().any(|line| line == trip), "{trip}");
    }
    assert_eq!(latest(&project, "港口", "College").as_deref(), Some("22:50"), "the walk of 4 minutes counts");
}

#[test]
fn faults_in_a_written_network_are_placed() {
    let faults = [
        ("version: 1", "version: 99, teleporters: []", "version 99, and this program reads up to 3"),
        ("version: 1,", "", "must state its format"),
        ("\"23:10\"", "\"23:70\"", "own.ron, line "),
        ("colour:", "color:", "color"),
        (
            "run: [180, 150, 240]",
            "run: [180, 150]",
            "the line with id \"red\": 4 stations need one running time for each hop",
        ),
        ("\"park\", \"zoo\"]", "\"park\", \"moon\"]", "no station is called \"moon\""),
        ("every: 600", "every: 420", "do not fit every 420 seconds; start them at 22:04"),
        ("id: \"park\"", "id: \"zoo\"", "the id \"zoo\" is used twice"),
    ];
    for (from, to, cause) in faults {
        assert!(manual_example().contains(from), "{from}");
        assert_mentions(
            written(&manual_example().replacen(from, to, 1)).map(|_| to).unwrap_err(),
            &["own.ron", cause],
        );
    }
}

#[test]
fn the_shenzhen_sample_is_as_described() {
    let project = open_project(&Source::Sample(DEFAULT_SAMPLE.to_string()), &OpenOptions::default()).unwrap();
    let network = &project.network;
    let interchanges = network.stations.ids().filter(|&station| network.is_interchange(station)).count();
    assert_eq!((network.lines.len(), network.stations.len(), interchanges), (5, 118, 13));
    let starts = network.last_trains.iter().flatten().map(|&trip| network.trips[trip].start());
    assert_eq!(Vec::from_iter(starts), [Time::at(23, 0); 10]);
    assert!(network.walking.own.len() >= interchanges);
    assert!(network.walking.own.iter().all(|own| (180..=330).contains(&own.walk.seconds())));
    assert!(network.stations.iter().all(|station| !station.other_names[0].is_ascii()));
    // The generator must give the same demand in every release.
    assert_eq!(Score::total(&project.demand, &project.network).passengers.to_string(), "30,042");
    assert_mentions(project.demand.describe(), &["6,000 journeys", "generated"]);
}

#[test]
fn every_sample_saves_and_exports_without_loss() {
    let folder = tempfile::tempdir().unwrap();
    assert!(sample_names().any(|name| name == DEFAULT_SAMPLE));
    for name in sample_names() {
        let project = open_project(&Source::Sample(name.to_string()), &OpenOptions::default()).unwrap();
        assert!(
            project.problems.is_empty() && project.notes.to_lowercase().contains("illustrative"),
            "{name}"
        );
        for file in ["out.zip", "out.ron"].map(|file| folder.path().join(file)) {
            exported(&project, &file).unwrap();
            assert_eq!(fingerprint(&open(file).unwrap()), fingerprint(&project), "{name}");
        }
        let saved = open(folder.path().join("out.ron")).unwrap();
        assert_eq!(
            (saved.demand, saved.rules, saved.network.timetable()),
            (project.demand, project.rules, project.network.timetable())
        );
    }
}

/// A project that uses every part of the format that a feed can bring.
fn full_project(feed: &Feed) -> Project {
    std::fs::write(feed.beside("demand.csv"), "origin,destination,time,passengers\nw,s,22:50,2.5\n").unwrap();
    std::fs::write(feed.beside("plan.csv"), "trip_id,shift,from_stop_sequence\nb1,120,\nb1,60,2\n").unwrap();
    let (demand, plan) = (Some(feed.beside("demand.csv")), Some(feed.beside("plan.csv")));
    let mut project = feed
        .open_with(OpenOptions { demand, plan, walk: Some(Duration::minutes(4)), ..OpenOptions::default() })
        .unwrap();
    let (network, rules) = (&project.network, &mut project.rules);
    let [a, b] = ["a1@23:00:00", "b1"].map(|id| network.find_trip(id).unwrap());
    rules
        .kept_connections
        .push(KeptConnection::at(network, a, b, StationFinder::new(network).find("x").unwrap()).unwrap());
    rules.turn_rounds.push(TurnRound { from: a, to: b, time: Some(Duration::minutes(5)) });
    rules.finish_by.insert(LineId::new(1), Time::at(24, 30));
    (rules.budget, rules.max_hold, rules.lose_no_journey) =
        (Some(Duration::minutes(9)), Duration::minutes(2), true);
    (rules.max_gap_increase, rules.delay_worth) = (Some(Duration::minutes(4)), Some(Duration::minutes(30)));
    for group in rules.groups.iter_mut().take(1) {
        group.locked = true;
    }
    project
}

fn full_feed() -> Feed {
    Feed::new()
        .replacing("stop_times.txt", "xb,2,,", "xb,2,,1")
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\na1,22:50:00,23:01:00,600")
        .with("transfers.txt", "from_stop_id,to_stop_id,from_route_id,to_trip_id,transfer_type,min_transfer_time\nxa,x,A,b1,2,200\nxb,xa,,,3,")
}

#[track_caller]
fn assert_same_work(a: &Project, b: &Project) {
    assert_eq!(
        (a.network.timetable(), &a.demand, &a.rules, &a.plan, a.date),
        (b.network.timetable(), &b.demand, &b.rules, &b.plan, b.date)
    );
}

/// Formats 1 and 2 hold no positions of stops.
fn as_in_earlier_formats(project: Project) -> Project {
    let mut timetable = project.network.timetable().clone();
    for stop in timetable.stops.iter_mut() {
        stop.lat_lon = None;
    }
    let rules = Rules { max_gap_increase: None, delay_worth: None, ..project.rules };
    Project { network: Arc::new(Network::new(timetable)), rules, ..project }
}

#[test]
fn a_project_opens_whole_without_its_feed() {
    let feed = full_feed();
    let project = full_project(&feed);
    save_project(&feed.beside("saved.ron"), &project).unwrap();

    std::fs::remove_dir_all(feed.path("")).unwrap();
    let saved = open(feed.beside("saved.ron")).unwrap();
    assert_same_work(&saved, &project);
    assert_mentions(&exported(&saved, &feed.beside("out.zip")).unwrap().remarks[0], &["was not found"]);
    assert_eq!(fingerprint(&open(feed.beside("out.zip")).unwrap()), fingerprint(&project));
}

/// The files must never be written again: they stand for the projects that planners have saved.
#[test]
fn a_project_of_format_1_still_opens() {
    let text = include_str!("../../../tests/data/project-format-1.ron");
    assert_same_work(&written(text).unwrap(), &as_in_earlier_formats(full_project(&full_feed())));
    assert_eq!(written(text).unwrap().small_hours, SmallHours::Morning);
    let as_night = text.replace("version: 1,", "version: 1, small_hours_as_night: true,");
    assert_eq!(written(&as_night).unwrap().small_hours, SmallHours::SameNight);
}

#[test]
fn a_project_of_format_2_still_opens() {
    let feed = full_feed()
        .with(
            "fare_attributes.txt",
            "fare_id,price,currency_type,transfers,transfer_duration\nf,2.5,EUR,1,3600",
        )
        .with("fare_rules.txt", "fare_id,route_id\nf,A");
    let mut work = as_in_earlier_formats(full_project(&feed));
    let hourly = feed.beside("hourly.csv");
    std::fs::write(&hourly, "origin,destination,hour,passengers\nw,s,2,12\nw,nowhere,22,1\n").unwrap();
    work.demand =
        feed.open_with(OpenOptions { demand: Some(hourly), ..OpenOptions::default() }).unwrap().demand;
    work.add_plan("Second thoughts", Plan::default());
    let example = open_project(&Source::Sample("railway-3".to_string()), &OpenOptions::default()).unwrap();
    (work.costs, work.example_journey) = (example.costs, Some(("Home".into(), "s".into(), Time::at(3, 30))));
    work.zones = vec![Zone {
        name: "Home".into(),
        links: vec![ZoneLink { station: "w".into(), time: Duration::minutes(5), period: None }],
    }];
    work.feed_edits = FeedEdits::Stations;
    work.demand_problems =
        vec![FileProblemKind::Saved { words: "One row was left out".to_string(), trip: None }.in_general()];

    let saved = written(include_str!("../../../tests/data/project-format-2.ron")).unwrap();
    assert_same_work(&saved, &work);
    assert_eq!(saved.plans(), work.plans());
    assert_eq!(
        (saved.costs, saved.zones, saved.example_journey),
        (work.costs, work.zones, work.example_journey)
    );
    assert_eq!(
        (saved.feed_edits, in_words(&saved.demand_problems)),
        (work.feed_edits, in_words(&work.demand_problems))
    );
}

/// With all that format 3 adds. The stop `xb` is joined to Cross by its name.
fn detailed_feed() -> Feed {
    full_feed()
        .replacing("stops.txt", "parent_station", "parent_station,stop_code")
        .replacing("stops.txt", "x,Cross,10,10,", "x,Cross,10,10,,CRS")
        .replacing("stops.txt", "xb,Cross B,10,10,x", "xb,Cross,10.001,10,,102")
        .replacing("trips.txt", "direction_id", "direction_id,block_id")
        .replacing("trips.txt", "b1,0", "b1,0,K\nB,week,owl,1\nB,week,b2,1,K")
        .with("stop_times.txt", "owl,01:30:00,01:30:00,s,1\nowl,01:40:00,01:40:00,xb,2\nb2,24:30:00,24:30:00,s,1\nb2,24:40:00,24:40:00,xb,2")
        .replacing("transfers.txt", "min_transfer_time", "min_transfer_time,from_trip_id")
        .with("transfers.txt", "s,s,,b2,5,,b1")
        .with("agency.txt", "agency_timezone\nAsia/Tokyo")
        .with("pathways.txt", "from_stop_id,to_stop_id,is_bidirectional,traversal_time\nxa,xb,0,420")
        .with("translations.txt", "table_name,field_name,language,translation,record_id\nstops,stop_name,de,Kreuz,x")
}

#[test]
fn a_project_of_format_3_still_opens() {
    let mut work = full_project(&detailed_feed());
    let mut timetable = work.network.timetable().clone();
    let stops = ["s", "xb"].map(|id| timetable.stops.find(|stop| stop.id == id).unwrap());
    timetable.next_date_hops.push(NextDateHop {
        stops,
        departure: Time::at(26, 0),
        arrival: Time::at(26, 10),
    });
    work.network = Arc::new(Network::new(timetable));
    let saved = written(include_str!("../../../tests/data/project-format-3.ron")).unwrap();
    assert_same_work(&saved, &work);
    let network = &saved.network;
    assert_eq!(
        (saved.small_hours, network.time_zone.as_deref()),
        (SmallHours::PreviousNight, Some("Asia/Tokyo"))
    );
    assert_eq!(saved.problems.iter().map(FileProblem::is_notice).collect::<Vec<_>>(), [true; 2]);
    assert!(network.pathways.len() == 1 && network.stops.iter().any(|stop| stop.is_joined_by_name));
    assert!(network.transfers.iter().any(|row| row.kind == TransferKind::NotInSeat(None)));
}

#[test]
fn a_feeds_details_survive_edits_but_for_the_stops_of_a_moved_station() {
    let project = detailed_feed().open();
    let edited = |edit: NetworkEdit| project.edited(&edit).unwrap().0.network;
    assert_eq!(edited(NetworkEdit::Rename("feed".to_string())).timetable(), project.network.timetable());

    let [cross, west] = ["x", "w"].map(|id| StationFinder::new(&project.network).find(id).unwrap());
    let moved = Station { lat_lon: LatLon::checked(10.002, 10.0), ..project.network.stations[cross].clone() };
    let network = edited(NetworkEdit::SetStation(cross, moved));
    assert!(network.stops.iter().all(|stop| stop.lat_lon.is_none() == (stop.station == cross)));
    assert_eq!(network.pathways, project.network.pathways);

    let merged = edited(NetworkEdit::Merge { keep: west, other: cross });
    assert_eq!(merged.stations.iter().find(|station| station.id == "w").unwrap().codes, ["CRS", "102"]);

    let rewritten = edited(NetworkEdit::Rewrite(project.network.find_line("B").unwrap()));
    let link = rewritten.transfers.iter().find(|row| row.kind == TransferKind::NotInSeat(None)).unwrap();
    let arriving = &rewritten.trips[rewritten.find_trip(link.from.trip.as_ref().unwrap()).unwrap()];
    let last_stop = &rewritten.stops[arriving.calls[arriving.last_call()].stop];
    assert_eq!(link.from.place, Place::Station(last_stop.station));
}

#[test]
fn a_feed_composed_from_a_project_keeps_its_details() {
    let feed = detailed_feed();
    let project = Project { feed: None, ..feed.open() };
    exported(&project, &feed.beside("out.zip")).unwrap();
    let again = open(feed.beside("out.zip")).unwrap();
    let details = |project: &Project| {
        let network = &project.network;
        let cross = network.stations[StationFinder::new(network).find("Kreuz").unwrap()].clone();
        let blocks: Vec<_> = network.trips.iter().map(|trip| trip.block.clone()).collect();
        let stop = network.stops.iter().find(|stop| stop.id == "xb").unwrap();
        (fingerprint(project), network.time_zone.clone(), cross, blocks, stop.lat_lon)
    };
    assert_eq!(details(&again), details(&project));
}

#[test]
fn unserved_namesakes_are_two_problems_and_stay_two_when_saved() {
    let project = written(
        r#"(version: 1,
            stations: [(id: "a"), (id: "b"), (id: "north", name: "Depot"), (id: "south", name: "Depot")],
            lines: [(id: "red", stations: ["a", "b"], run: [120], trips: [(departs: "23:00")])])"#,
    )
    .unwrap();
    let folder = tempfile::tempdir().unwrap();
    save_project(&folder.path().join("saved.ron"), &project).unwrap();
    assert_eq!(in_words(&project.problems), "no train calls at Depot\n".repeat(2));
    assert_ne!(project.problems[0], project.problems[1]);
    assert_eq!(open(folder.path().join("saved.ron")).unwrap().problems, project.problems);
}

#[test]
fn a_project_of_format_3_with_all_six_kinds_of_change_opens_whole_and_survives_an_edit() {
    let saved = written(include_str!("../../../tests/data/project-format-3-service.ron")).unwrap();
    let work = |Project { network, plan, rules, .. }: &Project| {
        let trips = plan.changed_trips(network).map(|trip| plan.describe(network, trip));
        let turning = rules.turning_stations.iter().map(|&station| network.station_name(station).to_string());
        let minutes = [rules.extra_running, rules.add_within, rules.align_added].map(Duration::in_minutes);
        let mut work = Vec::from_iter(trips.chain(turning).chain(minutes));
        work.sort();
        work
    };
    assert_eq!(
        work(&saved),
        [
            "2",
            "20",
            "60",
            "Park",
            "added, 23:30 Harbour to 23:40 Zoo, skips Market, only sets down at Park",
            "cancelled",
            "cut short at Park, +2 min",
            "extended to Zoo, held 1 min at Park",
        ]
    );
    let (edited, dropped) = saved.edited(&NetworkEdit::Rename("Another".to_string())).unwrap();
    assert_eq!((work(&edited), dropped), (work(&saved), Vec::new()));
    let (without_blue, dropped) =
        saved.edited(&NetworkEdit::SetLine("blue".to_string(), Vec::new())).unwrap();
    assert_eq!((without_blue.plan.len(), dropped[0].as_str()), (3, "1 planned change"));
}
