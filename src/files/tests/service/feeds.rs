//! What the rows of an exported feed say.

use super::*;
use crate::model::small_hours::SmallHours;

/// Exports to `out.zip`, checks that it opens as planned and with no fault, and returns the remarks.
#[track_caller]
fn round_trip(feed: &Feed, project: &Project) -> String {
    let remarks = exported(project, &feed.beside("out.zip")).unwrap().remarks.join("\n");
    let options =
        OpenOptions { date: project.date, small_hours: Some(project.small_hours), ..OpenOptions::default() };
    let again = open_project(&Source::Path(feed.beside("out.zip")), &options).unwrap();
    assert_eq!(fingerprint(&again), fingerprint(project));
    assert!(again.problems.iter().all(FileProblem::is_notice), "{}", in_words(&again.problems));
    remarks
}

/// Those of a file of `out.zip` that have the text in a cell.
fn rows(feed: &Feed, name: &str, cell: &str) -> Vec<String> {
    let text = unzipped(&feed.beside("out.zip"), name);
    text.lines().filter(|row| row.split(',').any(|own| own == cell)).map(String::from).collect()
}

#[test]
fn an_added_trip_has_the_sign_and_shape_of_its_model_but_neither_its_block_nor_its_name() {
    let feed = line_with_a_short_turn();
    let remarks = round_trip(&feed, &planned(&feed, ",add,full,23:40,,,Cross,East"));
    assert_eq!(rows(&feed, "trips.txt", "added-1-full"), ["A,week,added-1-full,0,Far via Cross,,,whole"]);
    assert_eq!(
        rows(&feed, "stop_times.txt", "added-1-full"),
        [
            "added-1-full,23:40:00,23:40:00,w,1,Far,0,,",
            "added-1-full,23:45:00,23:45:00,xa,2,Far,1.1,1,1",
            "added-1-full,23:50:00,23:51:00,e,3,Far,2.2,1,",
            "added-1-full,23:56:00,23:56:00,f,4,,3.3,,",
        ]
    );
    assert_eq!(
        rows(&feed, "stop_times.txt", "n"),
        ["b1,23:00:00,23:00:00,n,1,,,,"],
        "every row has the new columns"
    );
    assert_mentions(remarks, &["It adds 1 trip (added-1-full)"]);
}

#[test]
fn a_feed_with_no_headsigns_gets_one_for_an_added_trip() {
    let feed = Feed::new().replacing("trips.txt", "\n", "\r\n");
    round_trip(&feed, &planned(&feed, "owl,add,a1,23:30"));
    assert_eq!(
        unzipped(&feed.beside("out.zip"), "trips.txt"),
        "route_id,service_id,trip_id,direction_id,trip_headsign\r\nA,week,a1,0,\r\nB,week,b1,0,\r\nA,week,owl,0,East\r\n"
    );
}

#[test]
fn an_added_trip_gives_way_to_an_id_of_another_mode() {
    let feed = line_with_a_short_turn()
        .with("routes.txt", "bus,bus,3")
        .with("trips.txt", "bus,week,owl,0,,,,")
        .with("stop_times.txt", "owl,10:00:00,10:00:00,w,1,,\nowl,10:10:00,10:10:00,e,2,,");
    let project = planned(&feed, "owl,add,full,23:40\nowl-2,add,full,23:50");
    let remarks = exported(&project, &feed.beside("out.zip")).unwrap().remarks.concat();
    assert_mentions(remarks, &["owl is written as owl-3."]);
    assert_eq!(["owl", "owl-2", "owl-3"].map(|id| rows(&feed, "stop_times.txt", id).len()), [2, 4, 4]);
}

#[test]
fn an_extended_trip_takes_the_shape_that_covers_it_and_names_its_new_end() {
    let feed = line_with_a_short_turn().with(
        "translations.txt",
        "table_name,field_name,language,translation,record_id,record_sub_id
         trips,trip_headsign,de,Ost,short,\ntrips,trip_short_name,de,Drei,short,\nstop_times,stop_headsign,de,Ost,short,0",
    );
    round_trip(&feed, &planned(&feed, "short,extend,,,,Far"));
    assert_eq!(rows(&feed, "trips.txt", "short"), ["A,week,short,0,Far,3,,whole"]);
    assert_eq!(
        rows(&feed, "stop_times.txt", "short"),
        [
            "short,23:15:00,23:15:00,xa,0,,1.1",
            "short,23:20:00,23:21:00,e,1,,2.2",
            "short,23:26:00,23:26:00,f,2,,3.3"
        ]
    );
    assert_eq!(rows(&feed, "translations.txt", "short"), ["trips,trip_short_name,de,Drei,short,"]);

    round_trip(&feed, &planned(&feed, "short,extend,,,West"));
    assert_eq!(rows(&feed, "trips.txt", "short"), ["A,week,short,0,East only,3,,whole"]);
    assert_eq!(
        rows(&feed, "stop_times.txt", "short")[..2],
        ["short,23:09:00,23:09:00,w,1,East,0", "short,23:14:00,23:15:00,xa,2,East,1.1"]
    );
    assert_eq!(rows(&feed, "translations.txt", "stop_times"), ["stop_times,stop_headsign,de,Ost,short,2"]);
}

