//! Single oddities, doubts and their corrections.

use super::*;
use crate::files::import::{Correction, Setting, reads_as_a_timetable};

fn written(files: &[(&str, &str)]) -> (TempDir, Vec<PathBuf>) {
    let folder = tempfile::tempdir().unwrap();
    let write = |&(name, rows): &(&str, &str)| {
        let rows = String::from_iter(rows.lines().map(|row| format!("{}\n", row.trim())));
        std::fs::write(folder.path().join(name), rows).unwrap();
        folder.path().join(name)
    };
    let paths = files.iter().map(write).collect();
    (folder, paths)
}

fn read_with(files: &[(&str, &str)], options: &ImportOptions) -> Read {
    let (_folder, paths) = written(files);
    Read::of(&paths, options).unwrap()
}

fn read(rows: &str) -> Read {
    read_with(&[("table.csv", rows)], &ImportOptions::default())
}

fn corrected(text: &str, setting: fn(&str) -> Result<Setting, String>) -> ImportOptions {
    ImportOptions { corrections: vec![Correction::parse(text, setting).unwrap()], ..ImportOptions::default() }
}

const GRID: &str = "Alder,23:00,23:50\nBirch,23:05,23:55\nCedar,23:12,0:02";

#[test]
fn the_examples_of_the_manual_read_as_it_says() {
    let manual = include_str!("../../../../docs/import.md");
    let examples =
        Vec::from_iter(manual.split("```csv\n").skip(1).map(|rest| rest.split("```").next().unwrap()));
    let [grid, list, first_last, stations] = examples[..] else { panic!("{examples:?}") };

    let grid = read(grid);
    assert_eq!((grid.problems(), grid.trips_on("sat").len()), (String::new(), 0));
    assert_eq!(
        grid.trips_on("mon"),
        [
            "Harbour 23:10 Market 23:14-23:15 Museum 23:18 College 23:22",
            "Harbour 23:30 Market 23:34-23:35 College 23:41",
            "Harbour 23:57 Market 24:01"
        ]
    );
    let list = read_with(&[("list.csv", list), ("stations.csv", stations)], &ImportOptions::default());
    assert_eq!(
        list.trips_on("mon"),
        [
            "College 23:30 Market 23:37-23:38 Harbour 23:42",
            "Harbour 23:09-23:10 Market 23:14-23:15 College 23:22"
        ]
    );
    assert!(list.imported.timetable.trips.iter().all(|trip| trip.block.as_deref() == Some("7")));
    assert!(
        list.problems().is_empty()
            && list.imported.timetable.stations.iter().all(|own| own.lat_lon.is_some())
    );

    let trips = read(first_last).trips_on("mon");
    for last in
        ["Harbour 23:40 Market 23:44 Museum 23:47", "Harbour 23:18 Market 23:22 Museum 23:25 College 23:29"]
    {
        assert!(trips.contains(&last.to_string()), "{last} in {trips:#?}");
    }
}

#[test]
fn tables_for_weekdays_friday_and_holidays_make_a_calendar() {
    let [friday, holiday] = ["23:01", "23:02"].map(|time| GRID.replace("23:00", time));
    let files = [("A weekday.csv", GRID), ("A friday.csv", &friday), ("A holiday.csv", &holiday)];
    let date = jiff::civil::date(2026, 9, 16);
    let read = read_with(&files, &ImportOptions { holidays: vec![date], ..ImportOptions::default() });
    let services =
        Vec::from_iter(read.imported.services().iter().map(|own| format!("{} {}", own.days, own.trips)));
    assert_eq!(services, ["mon-thu 2", "fri 2", "sat,sun,holiday 2"]);

    let folder = tempfile::tempdir().unwrap();
    read.imported.write_feed(&folder.path().join("feed.zip")).unwrap();
    for (day, first) in [(15, "23:00"), (16, "23:02"), (18, "23:01"), (19, "23:02")] {
        let options = OpenOptions { date: Some(jiff::civil::date(2026, 9, day)), ..OpenOptions::default() };
        let network = open_project(&Source::Path(folder.path().join("feed.zip")), &options).unwrap().network;
        let starts = sorted(network.trips.iter().map(|trip| trip.start().brief()));
        assert_eq!(starts, [first, "23:50"], "{day}");
    }
}

#[test]
fn an_imported_project_is_saved_with_all_its_trains() {
    let (project, folder) = (read(GRID).imported.project(None).unwrap(), tempfile::tempdir().unwrap());
    exported(&project, &folder.path().join("saved.ron")).unwrap();
    assert_eq!(fingerprint(&open(folder.path().join("saved.ron")).unwrap()), fingerprint(&project));
    assert_eq!(latest(&project, "Alder", "Cedar").as_deref(), Some("23:50"));
}

