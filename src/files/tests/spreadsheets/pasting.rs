//! A grid from the clipboard, in a line.

use super::*;
use crate::planner::{Importer, Paste};
use crate::project::Replaces;

fn pasted(project: &Project, line: Option<&str>, cells: &str, replaces: Replaces) -> (Paste, Project) {
    let line = line.map(|name| project.network.find_line(name).unwrap());
    let sheets = Sheets::pasted(&cells.replace(',', "\t"), &project.network, line).unwrap();
    let importer = Importer::of(Arc::new(sheets), &ImportOptions::default()).unwrap();
    let paste = importer.paste(project, line, replaces).unwrap();
    let edited = project.edited(&paste.edit).unwrap().0;
    (paste, edited)
}

fn trips(project: &Project) -> Vec<String> {
    let network = &project.network;
    sorted(network.trips.entries().map(|(id, trip)| {
        format!("{}: {}", network.direction_name(network.direction_of(id)), calls_in_words(network, trip))
    }))
}

#[test]
fn pasted_trains_replace_those_of_their_hours_their_direction_or_none() {
    let project = Feed::new().open();
    let around = "west,22:50,23:55\nCross,23:00,0:05\nEast,23:10,0:15";
    let after = "West,23:30,23:55\nCross,23:40,0:05\nEast,23:50,0:15";
    for (cells, replaces, removed) in [
        (around, Replaces::SameHours, 1),
        (around, Replaces::Nothing, 0),
        (after, Replaces::SameHours, 0),
        (after, Replaces::WholeDay, 1),
    ] {
        let (paste, edited) = pasted(&project, Some("A"), cells, replaces);
        assert_eq!((paste.added, paste.removed, paste.new_stations.len()), (2, removed, 0), "{replaces:?}");
        assert_eq!(edited.network.trip_with_id("a1").is_none(), removed == 1);
        assert!(
            trips(&edited).contains(&"Line A towards East: West 23:55 Cross 24:05 East 24:15".to_string())
        );
        assert_eq!(edited.network.stops.len(), project.network.stops.len());
        assert_eq!(latest(&edited, "West", "East").as_deref(), Some("23:55"));
    }
}

#[test]
fn the_way_back_a_new_station_and_a_new_line_can_be_pasted_and_saved() {
    let feed = Feed::new();
    let (paste, project) = pasted(
        &feed.open(),
        Some("A"),
        "Far,22:00,22:30\nEast,22:05,22:35\nCross,22:15,22:45",
        Replaces::WholeDay,
    );
    assert_eq!((paste.removed, &paste.new_stations[..]), (0, &["Far".to_string()][..]));
    assert!(trips(&project).contains(&"Line A towards Cross: Far 22:30 East 22:35 Cross 22:45".to_string()));
    assert_eq!(latest(&project, "Far", "South").as_deref(), Some("22:30"));

    let (_, project) =
        pasted(&project, None, "Line C\nNorth,21:00,21:30\nFar,21:09,21:39", Replaces::WholeDay);
    assert!(trips(&project).contains(&"Line C towards Far: North 21:30 Far 21:39".to_string()));
    for name in ["saved.ron", "saved.zip"] {
        exported(&project, &feed.beside(name)).unwrap();
        assert_eq!(trips(&open(feed.beside(name)).unwrap()), trips(&project), "{name}");
    }
}

#[test]
fn a_written_line_keeps_its_other_trains_and_its_changes() {
    let project =
        open_project(&Source::Sample("shenzhen-2013".to_string()), &OpenOptions::default()).unwrap();
    let (network, trip) = (&project.network, project.network.trips.ids().next().unwrap());
    let rows = network.trips[trip].calls.iter().zip(network.pattern_of(trip).stations());
    let rows = rows.map(|(call, station)| {
        let [early, late] =
            [1, 2].map(|seconds| call.departure + crate::model::Duration::from_seconds(seconds));
        format!("{},{early},{late}\n", network.station_name(station))
    });
    let line = &network.lines[network.line_of(trip)].name;
    let (paste, edited) = pasted(&project, Some(line), &String::from_iter(rows), Replaces::Nothing);
    assert_eq!((paste.changed.len(), paste.removed, paste.new_stations.len()), (2, 0, 0));
    let others = fingerprint(&edited);
    assert!(fingerprint(&project).iter().all(|line| others.binary_search(line).is_ok()));
}
