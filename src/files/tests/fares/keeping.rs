//! Fares through edits of the network, project files and new feeds.

use fastrand::Rng;

use super::*;
use crate::journey::tariff_tests::{random_fares, random_legs};
use crate::model::{random_timetable, seeded};
use crate::project::NetworkEdit;

fn rewritten(project: &Project, line: &str) -> (Project, Vec<String>) {
    project.edited(&NetworkEdit::Rewrite(project.network.find_line(line).unwrap())).unwrap()
}

fn with_fares(fares: &str) -> Result<Project> {
    let folder = tempfile::tempdir().unwrap();
    let manual = include_str!("../../../../docs/network-format.md");
    let network = manual.split("```ron\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    std::fs::write(folder.path().join("own.ron"), network.replacen("lines:", &format!("{fares} lines:"), 1))
        .unwrap();
    open(folder.path().join("own.ron"))
}

#[test]
fn a_line_that_is_written_out_keeps_the_areas_of_its_platforms() {
    let feed =
        products::feed("from_area_id,fare_product_id\ninner,p1\nfar,p5").with("stop_areas.txt", "far,xb");
    let (project, dropped) = rewritten(&feed.open(), "B");
    assert_eq!(
        ["B n s", "B x s", "A x e"].map(|journey| fare(&project, journey)),
        ["1.00 EUR", "5.00 EUR", "1.00 EUR"]
    );
    assert_eq!(dropped, [""; 0]);
}

#[test]
fn a_line_that_is_written_out_keeps_the_joins_at_its_platforms() {
    let feed = products::feed("fare_product_id\np2").with(
        "fare_leg_join_rules.txt",
        "from_network_id,to_network_id,from_stop_id,to_stop_id\nmetro,metro,xa,xb",
    );
    let (one, _) = rewritten(&feed.open(), "A");
    let (both, _) = rewritten(&one, "B");
    let zip = feed.beside("new.zip");
    exported(&both, &zip).unwrap();
    for project in [one, both, open(zip).unwrap()] {
        assert_eq!(
            ["A w x, B x s", "B n x, A x e"].map(|legs| fare(&project, legs)),
            ["2.00 EUR", "4.00 EUR"]
        );
    }
}

#[test]
fn a_line_of_two_routes_says_whose_fares_it_loses() {
    let feed = |rules| {
        Feed::new()
            .with("routes.txt", "A2,A,1")
            .with("trips.txt", "A2,week,a2,1")
            .with(
                "stop_times.txt",
                "a2,23:00:00,23:00:00,e,1,,\na2,23:10:00,23:10:00,xa,2,,\na2,23:20:00,23:20:00,w,3,,",
            )
            .with("fare_attributes.txt", "fare_id,price,currency_type\nf,2,EUR\ng,3,EUR")
            .with("fare_rules.txt", rules)
    };
    assert_eq!(rewritten(&feed("fare_id,route_id\nf,A\nf,A2\ng,B").open(), "A").1, [""; 0]);
    let dropped = rewritten(&feed("fare_id,route_id\nf,A\ng,A2").open(), "A").1;
    assert_mentions(dropped.concat(), &["the fares of route A2"]);
}

#[test]
fn the_manuals_fares_hold_and_slips_in_them_are_named() {
    let manual = include_str!("../../../../docs/fares.md");
    let examples: Vec<&str> =
        manual.split("```ron\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    let prices = examples.iter().map(|fares| fare(&with_fares(fares).unwrap(), "red-0-2300 harbour zoo"));
    assert_eq!(Vec::from_iter(prices), ["3.00 EUR", "2.50 EUR (Card)"]);
    for (right, wrong, words) in [
        ("product: \"day\"", "product: \"dai\"", "\"dai\" is not among the `products`"),
        ("end: \"28:00\"", "end: \"04:00\"", "write the next morning's"),
        ("to: \"metro\"", "to: \"tram\"", "the `group` of no leg"),
    ] {
        assert_mentions(with_fares(&examples[1].replace(right, wrong)).err().unwrap(), &["fares", words]);
    }
}

#[test]
fn fares_that_a_new_feed_cannot_hold_are_said_to_be_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let unreadable = Project { feed: None, ..products::feed("fare_product_id\noff").open() };
    let in_yuan = with_fares("fares: (currency: \"yuan\", tickets: [(price: 3.0)]),").unwrap();
    for (project, words) in [(unreadable, "could not be used"), (in_yuan, "\"yuan\" is not one")] {
        let zip = folder.path().join("new.zip");
        assert_mentions(exported(&project, &zip).unwrap().remarks.concat(), &["Fares are left out", words]);
        assert!(open(zip).unwrap().network.fares.is_empty());
    }
}

#[test]
fn random_fares_outlive_a_project_file_and_a_new_feed_or_are_said_not_to() {
    let mut priced = 0;
    for seed in 0..seeded(150).cases {
        let (random, folder) = (&mut Rng::with_seed(seed.into()), tempfile::tempdir().unwrap());
        let mut timetable = random_timetable(random);
        timetable.fares = random_fares(&timetable, random);
        let project = Project { date: Some(jiff::civil::date(2026, 9, 16)), ..Project::new(timetable) };
        let [ron, zip] = ["saved.ron", "new.zip"].map(|name| folder.path().join(name));
        exported(&project, &ron).unwrap();
        assert_eq!(open(ron).unwrap().network.fares, project.network.fares, "seed {seed}");

        let remarks = exported(&project, &zip).unwrap().remarks.concat();
        let (old, new) = (&*project.network, &*open(zip).unwrap().network);
        // Which of two currencies comes first depends on how many prices are written in each.
        if remarks.to_lowercase().contains("left out") || old.fares.currencies().len() > 1 {
            continue;
        }
        let (old_tariff, new_tariff) = (Tariff::new(old), Tariff::new(new));
        for legs in (0..30).map(|_| random_legs(old, random)) {
            let same =
                legs.iter().map(|&leg| Leg { trip: new.find_trip(&old.trips[leg.trip].id).unwrap(), ..leg });
            let fares = [old_tariff.fare(old, &legs), new_tariff.fare(new, &Vec::from_iter(same))];
            let [before, after] = fares.map(|fare| fare.and_then(|fare| fare.stated()));
            assert_eq!(before, after, "seed {seed}: {legs:?} under {:?}, then {:?}", old.fares, new.fares);
            priced += usize::from(after.is_some());
        }
    }
    assert!(priced > 500, "{priced}");
}
