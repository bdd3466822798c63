//! Connections, named plans, the palette and the things to hand out.

use super::*;

#[test]
fn fixing_the_worst_near_miss_gets_its_stranded_home() {
    let mut planner = Planner::at("four-lines");
    let published = planner.project();
    planner.wait_for("stranding");
    let texts =
        planner.0.query_all_by_label_contains("stranding").map(|node| node.accesskit_node().value().unwrap());
    let counts: Vec<i64> = texts.map(|text| text.rsplit(' ').next().unwrap().parse().unwrap()).collect();
    assert!(counts[0] > counts[counts.len() - 1] && counts.is_sorted_by(|a, b| a >= b), "{counts:?}");

    planner.click("Connections");
    let table = |planner: &Planner| {
        planner.0.query_all_by_label("Fix").filter(|fix| fix.rect().right() < 970.0).count()
    };
    let near = table(&planner);
    planner.type_into("by at most", "1:00");
    assert!((1..near).contains(&table(&planner)));
    planner.type_into("by at most", "4");
    planner.0.query_all_by_label("Fix").find(|fix| fix.rect().right() < 970.0).unwrap().click();
    planner.settle();
    assert!(planner.0.state().document.figures.gained.passengers.as_f64() >= counts[0] as f64);
    planner.undo_to(&published, 1);

    planner
        .0
        .query_all_by_label_contains("Station 2 ")
        .find(|node| node.rect().right() < 220.0)
        .unwrap()
        .click();
    planner.settle();
    assert_eq!(
        planner
            .0
            .query_all_by_label("Station 2")
            .filter(|cell| (210.0..900.0).contains(&cell.rect().left()))
            .count(),
        8
    );
}

#[test]
fn a_station_that_is_out_of_reach_says_why_and_what_is_nearest() {
    let mut planner = Planner::at("shenzhen-2013");
    planner.ask("Chiwan");
    assert!(planner.sees("Too late at 23:03") && planner.sees(" misses Line "));
    planner.click_first("Nearest that can be reached");
    assert!(planner.sees("Leave by") && !planner.sees("Too late at"));
    planner.type_into("at", "00:30");
    assert!(planner.sees("The last Line 5 train for") && planner.sees(" ago"));
}

#[test]
fn all_pairs_are_searched_sorted_and_followed() {
    let mut planner = Planner::at("four-lines");
    ["Access", "Table", "All pairs"].into_iter().for_each(|label| planner.click(label));
    planner.wait_for("132 pairs");
    planner.type_into("Search origins", "station 2");
    planner.wait_for("11 pairs");
    planner.type_into("Search destinations", "station 4");
    planner.wait_for("1 pair");
    let row = planner.0.get_by_label("Station 4").rect().center();
    planner.click_at(row, PointerButton::Primary);
    assert!(planner.sees("Last journey: Station 2 to Station 4"));
}

#[test]
fn two_named_plans_are_compared_saved_and_undone() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    let published = planner.project();
    planner.drop_train(2.0);
    planner.click("Plans");
    planner.click("Copy");
    planner.drop_train(2.0);
    planner.click("Rename");
    planner.type_line("tonight");
    assert!(planner.sees("The name \"Tonight\" is taken"));
    planner.type_line(", later");
    planner.click("Compared with");
    planner
        .0
        .query_all_by_label("Tonight")
        .max_by(|a, b| a.rect().left().total_cmp(&b.rect().left()))
        .unwrap()
        .click();
    planner.settle();
    assert!(planner.sees("tonight, later against Tonight") && planner.sees("+4:00") && planner.sees("+2:00"));
    let document = &planner.0.state().document;
    assert_eq!(
        document.baseline_score.passengers,
        document.snapshot().question().served(&document.project.other_plans["Tonight"])
    );
    assert_ne!(document.baseline_score, document.published);
    ["On the map", "Closing curve"].into_iter().for_each(|part| planner.click(part));

    planner.ask("work on tonight");
    assert!(planner.sees("Tonight against tonight, later"));
    assert_eq!(planner.shifts(), [Duration::minutes(2)]);
    planner.choose_file(Action::SaveAs, folder.path().join("plans.ron"));
    planner.wait_for("Saved ");
    planner.click("Delete");
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);
    planner.undo_to(&published, 6);

    planner.click("File");
    planner.click_first("Open recent");
    planner.click("plans.ron");
    planner.click("Don't save");
    planner.wait_for("Opened ");
    assert_eq!(
        planner.project().plans().iter().map(|plan| (plan.0, plan.1.len())).collect::<Vec<_>>(),
        [("Tonight", 1), ("tonight, later", 1)]
    );
}

#[test]
fn a_long_plan_name_wraps_within_the_list() {
    let mut planner = Planner::at("four-lines");
    planner.click("Plans");
    let in_list = |planner: &Planner, name| {
        let rects = planner.0.query_all_by_label(name).map(|node| node.rect());
        rects.min_by(|a, b| a.left().total_cmp(&b.left())).unwrap()
    };
    let one_line = in_list(&planner, "Tonight").height();
    let name = "Friday nights while the airport line is closed for works";
    planner.click("Rename");
    planner.type_line(name);
    let wrapped = in_list(&planner, name);
    assert!(wrapped.height() > 1.5 * one_line && wrapped.right() <= 250.0, "{wrapped:?}");
}

#[test]
fn a_preview_is_kept_as_a_plan_of_its_own() {
    let mut planner = Planner::at("four-lines");
    planner.key(Modifiers::COMMAND, Key::R);
    planner.wait_for("not yet applied");
    planner.click("Keep as a new plan");
    assert!(
        planner.project().other_plans["Tonight"].is_empty()
            && planner.plan().len() == 5
            && !planner.sees("not yet applied")
    );
}

#[test]
fn the_palette_runs_commands_and_help_lists_their_keys() {
    let mut planner = Planner::at("four-lines");
    let theme = planner.0.ctx.theme();
    planner.ask("light dark");
    assert_ne!(planner.0.ctx.theme(), theme);
    planner.ask("hide timeline");
    assert!(!planner.sees(TRAIN));
    planner.key(Modifiers::NONE, Key::F1);
    assert!(planner.sees("Ctrl+K") && planner.sees("Find a command or station"));
}

#[test]
fn every_export_writes_its_file() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    planner.drop_train(4.0);
    planner.ask("find trade-off");
    planner.wait_for("Click a point");
    planner.ask("station 12");
    for (number, action) in Action::all().enumerate() {
        let Action::Export(export) = action else { continue };
        for extension in
            export.details().2.iter().filter(|&&extension| extension != "png" || export == Export::Closing)
        {
            let path = folder.path().join(format!("{number}.{extension}"));
            planner.choose_file(action, path.clone());
            planner.wait_for(&format!("Exported {}", path.display()));
            planner.0.state_mut().dialog = None;
            let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
            let posters = match export {
                Export::Posters => 12,
                Export::Poster => 1,
                _ => 0,
            };
            assert!(text.len() > 40 && text.matches("Last trains from").count() == posters, "{export:?}");
        }
    }
}

#[test]
fn names_that_the_system_cannot_show_get_a_note() {
    assert!(!Planner::at("four-lines").sees("no font"));
    let mut planner = Planner::at("shenzhen-2013");
    assert!(planner.sees("install Noto Sans CJK"));
    planner.click("Dismiss");
    assert!(!planner.sees("no font"));
}