#[test]
fn no_new_distance_lies_beyond_its_shape() {
    let feed = line_with_a_short_turn().replacing("shapes.txt", "3.3", "3.25");
    round_trip(&feed, &planned(&feed, "owl,add,full,23:40"));
    assert_eq!(rows(&feed, "stop_times.txt", "3.25"), ["owl,23:57:00,23:57:00,f,4,,3.25"]);
}

#[test]
fn a_trip_that_no_shape_covers_has_none() {
    let feed = line_with_a_short_turn().replacing("trips.txt", ",whole", ",");
    let remarks = round_trip(&feed, &planned(&feed, "short,extend,,,,Far"));
    assert_eq!(rows(&feed, "trips.txt", "short"), ["A,week,short,0,Far,3,,"]);
    assert!(rows(&feed, "stop_times.txt", "short").iter().all(|row| row.ends_with(",,")));
    assert_mentions(remarks, &["Left with no shape", ": short."]);
}

#[test]
fn a_cut_trip_takes_the_closest_shape_and_loses_the_rows_for_stops_that_it_leaves_out() {
    let feed = line_with_a_short_turn().with(
        "transfers.txt",
        "from_stop_id,to_stop_id,from_trip_id,transfer_type,min_transfer_time\nxa,xb,full,2,30\nf,s,full,2,600\nf,s,early,2,600\nw,n,,2,900",
    );
    round_trip(&feed, &planned(&feed, "full,cut,,,Cross,East"));
    assert_eq!(rows(&feed, "trips.txt", "full"), ["A,week,full,0,East,2,m,part"]);
    assert_eq!(
        rows(&feed, "stop_times.txt", "full"),
        ["full,23:06:00,23:06:00,xa,2,,0", "full,23:11:00,23:11:00,e,3,,1.1"]
    );
    assert_eq!(rows(&feed, "transfers.txt", "full"), ["xa,xb,full,2,30"]);
}

#[test]
fn no_row_names_a_cancelled_trip_but_its_copy_inherits_its_operator() {
    let feed = line_with_a_short_turn()
        .with("transfers.txt", "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type\nxa,xb,full,b1,1")
        .with("attributions.txt", "attribution_id,trip_id,organization_name\n1,full,Owl Rail")
        .with("trip_notes.txt", "trip_id,note\nfull,long train")
        .with("translations.txt", "table_name,field_name,language,translation,record_id\ntrips,trip_headsign,de,Fern,full\nattributions,organization_name,de,Eule,1");
    round_trip(&feed, &planned(&feed, "full,cancel\nowl,add,full,23:40"));
    for name in [
        "trips.txt",
        "stop_times.txt",
        "transfers.txt",
        "attributions.txt",
        "trip_notes.txt",
        "translations.txt",
    ] {
        assert_eq!(rows(&feed, name, "full"), [""; 0], "{name}");
    }
    assert_eq!(rows(&feed, "attributions.txt", "owl"), ["1:owl,owl,Owl Rail"]);
    assert_eq!(
        rows(&feed, "translations.txt", "de"),
        ["trips,trip_headsign,de,Fern,owl", "attributions,organization_name,de,Eule,1:owl"]
    );
}

#[test]
fn a_link_goes_with_its_joint() {
    for (link, change, expected) in [
        (",,short,on,4,", "short,extend,,,West", &[",,short,on,4,"][..]),
        (",,short,on,4,", "short,extend,,,,Far", &[]),
        ("e,e,short,on,4,", "short,extend,,,,Far", &[]),
        ("e,e,short,on,4,", "on,cancel", &[]),
        ("e,e,short,on,5,45", "short,extend,,,,Far", &["e,e,short,on,2,45"]),
    ] {
        let feed = line_with_a_short_turn()
            .with("trips.txt", "B,week,on,1,,,,")
            .with("stop_times.txt", "on,23:21:00,23:21:00,e,1,,\non,23:40:00,23:40:00,s,2,,")
            .with(
                "transfers.txt",
                &format!(
                    "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time\n{link}"
                ),
            );
        let remarks = round_trip(&feed, &planned(&feed, change));
        assert_eq!(rows(&feed, "transfers.txt", "short"), expected, "{change}");
        assert_eq!(
            remarks.contains("one vehicle runs on from trip short to on"),
            expected != [link],
            "{change}"
        );
    }
}

