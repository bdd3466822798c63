//! The Journeys view.

use super::*;
use crate::model::Time;

#[test]
fn a_last_way_is_chosen_drawn_and_compared_with_the_published_timetable() {
    let mut planner = Planner::at("shenzhen-2013");
    planner.click("Journeys");
    planner.click_at(planner.station("Guomao"), PointerButton::Primary);
    planner.wait_for("Until 23:04:45");
    assert!(planner.sees("Until 22:56:45"));
    planner.click_first("Show Until 23:04:45");
    assert_eq!(planner.0.state().document.chosen_journey.as_ref().unwrap().departure().brief(), "23:04:45");

    planner.click("Earliest arrivals");
    planner.type_into("at", "23:30");
    planner.wait_for("The last journey left at 23:04:45");
    planner.type_into("at", "08:00");
    planner.wait_for("Show 08:0");
    planner.click("Diagram");
    assert_eq!(planner.0.get_by_label("Corridor").accesskit_node().role(), egui::Role::ComboBox);
    assert!(planner.0.state().views.timeline.chosen_times().unwrap().contains(&Time::at(8, 20)));

    planner.key(Modifiers::COMMAND, Key::R);
    planner.wait_for("not yet applied");
    planner.key(Modifiers::COMMAND, Key::Num7);
    planner.click("Last way home");
    planner.wait_for("Until 23:20:45");
    assert!(planner.sees("Until 23:04:45"));
}

#[test]
fn the_papers_example_opens_with_its_costs_and_a_weight_flips_the_choice() {
    let mut planner = Planner::at("railway-1");
    let before = planner.project();
    planner.click("Journeys");
    planner.wait_for("Cost 626.2");
    assert!(planner.sees("Cost 631.0") && planner.sees("185.50 yuan") && planner.sees("86.4"));
    planner.click("Test how the choice depends on a weight");
    planner.wait_for("from a weight of 1.907");
    planner.click("Weights and limits");
    planner.0.run_steps(10);
    planner.type_into("A minute on a platform", "2");
    planner.wait_for("Cost 631.6");
    planner.undo_to(&before, 1);
}