#[test]
fn a_near_miss_is_listed_and_joined_only_when_asked() {
    let files = [
        ("Line 1.csv", GRID.replace("Birch", "Birchwood Park")),
        ("Line 2.csv", "Birchwod Park,23:20,23:40\nDale,23:25,23:45".to_string()),
    ];
    let files = files.each_ref().map(|(name, rows)| (*name, rows.as_str()));
    let apart = read_with(&files, &ImportOptions::default());
    assert_eq!(apart.imported.timetable.stations.len(), 5);
    assert_mentions(apart.problems(), &["\"Birchwood Park\" and \"Birchwod Park\"", "--same-station"]);

    let mut options = ImportOptions::default();
    options.station_choices.same.push(["Birchwod Park", "Birchwood Park"].map(String::from));
    let joined = read_with(&files, &options);
    assert_eq!(joined.problems(), "");
    assert_eq!(latest(&joined.imported.project(None).unwrap(), "Alder", "Dale").as_deref(), Some("23:00"));
}

#[test]
fn a_table_that_reads_two_ways_names_the_flag_that_settles_it() {
    let square = [("square.csv", ",Xeno,Yew\nAlder,10:00,10:05\nBirch,10:10,10:15")];
    assert_mentions(
        read_with(&square, &ImportOptions::default()).problems(),
        &["square.csv", "--stations-run settles it"],
    );
    for (way, first) in [("down", "Alder 10:00 Birch 10:10"), ("square=across", "Xeno 10:00 Yew 10:05")] {
        let read = read_with(&square, &corrected(way, Setting::stations_run));
        assert_eq!((read.trips_on("mon")[0].as_str(), read.problems().as_str()), (first, ""));
    }

    let numbers = [("numbers.csv", "Alder,600,630,700\nBirch,605,635,705\nCedar,612,642,712")];
    assert_mentions(read_with(&numbers, &ImportOptions::default()).problems(), &["--times settles it"]);
    for (form, first) in
        [("hhmm", "Alder 06:00 Birch 06:05 Cedar 06:12"), ("minutes", "Alder 10:00 Birch 10:05 Cedar 10:12")]
    {
        assert_eq!(read_with(&numbers, &corrected(form, Setting::times)).trips_on("mon")[0], first);
    }
}

#[test]
fn a_time_that_belongs_to_no_train_is_named_unless_it_is_skipped() {
    let files = [("table.csv", "Alder,23:00,23:50\nBirch,23:05,23:55,4:44\nCedar,23:12,0:02")];
    assert_mentions(
        read_with(&files, &ImportOptions::default()).problems(),
        &["no train was found for 1 time, in D2"],
    );
    let skipped = read_with(&files, &corrected("skip:D", Setting::column));
    assert_eq!((skipped.problems(), skipped.count(Use::SetAside)), (String::new(), 1));
}

#[test]
fn a_correction_of_no_table_and_a_file_with_no_trains_are_refused() {
    let (_folder, paths) = written(&[("table.csv", GRID), ("notes.csv", "Nothing,here")]);
    let refusal = |paths: &[PathBuf], options| Read::of(paths, &options).err().unwrap();
    assert_mentions(
        refusal(&paths, corrected("other=fri", Setting::days)),
        &["--days other=fri", "table.csv"],
    );
    assert_mentions(refusal(&paths[1..], ImportOptions::default()), &["notes.csv", "no timetable was found"]);
}

#[test]
fn a_timetable_is_told_from_demand() {
    let taps =
        "card,time,station,type\n1,08:00,Alder,in\n1,08:10,Birch,out\n2,08:01,Alder,in\n2,08:11,Birch,out";
    let rows =
        "origin,destination,time,passengers\nAlder,Birch,22:00,5\nBirch,Cedar,22:10,7\nCedar,Alder,22:20,2";
    let hops = "from,to,first,last\nAlder,Birch,6:00,23:00\nBirch,Cedar,6:03,23:03";
    let (_folder, paths) = written(&[("a.csv", GRID), ("b.csv", hops), ("c.csv", taps), ("d.csv", rows)]);
    assert_eq!(
        Vec::from_iter(paths.iter().map(|path| reads_as_a_timetable(path))),
        [true, true, false, false]
    );
}

