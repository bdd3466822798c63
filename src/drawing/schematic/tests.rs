use std::sync::atomic::AtomicBool;

use proptest::prelude::*;

use super::aims::Aims;
use super::anneal::propose;
use super::draft::{Draft, Move};
use super::grid::GridPoint;
use super::route::{Route, Routes};
use super::schematic::Schematic;
use super::skeleton::Skeleton;
use super::spread::Courses;
use super::warp::warp;
use crate::drawing::testing::generated_network;
use crate::drawing::tracks::Tracks;
use crate::model::{
    Id, IdVec, LatLon, Network, Point, StationFinder, StationId, network, seeded, station_places, timetable,
};

fn lay_out(network: &Network) -> (Tracks, Schematic) {
    let tracks = Tracks::new(network);
    let schematic = Schematic::new(network, &tracks, &AtomicBool::new(false));
    (tracks, schematic)
}

/// Every straight piece of track and of a walk.
fn segments(tracks: &Tracks, courses: &Courses) -> Vec<[Point; 2]> {
    let mut segments = Vec::new();
    for &[a, b] in tracks.stretches.keys().chain(&tracks.walks) {
        let bends = courses.bends.get(&[a, b]).cloned().unwrap_or_default();
        let course = [vec![courses.places[a]], bends, vec![courses.places[b]]].concat();
        segments.extend(course.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    segments
}

#[track_caller]
fn assert_sound(network: &Network, tracks: &Tracks, schematic: &Schematic) -> Courses {
    assert_eq!(schematic.clone().checked().as_ref(), Ok(schematic));
    let courses = schematic.courses(network, tracks).expect("it shows the whole network");
    for [from, to] in segments(tracks, &courses) {
        let [across, up] = [to.x - from.x, to.y - from.y].map(f64::abs);
        assert!(
            across.max(up) > 1e-7 && (across.min(up) < 1e-9 || (across - up).abs() < 1e-9),
            "{from:?} {to:?}"
        );
    }
    for (index, place) in courses.places.iter().enumerate() {
        assert!((*courses.places)[..index].iter().all(|other| other.distance_to(*place) > 0.02), "{place:?}");
    }
    courses
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_segment_is_octilinear_and_no_two_stations_coincide(seed: u64) {
        let network = generated_network(seed);
        let (tracks, schematic) = lay_out(&network);
        assert_sound(&network, &tracks, &schematic);

        // So it stays, wherever a station is dragged.
        let (mut random, mut moved) = (fastrand::Rng::with_seed(seed), schematic);
        for _ in 0..6 {
            let station = StationId::new(random.usize(..network.stations.len()));
            let to = GridPoint::new(random.i32(-12..=12), random.i32(-12..=12));
            let before = moved.courses(&network, &tracks).unwrap().places;
            match moved.with_station_at(&network, &tracks, station, to) {
                Some(after) => {
                    prop_assert_eq!(assert_sound(&network, &tracks, &after).places[station], to.point());
                    let id = &network.stations[station].id;
                    prop_assert!(moved.runs.iter().all(|run| run.stations.contains(id) || after.runs.contains(run)
                        || after.runs.iter().any(|other| other.corners.iter().rev().eq(&run.corners))));
                    moved = after;
                }
                None => prop_assert!(before.contains(&to.point())),
            }
        }
    }

    #[test]
    fn the_costs_of_moves_add_up_to_that_of_the_whole(seed: u64) {
        let network = generated_network(seed);
        let tracks = Tracks::new(&network);
        let places = warp(&tracks, &station_places(&network));
        let skeleton = Skeleton::new(&tracks, IdVec::filled(places.len(), false), Some(&places));
        let aims = Aims::new(&skeleton, &places);
        let (nodes, routes) = (IdVec::filled(skeleton.nodes.len(), None), IdVec::filled(skeleton.runs.len(), None));
        let first = || Draft::new(&skeleton, &aims, &nodes, &routes);
        let (mut draft, mut total) = (first(), first().into_cost().0);
        let (mut random, mut change, mut made) = (fastrand::Rng::with_seed(seed), Move::default(), 0);
        for _ in 0..400 {
            propose(&draft, random.choice(skeleton.nodes.ids()).unwrap(), |_| true, &mut random, &mut change);
            if let Some(cost) = draft.attempt(&change, random.f32() * 8.0) {
                (total, made) = (total + cost, made + 1);
            }
        }
        // On a new board, which no move has touched.
        let placing = draft.placing;
        let (nodes, routes) = (placing.nodes.iter().copied().map(Some).collect(), placing.routes.iter().copied().map(Some).collect());
        let whole = Draft::new(&skeleton, &aims, &nodes, &routes).into_cost().0;
        prop_assert!(made > 10 && (whole - total).abs() < 0.1, "{whole} {total} {made}");
    }
}

#[test]
fn every_offset_has_routes_and_each_gets_there() {
    let mut routes = Routes::default();
    for offset in GridPoint::default().outwards().skip(1).take(29 * 29 - 1) {
        let listed = routes.to(offset);
        assert!(listed.iter().any(|route| route.legs().len() <= 2));
        for route in listed.iter() {
            let corners = route.corners(GridPoint::default());
            assert_eq!((corners.last(), Route::through(&corners)), (Some(&offset), Some(*route)));
        }
    }
}

#[test]
fn the_same_network_gives_the_same_map() {
    for seed in [1, 2] {
        assert_eq!(lay_out(&generated_network(seed)).1, lay_out(&generated_network(seed)).1);
    }
}

/// ```text
///        n2
///   w2 - x - e2, each arm a little crooked
///        s2
/// ```
fn crossing(more: &str) -> Network {
    let mut timetable = timetable(&format!(
        "A/0 a: w2 23:00, w1 23:02, x 23:04, e1 23:06, e2 23:08
         B/0 b: n2 23:00, n1 23:02, x 23:04, s1 23:06, s2 23:08
         {more}"
    ));
    let places = [
        (-4.0, 0.3),
        (-0.9, -0.2),
        (0.0, 0.0),
        (1.0, 0.2),
        (2.2, 0.1),
        (0.3, 2.0),
        (-0.1, 1.0),
        (0.2, -1.1),
        (0.1, -3.0),
        (3.0, 1.0),
    ];
    for (station, (x, y)) in timetable.stations.iter_mut().zip(places) {
        station.lat_lon = Point { x, y }.on_earth_around(LatLon { lat: 50.0, lon: 0.0 });
    }
    Network::new(timetable)
}

#[test]
fn crooked_lines_are_straightened_and_evenly_spaced_and_keep_their_bearings() {
    let network = crossing("");
    let (tracks, schematic) = lay_out(&network);
    let courses = assert_sound(&network, &tracks, &schematic);
    let at = |name: &str| courses.places[StationFinder::new(&network).find(name).unwrap()];
    assert!(courses.bends.is_empty());
    for (arm, x, y) in [("w", -1.0, 0.0), ("e", 1.0, 0.0), ("n", 0.0, 1.0), ("s", 0.0, -1.0)] {
        let [inner, outer] = [1, 2].map(|hop| at(&format!("{arm}{hop}")) - at("x"));
        assert_eq!((outer.unit(), inner * 2.0), (Some(Point { x, y }), outer), "{arm}");
    }
}

#[test]
fn a_loop_is_convex_even_with_no_positions() {
    let calls = (0..=12).map(|call| format!("s{} 23:{:02}", call % 12, call * 2));
    let network =
        network(&format!("O/0 o: {}\nT/0 t: s3 23:00, t1 23:02, t2 23:04", Vec::from_iter(calls).join(", ")));
    let (tracks, schematic) = lay_out(&network);
    let courses = assert_sound(&network, &tracks, &schematic);
    assert_eq!(tracks.loops.len(), 12);
    let ring = &(*courses.places)[..12];
    for [from, to] in segments(&tracks, &courses)
        .into_iter()
        .filter(|ends| ends.iter().all(|end| !(*courses.places)[12..].contains(end)))
    {
        let sides = Vec::from_iter(ring.iter().map(|&place| (to - from).cross(place - from)));
        assert!(sides.iter().all(|&side| side > -1e-9) || sides.iter().all(|&side| side < 1e-9));
    }
}

#[test]
fn a_changed_network_keeps_what_is_left_of_its_map() {
    let (old, new) = (crossing(""), crossing("C/0 c: e2 23:10, far 23:14"));
    let (tracks, schematic) = lay_out(&old);
    let station = StationFinder::new(&old).find("n2").unwrap();
    let arranged = schematic.with_station_at(&old, &tracks, station, GridPoint::new(-9, 11)).unwrap();
    let before = arranged.courses(&old, &tracks).unwrap().places;

    let tracks = Tracks::new(&new);
    assert!(arranged.courses(&new, &tracks).is_none());
    let adapted = arranged.adapted(&new, &tracks, &AtomicBool::new(false));
    let after = assert_sound(&new, &tracks, &adapted).places;
    assert!(adapted.is_arranged && (*after)[..9] == *before && (*after)[9].x > (*after)[4].x);
}

#[test]
fn a_station_dragged_beyond_the_edge_leaves_a_map_that_can_be_saved() {
    let network = crossing("");
    let (tracks, mut schematic) = lay_out(&network);
    for (name, y) in [("x", 0.0), ("w2", 4.0), ("e2", 8.0), ("n2", 12.0)] {
        let (station, to) =
            (StationFinder::new(&network).find(name).unwrap(), GridPoint::nearest(Point { x: 1e12, y }));
        schematic = schematic.with_station_at(&network, &tracks, station, to).unwrap();
        assert_sound(&network, &tracks, &schematic);
    }
}

#[test]
fn odd_networks_get_a_sound_map() {
    let star = String::from_iter(
        (0..14).map(|arm| format!("L{arm}/0 t{arm}: hub 23:00, a{arm} 23:02, b{arm} 23:04\n")),
    );
    let apart = "A/0 a: a 23:00, b 23:02\nB/0 b: c 23:00, d 23:02, e 23:04, c 23:06\nC/0 c: f 23:00, f 23:02";
    for text in [&star, apart, "A/0 a: a 23:00, b 23:02"] {
        // With no positions, all in one place, and with one on the other side of the world.
        let places: [fn(usize) -> Option<f64>; 3] =
            [|_| None, |_| Some(0.0), |index| Some(if index == 0 { 170.0 } else { index as f64 / 100.0 })];
        for place in places {
            let mut timetable = timetable(text);
            for (index, station) in timetable.stations.iter_mut().enumerate() {
                station.lat_lon = place(index).map(|lon| LatLon { lat: 0.0, lon });
            }
            let network = Network::new(timetable);
            let (tracks, schematic) = lay_out(&network);
            assert_sound(&network, &tracks, &schematic);
        }
    }
}
