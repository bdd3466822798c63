//! Connections, named plans, the palette and the things to hand out.

use super::*;
use crate::studio::command::FileAction;

#[test]
fn fixing_the_worst_near_miss_gets_its_stranded_home() {
    let mut user = User::at("four-lines");
    let published = user.project();
    user.wait_for("stranding");
    let texts =
        user.0.query_all_by_label_contains("stranding").map(|node| node.accesskit_node().value().unwrap());
    let counts: Vec<i64> = texts.map(|text| text.rsplit(' ').next().unwrap().parse().unwrap()).collect();
    assert!(counts[0] > counts[counts.len() - 1] && counts.is_sorted_by(|a, b| a >= b), "{counts:?}");

    user.click("Connections");
    let table =
        |user: &User| user.0.query_all_by_label("Fix").filter(|fix| fix.rect().right() < 970.0).count();
    let near = table(&user);
    user.type_into("by at most", "1:00");
    assert!((1..near).contains(&table(&user)));
    user.type_into("by at most", "4");
    user.wait_for_fixes();
    user.0.query_all_by_label("Fix").find(|fix| fix.rect().right() < 970.0).unwrap().click();
    user.settle();
    assert!(user.0.state().document.figures().gained.passengers.as_f64() >= counts[0] as f64);
    user.undo_to(&published, 1);

    user.0
        .query_all_by_label_contains("Station 2 ")
        .find(|node| node.rect().right() < 220.0)
        .unwrap()
        .click();
    user.settle();
    assert_eq!(
        user.0
            .query_all_by_label("Station 2")
            .filter(|cell| (210.0..900.0).contains(&cell.rect().left()))
            .count(),
        8
    );
}

#[test]
fn a_station_that_is_out_of_reach_says_why_and_what_is_nearest() {
    let mut user = User::at("shenzhen-2013");
    user.ask("Chiwan");
    assert!(user.sees("Too late at 23:03") && user.sees(" misses Line "));
    user.click_first("Nearest that can be reached");
    assert!(user.sees("Leave by") && !user.sees("Too late at"));
    user.type_into("at", "00:30");
    assert!(user.sees("The last Line 5 train for") && user.sees(" ago"));
}

#[test]
fn all_pairs_are_searched_sorted_and_followed() {
    let mut user = User::at("four-lines");
    for label in ["Access", "Table", "All pairs"] {
        user.click(label);
    }
    user.wait_for("132 pairs");
    user.type_into("Search origins", "station 2");
    user.wait_for("11 pairs");
    user.type_into("Search destinations", "station 4");
    // The count before, "11 pairs", has these words in it too.
    user.wait_until(|user| user.0.query_by_label("1 pair").is_some());
    let row = user.0.get_by_label("Station 4").rect().center();
    user.click_at(row, PointerButton::Primary);
    assert!(user.sees("Last journey: Station 2 to Station 4"));
}

#[test]
fn two_named_plans_are_compared_saved_and_undone() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    let published = user.project();
    user.drop_train(2.0);
    user.click("Plans");
    user.click("Copy");
    user.drop_train(2.0);
    user.click("Rename");
    user.type_line("tonight");
    assert!(user.sees("The name \"Tonight\" is taken"));
    user.type_line(", later");
    user.click("Compared with");
    user.0
        .query_all_by_label("Tonight")
        .max_by(|a, b| a.rect().left().total_cmp(&b.rect().left()))
        .unwrap()
        .click();
    user.settle();
    assert!(user.sees("tonight, later against Tonight") && user.sees("+4 min") && user.sees("+2 min"));
    let document = &user.0.state().document;
    assert_eq!(
        document.assessment.baseline_score.passengers,
        document.scenario().served(&document.project.other_plans["Tonight"])
    );
    assert_ne!(document.assessment.baseline_score, document.assessment.published_score);
    for part in ["On the map", "Closing curve"] {
        user.click(part);
    }

    user.ask("work on tonight");
    assert!(user.sees("Tonight against tonight, later"));
    assert_eq!(user.shifts(), [Duration::minutes(2)]);
    user.choose_file(FileAction::SaveAs, folder.path().join("plans.ron"));
    user.wait_for("Saved ");
    user.click("Delete");
    assert_eq!(user.shifts(), [Duration::minutes(4)]);
    user.undo_to(&published, 6);

    user.click("File");
    user.click_first("Open recent");
    user.click("plans.ron");
    user.click("Don't save");
    user.wait_for("Opened ");
    assert_eq!(
        user.project().plans().iter().map(|plan| (plan.0, plan.1.len())).collect::<Vec<_>>(),
        [("Tonight", 1), ("tonight, later", 1)]
    );
}

#[test]
fn a_long_plan_name_wraps_within_the_list() {
    let mut user = User::at("four-lines");
    user.click("Plans");
    let in_list = |user: &User, name| {
        let rects = user.0.query_all_by_label(name).map(|node| node.rect());
        rects.min_by(|a, b| a.left().total_cmp(&b.left())).unwrap()
    };
    let one_line = in_list(&user, "Tonight").height();
    let name = "Friday nights while the airport line is closed for works";
    user.click("Rename");
    user.type_line(name);
    let wrapped = in_list(&user, name);
    assert!(wrapped.height() > 1.5 * one_line && wrapped.right() <= 250.0, "{wrapped:?}");
}

#[test]
fn a_preview_is_kept_as_a_plan_of_its_own() {
    let mut user = User::at("four-lines");
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    user.click("Keep as a new plan");
    assert!(
        user.project().other_plans["Tonight"].is_empty()
            && user.plan().len() == 5
            && !user.sees("not yet applied")
    );
}

#[test]
fn the_palette_runs_commands_and_help_lists_their_keys() {
    let mut user = User::at("four-lines");
    let theme = user.0.ctx.theme();
    user.ask("light dark");
    assert_ne!(user.0.ctx.theme(), theme);
    user.ask("hide timeline");
    assert!(!user.sees(TRAIN));
    user.key(Modifiers::NONE, Key::F1);
    assert!(user.sees("Ctrl+K") && user.sees("Find a command or station"));
}

#[test]
fn every_export_writes_its_file() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    user.drop_train(4.0);
    user.ask("find trade-off");
    user.wait_for("Click a point");
    user.ask("station 12");
    let actions: Vec<_> = user.0.state().menu_layout.actions().collect();
    for (number, action) in actions.into_iter().enumerate() {
        let Action::File(action @ FileAction::Export(export)) = action else { continue };
        for extension in export
            .details()
            .extensions
            .iter()
            .filter(|&&extension| extension != "png" || export == Export::Closing)
        {
            let path = folder.path().join(format!("{number}.{extension}"));
            user.choose_file(action, path.clone());
            user.wait_for(&format!("Exported {}", path.display()));
            user.0.state_mut().dialog = None;
            let text = match *extension {
                "pdf" => crate::files::pdf_pages(&path).concat(),
                _ => String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned(),
            };
            let posters = match export {
                Export::Posters(_) => 12,
                Export::Poster(_) => 1,
                _ => 0,
            };
            assert!(text.len() > 40 && text.matches("Last trains from").count() == posters, "{export:?}");
        }
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 24);
}

#[test]
fn names_that_the_system_cannot_show_get_a_note() {
    assert!(!User::at("four-lines").sees("no font"));
    let mut user = User::at("shenzhen-2013");
    assert!(user.sees("install Noto Sans CJK"));
    user.click("Dismiss");
    assert!(!user.sees("no font"));
}
