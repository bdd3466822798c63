use super::corridor::Corridor;
use crate::model::{Id, StationFinder, network};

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
