//! Figures that say what they count, empty panels that lead on, and windows of any size.

use super::*;

impl User {
    /// Rests the pointer until a tooltip shows.
    fn rest_at(&mut self, pos: Pos2) {
        self.0.hover_at(pos);
        self.0.run_steps(20);
    }

    #[track_caller]
    fn is_told(&mut self, label: &str, meaning: &str) {
        assert!(!self.sees(meaning), "it shows without the pointer");
        self.rest_at(self.0.get_by_label(label).rect().center());
        assert!(self.sees(meaning), "{label}");
        self.rest_at(Pos2::ZERO);
    }

    fn resize(&mut self, width: f32, height: f32) {
        self.0.set_size(vec2(width, height));
        self.settle();
    }
}

#[test]
fn figures_columns_and_axes_say_what_they_count() {
    let mut user = User::at("four-lines");
    user.is_told("6,800", "no later than the last journey");
    user.is_told("longest gap", "between two successive trains");
    user.click("Connections");
    user.is_told("Slack", "to spare after the walk");
    user.click("Access");
    user.is_told("Axis of pairs of stations", "Demand plays no part");
    user.is_told("Axis of departure time", "half past midnight");
    user.click("Heat map");
    user.is_told("Legend of the heat map", "beyond either end of the scale");
    user.click("Table");
    user.is_told("Change", "How much later one can leave");
    user.click("Risk");
    user.wait_for("On a bad night");
    user.is_told("On a bad night", "one simulated night in 20");
}

#[test]
fn the_timeline_names_its_rows_and_marks_under_the_pointer() {
    let mut user = User::at("four-lines");
    user.is_told(TRAIN, "its dots are interchanges");
    user.drop_train(4.0);
    let bar = user.0.get_by_label(TRAIN).rect();
    user.rest_at(bar.left_center() - vec2(12.0, 0.0));
    assert!(user.sees("The pale bar is the train as published"));
    user.rest_at(Pos2::ZERO);
    let named = |user: &User| user.0.query_all_by_label("Line 1 to Station 4").count();
    let before = named(&user);
    user.rest_at(Pos2::new(60.0, bar.center().y));
    assert_eq!(named(&user), before + 1);
}

#[test]
fn a_duration_is_typed_in_either_spelling_and_shown_with_its_units() {
    let mut user = User::at("four-lines");
    user.click(TRAIN);
    for (typed, seconds, shown) in [("1:30", 90, "+1 min 30 s"), ("2 min 30 s", 150, "+2 min 30 s")] {
        user.type_into("Shift", typed);
        assert_eq!(user.shifts().into_iter().max(), Some(Duration::from_seconds(seconds)));
        user.rest_at(user.0.get_by_label(TRAIN).rect().center());
        assert!(user.sees(shown));
    }
}

#[test]
fn a_name_that_is_cut_short_shows_whole_under_the_pointer() {
    let mut user = User::at("shenzhen-2013");
    user.click_first("Drag Line 1 to Luohu");
    for _ in 0..6 {
        user.key(Modifiers::NONE, Key::ArrowDown);
    }
    assert!(user.sees("Line 4 to Futian Checkpoint"));
    let whole = |user: &User| user.0.query_all_by_label("Futian Checkpoint").count();
    let before = whole(&user);
    user.rest_at(user.0.get_by_label("Last station").rect().center());
    assert_eq!(whole(&user), before + 1);
}

#[test]
fn an_empty_list_offers_the_next_step() {
    let mut user = User::at("four-lines");
    user.click("Connections");
    user.type_into("by at most", "0");
    assert!(user.sees("No connection is missed by so little") && !user.sees("Slack"));
    user.click("Show all that are missed");
    assert!(user.sees("Slack"));
    user.click("Plans");
    user.click("Find a better plan");
    user.wait_for("not yet applied");
}

#[test]
fn the_map_has_the_room_in_a_small_window_and_joins_the_tables_in_a_large_one() {
    let mut user = User::at("shenzhen-2013");
    user.resize(2560.0, 1440.0);
    user.click("Connections");
    assert!(user.sees("Network map") && user.sees("Slack"));
    user.resize(1280.0, 720.0);
    assert!(!user.sees("Network map") && user.sees("Slack"));
    user.click("Map");
    let map = user.0.get_by_label("Network map").rect();
    assert!(map.width() > 1280.0 * 0.75 && map.height() > 720.0 * 0.55, "{map}");
}
