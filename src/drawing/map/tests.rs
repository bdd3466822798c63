use std::sync::Arc;

use proptest::prelude::*;

use super::camera::Camera;
use super::figure::Figure;
use super::label::LabelText;
use super::labels::{Labelling, Labels, MarkedStations};
use super::lanes::Order;
use super::layout::{MapLayout, Projection};
use super::map::{Emphasis, Map};
use super::sheet::MapSubject;
use super::space::Plate;
use crate::access::{Anchor, AnchorEnd, Reach, Sweep};
use crate::drawing::shape::Pixel;
use crate::drawing::testing::generated_network;
use crate::drawing::theme::Palette;
use crate::drawing::typeface;
use crate::model::{
    Duration, Id, IdVec, Network, Plan, Point, StationFinder, StationId, network, seeded, time, timetable,
};

fn on_screen(network: &Network, layout: &MapLayout, camera: &Camera, marked: &MarkedStations) -> Labels {
    let (figure, measure) = (&Figure::new(network, layout, camera), &|text: String, size, bold| {
        typeface::measure(&text, size, bold)
    });
    Labelling { network, layout, camera, figure, text: LabelText::Names, marked, measure }.on_screen(&[])
}

/// What a map borrows.
struct Parts(Figure, Labels, Emphasis);

impl Parts {
    fn new(network: &Network, layout: &MapLayout, camera: &Camera) -> Self {
        let labels = on_screen(network, layout, camera, &MarkedStations::default());
        Self(Figure::new(network, layout, camera), labels, Emphasis::default())
    }

    fn map<'a>(
        &'a self,
        network: &'a Network,
        layout: &'a MapLayout,
        camera: &'a Camera,
        outlook: Option<(Anchor, &'a IdVec<StationId, Reach>)>,
    ) -> Map<'a> {
        let Self(figure, labels, emphasis) = self;
        Map { network, layout, camera, figure, palette: &Palette::DARK, labels, outlook, emphasis }
    }
}

/// Points all over a plate, a pixel apart or less. Tests that use them need none of the plate's own geometry.
fn points(plate: &Plate) -> impl Iterator<Item = Pixel> {
    let steps = |length: f32| (0..=length.ceil() as usize).map(move |step| (step as f32).min(length));
    let down = Pixel::new(-plate.along.y, plate.along.x);
    steps(plate.size.x)
        .flat_map(move |x| steps(plate.size.y).map(move |y| plate.corner + plate.along * x + down * y))
}

