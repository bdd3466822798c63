//! Drags that cross midnight, meet a zoom or a pan, or leave the view, on the timeline and the diagram.

use super::*;
use crate::studio::command::FileAction;

const NIGHT: &str = r#"(version: 1,
    stations: [(id: "a"), (id: "b"), (id: "c"), (id: "d"), (id: "e")],
    lines: [
        (id: "red", stations: ["a", "b", "c", "d"], run: [300, 600, 300], trips: [(departs: "23:50")]),
        (id: "blue", stations: ["e", "b", "c"], run: [300, 900], trips: [(departs: "23:00")]),
    ],
    rules: (window: (earliest: -3600, latest: 3600, step: 60)))"#;
const BAR: &str = "Drag red to d (23:50 from a)";

struct Night {
    user: User,
    published: Project,
    pointer: Pos2,
}

impl Night {
    /// Holds the red train, by its bar or by its line on the diagram.
    fn holding(on_diagram: bool) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("night.ron"), NIGHT).unwrap();
        let mut user = User::opening(Source::Path(folder.path().join("night.ron")));
        user.click("Diagram");
        user.click(BAR);
        let mut pointer = user.0.get_by_label(BAR).rect().center();
        if on_diagram {
            let [b, c] = ["Hold at b", "Hold at c"].map(|stop| user.0.get_by_label(stop).rect().center());
            pointer = b.lerp(c, 0.5);
        }
        user.button(pointer, PointerButton::Primary, true);
        Self { published: user.project(), user, pointer }
    }

    /// The bar is 20 minutes long.
    fn minute(&self) -> f32 {
        (self.user.0.get_by_label(BAR).rect().width() - 8.0) / 20.0
    }

    fn move_by(&mut self, minutes: f32) {
        self.pointer.x += self.minute() * minutes;
        self.user.0.hover_at(self.pointer);
        self.user.settle();
    }

    /// The middle of the train was picked up, and must stay under the pointer to within a step.
    fn assert_in_hand(&self) {
        let away = self.user.0.get_by_label(BAR).rect().center().x - self.pointer.x;
        assert!(away.abs() <= self.minute() * 0.6, "{away} pixels away");
    }

    fn let_go_and_undo(mut self) {
        self.user.button(self.pointer, PointerButton::Primary, false);
        self.user.undo_to(&self.published, 1);
    }
}

#[test]
fn a_drag_crosses_midnight_both_ways() {
    for mut night in [false, true].map(Night::holding) {
        night.move_by(15.0);
        assert!(night.user.sees("24:05 a to 24:25 d"));
        night.move_by(-30.0);
        assert!(night.user.sees("23:35 a to 23:55 d"));
        night.let_go_and_undo();
    }
}

#[test]
fn zooming_leaves_the_train_where_it_is_and_panning_takes_it_along() {
    for mut night in [false, true].map(Night::holding) {
        night.move_by(6.0);
        let minute = night.minute();
        night.user.0.event(Event::Zoom(2.0));
        night.user.settle();
        assert!(night.minute() > minute * 1.9);
        assert_eq!(night.user.shifts(), [Duration::minutes(6)]);
        night.move_by(3.0);
        assert_eq!(night.user.shifts(), [Duration::minutes(9)]);

        let (unit, delta) = (egui::MouseWheelUnit::Point, vec2(-night.minute() * 5.0, 0.0));
        night.user.0.event(Event::MouseWheel {
            unit,
            delta,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        });
        night.user.0.run_steps(20);
        assert_eq!(night.user.shifts(), [Duration::minutes(14)]);
        night.assert_in_hand();
        night.let_go_and_undo();
    }
}

#[test]
fn the_edge_scrolls_the_view_and_escape_cancels() {
    for mut night in [false, true].map(Night::holding) {
        night.move_by(5.0);
        let edge = night.user.0.get_by_label("Clock").rect().right();
        night.user.0.hover_at(Pos2::new(edge + 60.0, night.pointer.y));
        night.user.settle();
        let at_first = night.user.shifts()[0];
        night.user.0.run_steps(10);
        assert!(night.user.shifts()[0] > at_first);
        night.move_by(0.0);
        night.assert_in_hand();
        night.user.key(Modifiers::NONE, Key::Escape);
        night.move_by(4.0);
        night.user.button(night.pointer, PointerButton::Primary, false);
        assert!(night.user.project().is_same_work(&night.published));
        assert_eq!(night.user.0.state().document.history.steps(), 0);
    }
}

#[test]
fn a_corridor_is_picked_across_lines() {
    let mut user = User::at("four-lines");
    user.click("Diagram");
    user.click("Corridor");
    user.click("Through stations of your choice");
    for (button, station) in [("Start at", "Station 1"), ("Go on to", "Station 12")] {
        user.click_first(button);
        user.type_line(station);
    }
    let folder = tempfile::tempdir().unwrap();
    user.choose_file(FileAction::Export(Export::Diagram), folder.path().join("corridor.svg"));
    user.wait_for("Exported ");
    let picture = std::fs::read_to_string(folder.path().join("corridor.svg")).unwrap();
    assert!(
        picture.contains("<title>Station 1 – Station 12</title>") && picture.contains(">Station 2</text>")
    );
    assert!(!picture.contains(">Station 4</text>"));
}

#[test]
fn a_bar_of_the_gain_curve_shifts_the_train() {
    let mut user = User::at("four-lines");
    let published = user.project();
    user.click(TRAIN);
    user.wait_for("Gain curve, best: +");
    let chart = user.0.get_by_label_contains("Gain curve").rect();
    user.click_at(chart.lerp_inside([0.5, 0.4]), PointerButton::Primary);
    assert_eq!(user.shifts(), [Duration::minutes(2)]);
    user.undo_to(&published, 1);
}
