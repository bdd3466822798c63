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
