//! From opening to exporting: dragging, solving and saving.

use super::*;
use crate::files::open_project;

#[test]
fn open_drag_optimise_apply_export_and_open_again() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    assert!(planner.sees("6,800") && planner.sees("of 8,390 passengers get home"));
    planner.drop_train(4.0);
    let dragged = planner.plan();

    planner.click("Optimize");
    planner.click("Run the optimiser");
    planner.wait_for("The optimiser's plan, not yet applied");
    assert!(planner.sees("8,120 passengers get home: proven optimal") && planner.sees("+1,320"));
    assert_eq!(planner.plan(), dragged);
    planner.click("Apply");
    assert!(planner.sees("14 extra minutes, 5 trains changed") && !planner.sees("not yet applied"));

    planner.choose_file(Action::Export(Export::Gtfs), folder.path().join("planned.zip"));
    planner.wait_for("placeholder address");
    planner.click("Close");
    planner.drop_file(folder.path().join("planned.zip"));
    planner.click("Don't save");
    planner.wait_for("Opened ");
    let sample = open_project(&Source::Sample("four-lines".to_string()), &OpenOptions::default()).unwrap();
    let mut rows = "origin,destination,time,passengers\n".to_string();
    let id = |station| &sample.network.stations[station].id;
    sample.demand.for_each_row(&sample.network, |row| {
        rows += &format!("{},{},{},{}\n", id(row.origin), id(row.destination), row.time, row.passengers)
    });
    std::fs::write(folder.path().join("demand.csv"), rows).unwrap();
    planner.drop_file(folder.path().join("demand.csv"));
    planner.wait_for("Of 43 rows, 43 were used");
    planner.click("Use this demand");
    assert!(planner.sees("8,120") && planner.sees("The timetable as published"));
}

#[test]
fn figures_follow_a_drag_and_one_undo_takes_it_back() {
    let mut planner = Planner::at("four-lines");
    let pointer = planner.drag_train(4.0);
    assert!(planner.sees("4 extra minutes, 1 train changed"), "while the button is still down");
    planner.button(pointer, PointerButton::Primary, false);
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);
    planner.key(Modifiers::COMMAND, Key::Z);
    assert!(planner.plan().is_empty() && planner.sees("6,800") && !planner.sees("unsaved"));
    planner.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);
}

#[test]
fn a_drag_shows_the_rules_that_it_breaks_and_escape_cancels_it() {
    let mut planner = Planner::at("four-lines");
    let pointer = planner.drag_train(-4.0);
    assert!(
        planner.sees("2 rules broken")
            && planner.sees("but its window is 0:00 to +4:00")
            && planner.sees("must stay 2:00 ahead of")
    );
    planner.key(Modifiers::NONE, Key::Escape);
    planner.button(pointer, PointerButton::Primary, false);
    assert!(planner.plan().is_empty() && !planner.sees("rules broken"));
}

#[test]
fn keys_select_nudge_lock_and_put_back() {
    let mut planner = Planner::at("four-lines");
    [Key::ArrowDown, Key::ArrowRight, Key::ArrowRight, Key::ArrowLeft]
        .into_iter()
        .for_each(|key| planner.key(Modifiers::NONE, key));
    assert_eq!(planner.shifts(), [Duration::minutes(2)]);
    [Key::L, Key::ArrowRight, Key::Backspace].into_iter().for_each(|key| planner.key(Modifiers::NONE, key));
    planner.drop_train(4.0);
    assert_eq!(planner.shifts(), [Duration::minutes(2)], "a locked train stays");
    [Key::L, Key::Backspace].into_iter().for_each(|key| planner.key(Modifiers::NONE, key));
    assert!(planner.plan().is_empty());
}

#[test]
fn the_diagram_shifts_a_train_and_holds_it_at_a_stop() {
    let mut planner = Planner::at("four-lines");
    planner.click("Diagram");
    planner.key(Modifiers::NONE, Key::ArrowDown);
    planner.wait_for("Gain curve, best: +");
    // The train leaves these two stops seven minutes apart.
    let [second, third] =
        ["Hold at Station 2", "Hold at Station 3"].map(|stop| planner.0.get_by_label(stop).rect().center());
    let minute = vec2((third.x - second.x) / 7.0, 0.0);
    let mut drag = |from: Pos2, minutes: f32| {
        planner.button(from, PointerButton::Primary, true);
        planner.0.hover_at(from + minute * minutes);
        planner.settle();
        planner.button(from + minute * minutes, PointerButton::Primary, false);
    };
    drag(third, 2.0);
    drag(second.lerp(third, 0.4), 4.0);
    let (plan, network) = (planner.plan(), planner.0.state().document.network());
    assert_eq!(
        plan.iter().map(|(trip, retiming)| retiming.describe(network, trip)).collect::<Vec<_>>(),
        ["+4:00, held 2:00 at Station 3"]
    );
    (0..2).for_each(|_| planner.key(Modifiers::COMMAND, Key::Z));
    assert!(planner.plan().is_empty());
}

