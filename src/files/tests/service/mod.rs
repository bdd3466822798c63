//! Exports of plans that add, extend, cut and cancel trains.

mod feeds;
mod handouts;
mod properties;

use super::*;

const ALL_SIX: &str = "owl,add,full,23:40,,,Cross,\nshort,extend,,,,Far\nearly,cut,,,,Cross\nb1,cancel\nfull,,,,,,,,60\nfull,,,,Cross,,,,30";

/// Line A runs w - x - e - f. Its trains `early` and `full` go all the way, and `short` turns at `e`.
fn line_with_a_short_turn() -> Feed {
    let feed = Feed::new().with("stops.txt", "f,Far,10,10.02,");
    for name in ["trips.txt", "stop_times.txt"] {
        std::fs::remove_file(feed.path(name)).unwrap();
    }
    feed.with(
        "trips.txt",
        "route_id,service_id,trip_id,direction_id,trip_headsign,trip_short_name,block_id,shape_id
         A,week,early,0,Far via Cross,1,k,whole\nA,week,full,0,Far via Cross,2,m,whole
         A,week,short,0,East only,3,,part\nB,week,b1,0,South,4,,",
    )
    .with(
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,stop_headsign,shape_dist_traveled
         early,22:50:00,22:50:00,w,1,Far,0\nearly,22:55:00,22:56:00,xa,2,Far,1.1
         early,23:01:00,23:02:00,e,3,Far,2.2\nearly,23:07:00,23:07:00,f,4,,3.3
         full,23:00:00,23:00:00,w,1,Far,0\nfull,23:05:00,23:06:00,xa,2,Far,1.1
         full,23:11:00,23:12:00,e,3,Far,2.2\nfull,23:17:00,23:17:00,f,4,,3.3
         short,23:15:00,23:15:00,xa,0,East,0\nshort,23:20:00,23:20:00,e,1,,1.1
         b1,23:00:00,23:00:00,n,1,,\nb1,23:13:00,23:13:00,xb,2,,\nb1,23:20:00,23:20:00,s,3,,",
    )
    .with(
        "shapes.txt",
        "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled
         whole,10,9.99,1,0\nwhole,10,10.02,2,3.3\npart,10,10,1,0\npart,10,10.01,2,1.1",
    )
}

fn planned(feed: &Feed, rows: &str) -> Project {
    with_changes(feed, feed.open(), rows)
}
