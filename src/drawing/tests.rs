use std::sync::Arc;

use super::corridor::Corridor;
use super::labels::{LabelText, Labels, MarkedStations};
use super::map::{Emphasis, Map};
use super::map_layout::{Camera, MapLayout, Projection};
use super::shape::Pixel;
use super::theme::Palette;
use crate::access::{Anchor, AnchorEnd, Sweep};
use crate::model::{Duration, Id, Network, Plan, StationFinder, network, random_timetable, time};

fn placed(network: &Network, layout: &MapLayout, camera: &Camera) -> Labels {
    Labels::place(network, layout, camera, LabelText::Names, &MarkedStations::default(), &[], |text, _| {
        Pixel::new(25.0 * text.len() as f32, 13.0)
    })
}

#[test]
fn labels_never_overlap_and_stay_in_the_picture() {
    let mut count = 0;
    for seed in 0..40 {
        let network = Network::new(random_timetable(&mut fastrand::Rng::with_seed(seed)));
        let layout = MapLayout::new(&network, Projection::ToScale);
        let camera = Camera::fitting(&layout, Pixel::new(260.0, 180.0));
        let labels = placed(&network, &layout, &camera).placed;
        for (index, label) in labels.iter().enumerate() {
            assert!(label.points(0.0).count() >= 4);
            assert!(
                label
                    .points(0.0)
                    .all(|at| (0.0..camera.size.x).contains(&at.x) && (0.0..camera.size.y).contains(&at.y))
            );
            assert!(labels[..index].iter().all(|other| {
                other.points(0.0).all(|at| {
                    label.distance_to(at) > 0.0 || label.points(0.0).all(|own| (own - at).length() > 1.0)
                })
            }));
        }
        count += labels.len();
    }
    assert!(count > 100, "{count}");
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
            .tracks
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
        let (labels, emphasis) = (&placed(&network, &layout, camera), &Emphasis::default());
        let map = Map {
            network: &network,
            layout: &layout,
            camera,
            palette: &Palette::DARK,
            labels,
            outlook: Some((anchor, reach)),
            emphasis,
        };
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
    let (labels, emphasis) = (&placed(&network, &layout, camera), &Emphasis::default());
    let map = Map {
        network: &network,
        layout: &layout,
        camera,
        palette: &Palette::DARK,
        labels,
        outlook: None,
        emphasis,
    };
    let are_running = |plan: &Plan| {
        ["23:01", "23:11"].map(|clock| !map.trains(plan, time(clock).seconds().into()).is_empty())
    };
    let (trip, mut plan) = (network.find_trip("l0").unwrap(), Plan::default());
    assert_eq!(are_running(&plan), [true, false]);
    plan.add_copy(&network, trip, Duration::minutes(10));
    plan.cancel(&network, trip);
    assert_eq!(are_running(&plan), [false, true]);
}

#[test]
fn corridors_lay_out_branches_short_turns_and_loops() {
    let network = network(
        "Y/0 main: a 23:00, b 23:02, c 23:04, d 23:06
         Y/0 branch: a 23:10, b 23:12, e 23:14
         Y/1 short: c 23:00, b 23:02
         O/0 lap: p 23:00, q 23:02, r 23:04, p 23:06
         O/1 part: q 23:00, p 23:02, r 23:04",
    );
    let corridors: Vec<Corridor> =
        network.lines.ids().flat_map(|line| Corridor::of_line(&network, line)).collect();
    let names: Vec<&str> = corridors.iter().map(|corridor| corridor.name.as_str()).collect();
    assert_eq!(names, ["Line Y: a to d", "Line Y: a to e", "Line O: the loop from p"]);
    let rows = |corridor: usize, trip: &str| {
        let hops = corridors[corridor].hops_of(&network, network.find_trip(trip).unwrap());
        hops.iter().map(|hop| (hop.from.index(), hop.to.index())).collect::<Vec<_>>()
    };
    assert_eq!((rows(0, "branch"), rows(0, "short"), rows(0, "lap")), (vec![(0, 1)], vec![(2, 1)], vec![]));
    assert_eq!(rows(2, "part"), [(1, 0), (3, 2)], "it leaves at the top and comes back at the bottom");
}

#[test]
fn a_picked_corridor_crosses_lines_and_keeps_the_stops_that_an_express_skips() {
    let network = network(
        "Local/0 l: a 23:00, b 23:02, c 23:05
         Express/0 e: a 23:00, c 23:04
         Cross/0 x: n 23:00, c 23:09, s 23:12",
    );
    let through = |names: &[&str]| {
        let via: Vec<_> = names.iter().map(|name| StationFinder::new(&network).find(name).unwrap()).collect();
        Corridor::through(&network, &via)
            .map(|corridor| corridor.stations.iter().map(|&s| network.station_name(s)).collect::<String>())
    };
    assert_eq!(through(&["a", "s"]).unwrap(), "abcs");
    assert_eq!(through(&["s", "a"]).unwrap_err(), "no train leads from s to a");
    assert!(through(&["a", "a"]).is_err());
}
