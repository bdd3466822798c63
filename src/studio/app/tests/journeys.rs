//! The Journeys view.

use super::*;
use crate::model::Time;

#[test]
fn a_last_way_is_chosen_drawn_and_compared_with_the_published_timetable() {
    let mut user = User::at("shenzhen-2013");
    user.click("Journeys");
    user.click_at(user.station("Guomao"), PointerButton::Primary);
    user.wait_for("Until 23:04:45");
    assert!(user.sees("Until 22:56:45"));
    user.click_first("Show Until 23:04:45");
    assert_eq!(user.0.state().document.chosen_journey.as_ref().unwrap().departure().brief(), "23:04:45");

    user.click("Earliest arrivals");
    user.type_into("at", "23:30");
    user.wait_for("The last journey left at 23:04:45");
    user.type_into("at", "08:00");
    user.wait_for("Show 08:0");
    user.click("Diagram");
    assert_eq!(
        user.0.get_by_label("Corridor").accesskit_node().value().unwrap(),
        "The journey from Changlingpi to Guomao"
    );
    assert!(user.0.state().workspace.timeline.chosen_times().unwrap().contains(&Time::at(8, 20)));

    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    user.key(Modifiers::COMMAND, Key::Num7);
    user.click("Last way home");
    user.wait_for("Until 23:20:45");
    assert!(user.sees("Until 23:04:45"));
}

#[test]
fn the_papers_example_opens_with_its_costs_and_a_weight_flips_the_choice() {
    let mut user = User::at("railway-1");
    let before = user.project();
    user.click("Journeys");
    user.wait_for("Cost 626.2");
    assert!(user.sees("Cost 631.0") && user.sees("185.50 yuan") && user.sees("86.4"));
    user.click("Test how the choice depends on a weight");
    user.wait_for("from a weight of 1.907");
    user.click("Weights and limits");
    user.0.run_steps(10);
    user.type_into("A minute on a platform", "2");
    user.wait_for("Cost 631.6");
    user.undo_to(&before, 1);
}