#[track_caller]
fn assert_clear(figure: &Figure, labels: &Labels) {
    let plates =
        labels.placed.iter().map(|label| &label.plate).chain(labels.badges.iter().map(|badge| &badge.plate));
    let lanes = figure.pieces.iter().map(|piece| (&piece.points[..], piece.width / 2.0));
    let walks = figure.walks.iter().map(|walk| (&walk[..], figure.line_width / 2.0));
    let stations = figure.markers.iter().map(|marker| (&marker.body[..], marker.radius));
    let strokes = lanes.chain(walks).chain(stations);
    let strokes = Vec::from_iter(
        strokes.flat_map(|(path, radius)| path.windows(2).map(move |pair| ([pair[0], pair[1]], radius))),
    );
    let mut owners = rustc_hash::FxHashMap::default();
    for (index, plate) in plates.enumerate() {
        let is_near = |(ends, radius): &&([Pixel; 2], f32)| {
            plate.corner.distance_to_segment(*ends) < plate.size.length() + radius
        };
        let near = Vec::from_iter(strokes.iter().filter(is_near));
        for at in points(plate) {
            assert!(
                near.iter().all(|&&(ends, radius)| at.distance_to_segment(ends) >= radius),
                "{plate:?} lies on a track"
            );
            let owner =
                *owners.entry([at.x, at.y].map(|along| (along * 1.5).floor() as i32)).or_insert(index);
            assert_eq!(owner, index, "{plate:?} lies on another");
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_label_overlaps_another_or_a_track(seed: u64) {
        let network = &generated_network(seed);
        for projection in [Projection::Schematic, Projection::ToScale] {
            let layout = &MapLayout::complete(network, projection, None);
            let (_, figure, labels) = MapSubject { network, layout, outlook: None, labels: LabelText::Names }.in_full();
            assert_clear(&figure, &labels);
            prop_assert_eq!(labels.placed.len(), network.stations.len());

            let marked = MarkedStations { featured: vec![StationId::new(1)], ringed: vec![StationId::new(2)] };
            for size in [Pixel::new(320.0, 240.0), Pixel::new(900.0, 600.0)] {
                let camera = Camera::fitting(layout, size);
                let labels = on_screen(network, layout, &camera, &marked);
                assert_clear(&Figure::new(network, layout, &camera), &labels);
                let is_inside = |at: Pixel| (0.0..size.x).contains(&at.x) && (0.0..size.y).contains(&at.y);
                prop_assert!(labels.placed.iter().flat_map(|label| label.plate.corners()).all(is_inside));
                prop_assert!(size.x < 900.0 || labels.placed.iter().any(|label| label.station.index() == 1));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn plates_are_as_near_to_things_as_their_points_are(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut point = |most: f32| Pixel::new(random.f32() * most, random.f32() * most);
        let mut plate = || Plate { corner: point(30.0), along: (point(2.0) - point(2.0)).unit(), size: point(20.0) + Pixel::new(2.0, 2.0) };
        let (one, other, segment, distance) = (plate(), plate(), [point(50.0), point(50.0)], point(8.0).x + 1.0);
        let nearest = points(&one).map(|at| at.distance_to_segment(segment)).fold(f32::MAX, f32::min);
        prop_assert!(one.is_within(distance, segment) == (nearest < distance) || (nearest - distance).abs() < 0.75);
        let gap = points(&one).flat_map(|at| points(&other).map(move |own| (own - at).length())).fold(f32::MAX, f32::min);
        let touches = one.grown(Pixel::new(0.8, 0.8)).overlaps(&other.grown(Pixel::new(0.8, 0.8)));
        let agrees = if gap > 1.5 { !one.overlaps(&other) } else { touches };
        prop_assert!(agrees);
    }
}

#[test]
fn names_appear_by_importance_as_the_map_grows() {
    let calls = |line: &str| {
        Vec::from_iter((0..21).map(|call| {
            format!("{} 23:{call:02}", if call == 10 { "x".to_string() } else { format!("{line}{call}") })
        }))
    };
    let network = network(&format!("A/0 a: {}\nB/0 b: {}", calls("a").join(", "), calls("b").join(", ")));
    let layout = MapLayout::complete(&network, Projection::Schematic, None);
    let names = |side: f32| {
        let labels = on_screen(
            &network,
            &layout,
            &Camera::fitting(&layout, Pixel::new(side, side)),
            &MarkedStations::default(),
        );
        let mut names = Vec::from_iter(labels.placed.iter().map(|label| network.station_name(label.station)));
        names.sort();
        names
    };
    assert_eq!(names(280.0)[..4], ["a0", "a20", "b0", "b20"]);
    assert_eq!((names(280.0).len() <= 5, names(1200.0).len()), (true, 41));
}

/// Three lines come from the west and go east over one trunk. `ends` says from how far north each comes, and goes.
fn trunk(ends: [[f64; 2]; 3]) -> Network {
    let trips = (0..3).flat_map(|line| {
        // The trunk's stations are numbered out of order, so that its stretches point both ways.
        let way = ["w#", "t1", "t2", "t3", "e#"].map(|station| station.replace('#', &line.to_string()));
        let calls = |way: Vec<&String>| {
            Vec::from_iter(way.iter().enumerate().map(|(call, station)| format!("{station} 23:0{call}")))
                .join(", ")
        };
        [
            format!("L{line}/0 a{line}: {}", calls(way.iter().collect())),
            format!("L{line}/1 b{line}: {}", calls(way.iter().rev().collect())),
        ]
    });
    let mut timetable =
        timetable(&format!("L0/0 first: t2 22:00, t3 22:01\n{}", Vec::from_iter(trips).join("\n")));
    for station in timetable.stations.iter_mut() {
        let number = station.id[1..].parse::<usize>().unwrap();
        station.at = Some(match &station.id[..1] {
            "w" => Point { x: 0.0, y: ends[number][0] },
            "t" => Point { x: number as f64, y: 0.0 },
            _ => Point { x: 4.0, y: ends[number][1] },
        });
    }
    Network::new(timetable)
}

#[test]
fn lines_that_share_track_cross_only_as_often_as_they_must_and_only_at_junctions() {
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    for (west, east) in orders.into_iter().flat_map(|west| orders.map(|east| (west, east))) {
        let network =
            trunk([0, 1, 2].map(|line| [west[line], east[line]].map(|north| f64::from(north) - 1.0)));
        let layout = MapLayout::new(&network, Projection::ToScale);
        let mut order = Order::new(&layout.tracks, |from, to| layout.places[to] - layout.places[from]);
        order.lanes = layout.lanes.clone();
        let must = [(0, 1), (0, 2), (1, 2)]
            .iter()
            .filter(|&&(a, b)| (west[a] < west[b]) != (east[a] < east[b]))
            .count();
        assert_eq!(
            network.stations.ids().map(|station| order.cost_at(station)).sum::<usize>(),
            2 * must,
            "{west:?} {east:?}"
        );

        // On the page too: with nothing to cross, the line from the north lies on top.
        let figure = Figure::new(&network, &layout, &Camera::fitting(&layout, Pixel::new(800.0, 600.0)));
        let middle = StationFinder::new(&network).find("t2").unwrap();
        for piece in figure.pieces.iter().filter(|piece| must == 0 && piece.stations[..2].contains(&middle)) {
            let north = piece.line.map_or(1, |line| west[line.index()]);
            assert!((300.0 - piece.points[0].y - (north - 1) as f32 * figure.line_width * 1.28).abs() < 0.01);
        }
    }
}

#[test]
fn an_express_is_drawn_beside_its_stopping_service() {
    let network = network(
        "Local/0 l0: a 23:00, b 23:02, c 23:04
         Local/1 l1: c 23:00, b 23:02, a 23:04
         Express/0 e0: a 23:00, c 23:03",
    );
    assert_eq!(
        MapLayout::new(&network, Projection::ToScale)
            .lanes
            .values()
            .map(|lines| lines.len())
            .collect::<Vec<_>>(),
        [2, 2]
    );
}

#[test]
fn zooming_keeps_the_place_under_the_pointer() {
    let layout = MapLayout::new(&network("A a1: a 23:00, b 23:02, c 23:04"), Projection::ToScale);
    let (mut camera, place) =
        (Camera::fitting(&layout, Pixel::new(800.0, 400.0)), layout.places.iter().next().copied().unwrap());
    let (before, scale) = (camera.screen_from_world(place), camera.pixels_per_unit);
    camera.zoom(&layout, 1.5, before);
    assert!((camera.screen_from_world(place) - before).length() < 0.01 && camera.pixels_per_unit > scale);
}

#[test]
fn stations_are_marked_by_what_the_plan_does_for_them() {
    let network = Arc::new(network(
        "A a1: w 23:00, x 23:10, e 23:20
         B b1: n 23:00, x 23:11, s 23:20",
    ));
    let (sweep, layout) = (Sweep::new(Arc::clone(&network)), MapLayout::new(&network, Projection::ToScale));
    let camera = &Camera::fitting(&layout, Pixel::new(400.0, 400.0));
    let mut plan = Plan::default();
    plan.set_shift(network.find_trip("b1").unwrap(), Duration::minutes(2));
    let marks = |station: &str, end: AnchorEnd, clock: &str| {
        let anchor =
            Anchor { station: StationFinder::new(&network).find(station).unwrap(), end, clock: time(clock) };
        let reach =
            &anchor.reach(network.stations.ids(), &sweep.latest(&plan), &sweep.latest(&Plan::default()));
        let parts = Parts::new(&network, &layout, camera);
        let map = parts.map(&network, &layout, camera, Some((anchor, reach)));
        format!("{:?}", map.marks().into_vec())
    };
    // In the order w, x, e, n, s.
    assert_eq!(marks("w", AnchorEnd::Origin, "22:55"), "[Anchor, MissedConnection, Closing, Closed, Gained]");
    assert_eq!(marks("s", AnchorEnd::Destination, "23:02"), "[Closed, Open, Closed, Gained, Anchor]");
}

#[test]
fn the_moving_trains_are_those_that_the_plan_runs() {
    let network = Arc::new(network("Local/0 l0: a 23:00, b 23:02, c 23:04"));
    let layout = MapLayout::new(&network, Projection::ToScale);
    let camera = &Camera::fitting(&layout, Pixel::new(400.0, 300.0));
    let parts = Parts::new(&network, &layout, camera);
    let map = parts.map(&network, &layout, camera, None);
    let are_running = |plan: &Plan| {
        ["23:01", "23:11"].map(|clock| !map.trains(plan, time(clock).seconds().into()).is_empty())
    };
    let (trip, mut plan) = (network.find_trip("l0").unwrap(), Plan::default());
    assert_eq!(are_running(&plan), [true, false]);
    plan.add_copy(&network, trip, Duration::minutes(10));
    plan.cancel(&network, trip);
    assert_eq!(are_running(&plan), [false, true]);
}