#[test]
fn one_departure_of_a_band_can_be_copied_extended_or_cancelled() {
    let feed = line_with_a_short_turn().with(
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times\nshort,23:15:00,23:55:01,600,1\nb1,23:00:00,23:00:01,600,1",
    );
    let changes =
        ",add,short@23:55:00,24:05\nshort@23:25:00,cancel\nshort@23:55:00,extend,,,,Far\nb1@23:00:00,cancel";
    round_trip(&feed, &planned(&feed, changes));
    assert_eq!(
        rows(&feed, "frequencies.txt", "600"),
        ["short,23:15:00,23:24:59,600,1", "short,23:35:00,23:54:59,600,1"]
    );
    assert_eq!(
        rows(&feed, "trips.txt", "week")[2..],
        [
            "A,week,short,0,East only,3,,part",
            "A,week,short@23:55:00,0,Far,,,whole",
            "A,week,added-1-short,0,East only,,,part"
        ]
    );
}

#[test]
fn a_night_train_keeps_the_feeds_clock_and_its_copy_takes_the_nights() {
    for (small_hours, service) in [(SmallHours::PreviousNight, "week-added"), (SmallHours::SameNight, "week")]
    {
        let feed = line_with_a_short_turn()
            .with("trips.txt", "A,week,night,0,,,,")
            .with("stop_times.txt", "night,00:30:00,00:30:00,w,1,,\nnight,00:35:00,00:35:00,xa,2,,");
        let project =
            feed.open_with(OpenOptions { small_hours: Some(small_hours), ..OpenOptions::default() }).unwrap();
        round_trip(&feed, &with_changes(&feed, project, "night,extend,,,,East\nowl,add,night,01:00"));
        assert_mentions(&rows(&feed, "stop_times.txt", "night")[2], &["00:41:00,e"]);
        assert_mentions(&rows(&feed, "stop_times.txt", "owl")[0], &["25:00:00,w"]);
        assert_mentions(&rows(&feed, "trips.txt", "owl")[0], &[&format!("A,{service},owl")]);
    }
}

#[test]
fn blank_times_are_stated_as_estimates_and_on_demand_rows_move_along() {
    let columns =
        "drop_off_type,timepoint,location_group_id,start_pickup_drop_off_window,end_pickup_drop_off_window";
    let feed = Feed::new()
        .replacing("stop_times.txt", "drop_off_type", columns)
        .replacing("stop_times.txt", "23:10:00,23:10:00,xa,2,,", ",,xa,3,,\na1,,,,2,2,2,,G,23:00:00,23:05:00")
        .replacing("stop_times.txt", "e,3", "e,4");
    round_trip(&feed, &planned(&feed, "owl,add,a1,23:30,,Cross"));
    assert_eq!(
        rows(&feed, "stop_times.txt", "owl"),
        [
            "owl,23:30:00,23:30:00,w,1,,",
            "owl,,,,2,2,2,,G,23:30:00,23:35:00",
            "owl,23:40:00,23:40:00,xa,3,,,0"
        ]
    );
}

#[test]
fn a_copy_of_a_trip_that_has_since_changed_is_refused() {
    let feed = line_with_a_short_turn();
    let project = planned(&feed, "owl,add,full,23:40");
    let feed = feed.replacing("stop_times.txt", "23:17:00", "23:18:00");
    assert_mentions(
        exported(&project, &feed.beside("out.zip")).unwrap_err(),
        &["trip full is no longer as it was"],
    );
}

#[test]
fn a_new_feed_has_the_trains_that_run_with_their_own_headsigns() {
    let feed = line_with_a_short_turn();
    round_trip(&feed, &Project { feed: None, ..planned(&feed, ALL_SIX) });
    assert_eq!(
        rows(&feed, "trips.txt", "plan"),
        ["A,plan,early,Cross,0,k", "A,plan,full,Far,0,m", "A,plan,short,Far,0,", "A,plan,owl,Far,0,"]
    );
}
