//! The map in a picture and in a project.

use super::*;
use crate::drawing::{GridPoint, MapLayout, Projection, generated_network};
use crate::files::export::{ExportOptions, export};
use crate::model::{Point, StationFinder};
use crate::project::NetworkEdit;

const PINNED: &str = include_str!("../../../tests/data/project-format-3-map.ron");

fn opened(feed: &Feed, text: &str) -> Result<Project> {
    std::fs::write(feed.beside("own.ron"), text).unwrap();
    open(feed.beside("own.ron"))
}

fn place(project: &Project, name: &str) -> Point {
    let layout = MapLayout::complete(&project.network, Projection::Schematic, project.schematic.as_deref());
    layout.places[StationFinder::new(&project.network).find(name).unwrap()]
}

#[test]
fn the_svg_holds_the_name_of_every_station() {
    let feed = Feed::new();
    let mut wrapped = 0;
    for seed in 0..9 {
        let project = Project::new(generated_network(seed).timetable().clone());
        let projection = if seed < 6 { Projection::Schematic } else { Projection::ToScale };
        export(&project, &feed.beside("map.svg"), &ExportOptions { projection, ..ExportOptions::default() })
            .unwrap();
        let svg = std::fs::read_to_string(feed.beside("map.svg")).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let text = |node: roxmltree::Node<'_, '_>| {
            String::from_iter(node.descendants().filter(|part| part.is_text()).filter_map(|part| part.text()))
        };
        let texts = Vec::from_iter(document.descendants().filter(|node| node.has_tag_name("text")).map(text));
        for station in project.network.stations.iter() {
            assert!(texts.contains(&station.name), "{} of seed {seed}", station.name);
        }
        wrapped += svg.matches("<tspan").count();
    }
    assert!(wrapped > 0);
}

#[test]
fn a_project_keeps_its_map_through_saving_and_edits() {
    let feed = Feed::new();
    let saved = opened(&feed, PINNED).unwrap();
    assert_eq!(
        [place(&saved, "Zoo"), place(&saved, "Market")],
        [GridPoint::new(8, 3), GridPoint::new(2, 0)].map(GridPoint::point)
    );
    assert!(saved.schematic.as_ref().unwrap().is_arranged);
    export(&saved, &feed.beside("again.ron"), &ExportOptions::default()).unwrap();
    assert_eq!(open(feed.beside("again.ron")).unwrap().schematic, saved.schematic);

    let (edited, _) = saved.edited(&NetworkEdit::SetLine("blue".to_string(), Vec::new())).unwrap();
    assert_eq!(place(&edited, "Zoo"), place(&saved, "Zoo"));
}

#[test]
fn a_damaged_map_is_refused_with_its_cause() {
    let feed = Feed::new();
    for (old, new, cause) in [
        ("(8, 3)", "(8, 4)", "each level, upright or diagonal"),
        ("(8, 3)", "(2147483647, 3)", "over 1500 steps"),
        ("[(0, 0), (2, 0)]", "[(0, 0), (3, 0)]", "\"market\" stands in two places"),
        ("[(0, 0), (2, 0)]", "[(2, 2), (2, 0)]", "stand in the same place"),
        ("[(0, 0), (2, 0)]", "[]", "needs two to four corners"),
    ] {
        assert!(PINNED.contains(old));
        assert_mentions(opened(&feed, &PINNED.replace(old, new)).unwrap_err(), &["own.ron", "map", cause]);
    }
}