#[test]
fn keys_typed_within_one_frame_keep_their_order() {
    let mut planner = Planner::at("four-lines");
    let press = |key| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    planner.0.input_mut().events.extend([Key::ArrowDown, Key::ArrowDown, Key::ArrowRight].map(press));
    planner.settle();
    assert!(planner.sees("23:23 Station 4 to 23:43 Station 1"));
}

#[test]
fn the_access_view_sets_the_clock_picks_a_pair_and_sorts() {
    let mut planner = Planner::at("four-lines");
    planner.click("Access");
    let curve = planner.0.get_by_label("Pairs still connected").rect();
    planner.click_at(
        curve.right_bottom() - vec2(curve.width() * 0.03, curve.height() * 0.4),
        PointerButton::Primary,
    );
    assert!(
        planner.0.state().document.reach.iter().filter(|reach| reach.is_open).count() == 1,
        "all has closed"
    );

    planner.click("Heat map");
    let cells = planner.0.get_by_label("Latest departures of all pairs").rect();
    planner.click_at(cells.lerp_inside([3.5 / 12.0, 1.5 / 12.0]), PointerButton::Primary);
    assert!(planner.sees("Last journey: Station 2 to Station 4") && planner.sees("It left at 23:28"));

    planner.click("Table");
    planner.click("Search the table");
    planner.0.get_by_label("Search the table").type_text("station 1");
    planner.settle();
    let is_above = |planner: &Planner| {
        planner.0.get_by_label("Station 1").rect().top() < planner.0.get_by_label("Station 12").rect().top()
    };
    assert!(is_above(&planner) && planner.0.query_by_label("Station 5").is_none());
    planner.click("Origin ↑");
    assert!(!is_above(&planner));
}

#[test]
fn the_clock_plays_until_the_last_train_has_finished() {
    let mut planner = Planner::at("four-lines");
    planner.click("Play");
    assert!(planner.sees("Pause"));
    planner.wait_for("Play");
    assert_eq!(planner.0.state().document.anchor.clock.brief(), "23:41");
}

#[test]
fn a_previewed_plan_is_never_lost_unasked() {
    let mut planner = Planner::at("four-lines");
    planner.key(Modifiers::COMMAND, Key::R);
    planner.wait_for("not yet applied");
    planner.key(Modifiers::COMMAND, Key::Q);
    assert!(planner.sees("Save your work first?"));
    planner.click("Cancel");

    planner.click("Lose no journey served today");
    planner.key(Modifiers::COMMAND, Key::Z);
    assert!(planner.sees("not yet applied") && !planner.0.state().document.rules().lose_no_journey);
    planner.key(Modifiers::COMMAND, Key::Z);
    assert!(planner.sees("The timetable as published"));
    planner.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert!(planner.sees("+1,320"));
}

#[test]
fn a_conflict_is_shown_until_the_rules_change() {
    let mut planner = Planner::at("four-lines");
    planner.drop_train(4.0);
    planner.key(Modifiers::NONE, Key::L);
    planner.0.state_mut().document.project.rules.budget = Some(Duration::minutes(2));
    planner.key(Modifiers::COMMAND, Key::R);
    planner.wait_for("need at least 4 extra minutes");
    planner.0.get_by_role_and_label(egui::Role::CheckBox, "Budget").click();
    planner.settle();
    assert!(!planner.sees("cannot all hold"));
}

#[test]
fn fix_makes_a_near_miss_or_says_why_not() {
    let mut planner = Planner::at("four-lines");
    let fix_first = |planner: &mut Planner| {
        planner.0.query_all_by_label("Fix").next().unwrap().click();
        planner.settle();
    };
    planner.wait_for("stranding");
    fix_first(&mut planner);
    assert!(planner.sees(" extra minutes, 1 train changed") && planner.sees("Connections made by the plan"));
    planner.key(Modifiers::COMMAND, Key::Z);
    planner.0.state_mut().document.project.rules.budget = Some(Duration::ZERO);
    planner.settle();
    fix_first(&mut planner);
    assert!(planner.plan().is_empty() && planner.sees("the budget is 0 extra minutes"));
}

