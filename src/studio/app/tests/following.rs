//! Trains that follow a drag, and the price of the plan on show.

use super::*;
use crate::model::TripId;
use crate::studio::command::{EditAction, SolveAction};
use crate::studio::document::Edit;

const EVEN: &str = r#"(version: 3,
    stations: [(id: "a"), (id: "b"), (id: "c")],
    lines: [
        (id: "red", stations: ["a", "b"], run: [1200], trips: [(departs: "22:40"), (departs: "22:50"), (departs: "23:00")]),
        (id: "blue", stations: ["b", "c"], run: [600], trips: [(departs: "23:25")]),
    ],
    demand: [("a", "b", "22:59", 100), ("a", "b", "23:12", 7)],
)"#;
const BAR: &str = "Drag red to b (23:00 from a)";

impl User {
    fn with_even_gaps() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("even.ron"), EVEN).unwrap();
        Self::opening(Source::Path(folder.path().join("even.ron")))
    }

    /// Also where it has scrolled out of sight.
    fn tick(&mut self, label: &str) {
        self.0.get_by_role_and_label(egui::Role::CheckBox, label).click_accesskit();
        self.settle();
    }

    fn minutes(&self) -> Vec<i32> {
        self.shifts().iter().map(|shift| shift.seconds() / 60).collect()
    }

    fn movable(&self) -> Vec<TripId> {
        self.project().rules.movable_trips().collect()
    }
}

#[test]
fn the_trains_ahead_follow_a_drag_there_and_back_as_one_step() {
    let mut user = User::with_even_gaps();
    let (published, bar) = (user.project(), user.0.get_by_label(BAR).rect().shrink2(vec2(4.0, 0.0)));
    let at = |minutes: f32| bar.center() + vec2(bar.width() / 20.0 * minutes, 0.0);
    user.button(at(0.0), PointerButton::Primary, true);
    for (minutes, shifts) in [(5.0, &[5][..]), (14.0, &[4, 9, 14]), (7.0, &[2, 7]), (12.0, &[2, 7, 12])] {
        user.0.hover_at(at(minutes));
        user.settle();
        assert_eq!(user.minutes(), shifts);
        assert_eq!(
            user.0.state().document.rows().len(),
            2,
            "followers get no rows, so none moves under the pointer"
        );
    }
    user.button(at(12.0), PointerButton::Primary, false);
    user.wait_for("+7 home for 1,200 minutes of delay to others, 100 by 10 or more; longest gap 15 minutes");
    assert!(
        user.sees("12 extra minutes, 21 train-minutes") && user.sees("3 trains changed, 2 of them to follow")
    );
    assert!(!user.sees("rule broken"));
    user.undo_to(&published, 1);
}

#[test]
fn a_price_that_lags_says_so() {
    let mut user = User::with_even_gaps();
    user.wait_for("0 min");
    user.send(Edit::Shift(user.movable()[0], Duration::minutes(3)));
    user.0.step();
    assert!(user.sees("its price is updating…") && !user.sees("of delay to others"));
    user.wait_for("300 minutes of delay to others");
    assert!(!user.sees("its price is updating…"));
}

#[test]
fn followers_are_those_of_the_rules_in_force_and_go_back_with_their_train() {
    let mut user = User::with_even_gaps();
    user.click(BAR);
    user.send(Edit::Shift(user.movable()[0], Duration::minutes(12)));
    user.click("Optimize");
    user.tick("Gaps may grow");
    assert_eq!(user.minutes(), [12]);
    user.tick("Gaps may grow");
    assert_eq!(user.minutes(), [2, 7, 12]);
    user.send(EditAction::PutBack);
    assert!(user.plan().is_empty());
}

#[test]
fn a_drag_takes_the_vehicles_next_trip_along_unless_it_is_locked() {
    let mut user = User::with_even_gaps();
    let ([red, blue], mut rules) = (user.movable().try_into().unwrap(), user.project().rules);
    rules.turn_rounds.push(crate::model::TurnRound { from: red, to: blue, time: None });
    rules.max_gap_increase = None;
    user.send(Edit::Rules("link", Box::new(rules)));
    for (edit, shifts) in [
        (Edit::Shift(red, Duration::minutes(6)), [6, 4]),
        (Edit::Shift(blue, Duration::minutes(1)), [3, 1]),
        (Edit::Lock(blue, true), [3, 1]),
        (Edit::Shift(red, Duration::minutes(6)), [6, 1]),
    ] {
        user.send(edit);
        user.settle();
        assert_eq!(user.minutes(), shifts);
    }
    assert!(user.sees("1 rule broken"));
}

#[test]
fn the_optimiser_weighs_delay_and_the_views_show_where_it_falls() {
    let mut user = User::with_even_gaps();
    user.send(SolveAction::Optimize);
    user.wait_for("107 passengers get home: proven optimal");
    user.wait_for("0 minutes; 0 of 100 arrive 10 minutes later or more");
    user.send(SolveAction::Discard);
    user.tick("Gaps may grow");
    user.tick("Worth in delay");
    user.send(SolveAction::Optimize);
    user.wait_for("100 passengers get home: proven the best balance; no plan gets more than 107");

    user.send(Edit::Shift(user.movable()[0], Duration::minutes(12)));
    user.click("Map");
    user.click("Map of");
    user.click("Delay, by origin");
    user.wait_for("The thickest ring is 1,200 minutes in all");
}