#[test]
fn layouts_of_several_countries_are_read_with_no_flags() {
    let cases = [
        (
            "SOUTHBOUND,,,NORTHBOUND,\nAirport,5th & Main,,5th & Main,Airport
             5:10 AM,5:22 AM,,5:00 AM,5:09 AM\n11:55 PM,12:07 AM,,11:45 PM,11:54 PM",
            "Airport 23:55 5th & Main 24:07",
        ),
        (
            "km;Haltestelle;;1;2\n0,0;Nordpark;ab;5.10;23.50\n1,2;Markt;an;5.13;23.59\n;Markt;ab;5.14;0.00\n4,1;Süd;an;5.21;0.07",
            "Nordpark 23:50 Markt 23:59-24:00 Süd 24:07",
        ),
        (
            "列車番号,,A501K,A503K,B2301\n列車種別,,普通,急行,普通\n始発,,,,\n本　町,発,500,515,2350\n川　口,発,503,レ,2353
             山　手,着,507,520,2357\n〃,発,508,521,2358\n港,着,512,525,002",
            "本町 23:50 川口 23:53 山手 23:57-23:58 港 24:02",
        ),
        (
            "Train No.,,201,202\nPark,dep,05 31½,23 58\nPlatform No.,,2,3\nQuay,,05 38,00 05\nMill,arr,05 53,00 19
             To form,,06 01,00 25",
            "Park 23:58 Quay 24:05 Mill 24:19",
        ),
        ("1,3,Station,2,4\n6:00,23:30,Alder,6:42,23:59\n6:05,23:35,Birch,6:37,23:54\n6:12,23:42,Cedar,6:30,23:47", "Cedar 23:47 Birch 23:54 Alder 23:59"),
    ];
    for (rows, trip) in cases {
        let read = read(rows);
        assert_eq!((read.problems().as_str(), read.count(Use::LeftOut)), ("", 0), "{rows}");
        assert!(read.trips_on("wed").contains(&trip.to_string()), "{:?}", read.trips_on("wed"));
    }
}

#[test]
fn a_column_of_days_sorts_the_trains_and_a_code_that_is_not_known_is_named() {
    let rows = |[first, second]: [&str; 2]| {
        format!(
            "train,day,station,time\n1,{first},Alder,5:30\n1,{first},Birch,5:35\n1,{second},Alder,6:30\n1,{second},Birch,6:35"
        )
    };
    let known = read(&rows(["DAY", "END"]));
    assert_eq!(
        [known.trips_on("fri"), known.trips_on("sun")],
        [["Alder 05:30 Birch 05:35"], ["Alder 06:30 Birch 06:35"]]
    );
    assert_mentions(read(&rows(["Weekday", "Q7"])).problems(), &["cell B4: \"Q7\" is no kind of day"]);
}

#[test]
fn a_few_late_trains_run_as_well_as_the_days_others() {
    let weekday = "Alder,6:00,9:00,12:00,18:00,23:00\nBirch,6:05,9:05,12:05,18:05,23:05";
    let files = [("weekday.csv", weekday), ("friday.csv", "Alder,0:30,0:50\nBirch,0:35,0:55")];
    let read = read_with(&files, &ImportOptions::default());
    assert_eq!([read.trips_on("thu").len(), read.trips_on("fri").len()], [5, 7]);
    assert_eq!(read.trips_on("fri")[6], "Alder 24:50 Birch 24:55");
}

#[test]
fn a_list_of_stations_may_have_any_order_of_columns_and_typeset_numbers() {
    let list = "lon,name_fr,name,lat\n−3.2,Aulne,Alder,５１．５\n\"-3,19\",Bouleau,Birch,51.51\n-3.17,Cèdre,Cedar,51.53";
    let read = read_with(&[("table.csv", GRID), ("stations.csv", list)], &ImportOptions::default());
    let stations = read.imported.timetable.stations.iter();
    assert_eq!(
        Vec::from_iter(stations.map(|own| (own.name.as_str(), own.lat_lon.map(|at| [at.lat, at.lon])))),
        [("Alder", Some([51.5, -3.2])), ("Birch", Some([51.51, -3.19])), ("Cedar", Some([51.53, -3.17]))]
    );
}

#[test]
fn a_loop_keeps_its_closing_call_when_another_block_follows() {
    let block = |hour: u8| {
        let row = |(station, minute)| format!("{station},{hour}:{minute}0,{hour}:{minute}5\n");
        String::from_iter(["Alder", "Birch", "Cedar", "Alder"].into_iter().zip(0..).map(row))
    };
    for between in ["\n", "Train,3,4\n", "Inner loop\n"] {
        let read = read(&[block(21), block(23)].join(between));
        let trips = read.trips_on("wed");
        assert_eq!((read.problems().as_str(), trips.len()), ("", 4), "{between}");
        assert_eq!(trips[0], "Alder 21:00 Birch 21:10 Cedar 21:20 Alder 21:30", "{between}");
    }
}