#[test]
fn the_map_looks_from_and_to_a_station() {
    let mut planner = Planner::at("four-lines");
    planner.click_at(planner.station("Station 4"), PointerButton::Primary);
    assert!(planner.sees("Last journey: Station 1 to Station 4") && planner.sees("Leave by 23:21"));
    planner.click_at(planner.station("Station 12"), PointerButton::Secondary);
    planner.click("To");
    planner.click_at(planner.station("Station 11"), PointerButton::Primary);
    assert!(
        planner.sees("Last journey: Station 11 to Station 12")
            && planner.sees("Leave by 23:19")
            && planner.sees("stations can get there")
    );
    let ruler = planner.0.get_by_label("Clock").rect();
    planner.click_at(ruler.right_center() - vec2(2.0, 0.0), PointerButton::Primary);
    assert!(planner.sees("0 of 11 stations") && planner.sees("It left at 23:19"));
}

#[test]
fn stop_keeps_the_best_plan_and_discard_drops_it() {
    let mut planner = Planner::at("shenzhen-2013");
    // Many holds under a budget keep the solver busy for far longer than the test lasts.
    let studio = planner.0.state_mut();
    (studio.document.project.rules.max_hold, studio.document.project.rules.budget) =
        (Duration::minutes(8), Some(Duration::minutes(45)));
    studio.solver.settings.time_limit = Some(WallTime::from_secs(3600));
    planner.key(Modifiers::COMMAND, Key::R);
    while planner.0.state().solver.progress.len() < 2 {
        planner.0.step();
    }
    planner.click("Stop");
    planner.wait_for("not yet applied");
    assert!(planner.sees("no plan gets more than"));
    planner.click("Discard");
    assert!(planner.plan().is_empty() && planner.sees("The timetable as published"));
}

#[test]
fn a_move_is_locked_from_the_explanation_and_the_rest_solved_again() {
    let mut planner = Planner::at("four-lines");
    // Beyond its window, where the solver would never leave it unless it were locked.
    planner.drop_train(6.0);
    planner.click("Optimize");
    planner.click("Explanation");
    planner.wait_for("Lock Line 1");
    planner.click("Lock Line 1 to Station 4 (23:21 from Station 1)");
    planner.click("Run the optimiser");
    planner.wait_for("not yet applied");
    planner.click("Apply");
    assert!(planner.sees("proven optimal") && planner.shifts().len() > 1);
    assert_eq!(planner.shifts()[0], Duration::minutes(6));
}

#[test]
fn a_point_of_the_trade_off_previews_its_plan() {
    let mut planner = Planner::at("four-lines");
    planner.click("Optimize");
    planner.click("Trade-off");
    planner.click("Find the trade-off curve");
    planner.wait_for("Click a point");
    // The dearest even shift is the point furthest right, near the top.
    let chart = planner.0.get_by_label("Trade-off curve").rect();
    for down in (0..chart.height() as i32 / 2).step_by(20) {
        planner
            .click_at(chart.right_top() + vec2(-chart.width() * 0.045, down as f32), PointerButton::Primary);
    }
    assert!(planner.sees("The plan for 32 minutes, not yet applied") && planner.plan().is_empty());
}

#[test]
fn saved_work_comes_back_and_a_bad_file_changes_nothing() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    planner.drop_train(2.0);
    assert!(planner.sees("unsaved"));
    planner.choose_file(Action::SaveAs, folder.path().join("night.ron"));
    planner.wait_for("Saved ");
    assert!(!planner.sees("unsaved"));
    std::fs::write(folder.path().join("broken.zip"), "no zip").unwrap();
    planner.drop_file(folder.path().join("broken.zip"));
    planner.wait_for("broken.zip: this is not a GTFS zip");
    planner.click("Close");

    planner.drop_train(2.0);
    planner.drop_file(folder.path().join("night.ron"));
    planner.click("Save");
    planner.wait_for("Opened ");
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);
}

#[test]
fn an_idle_window_does_not_repaint() {
    let mut planner = Planner::at("four-lines");
    planner.wait_for("stranding");
    planner.0.run();
    assert!(!planner.0.ctx.has_requested_repaint());
}
