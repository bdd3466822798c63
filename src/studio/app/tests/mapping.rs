//! The schematic map: laid out in the background, rearranged by hand, and kept.

use super::*;
use crate::drawing::{Basis, generated_network};
use crate::files::save_project;
use crate::model::Point;

impl User {
    fn on_a_city(folder: &Path) -> Self {
        let path = folder.join("city.ron");
        save_project(&path, &Project::new(generated_network(4).timetable().clone())).unwrap();
        let mut user = Self::opening(Source::Path(path));
        user.wait_until(|user| user.basis() == Basis::Grid);
        user
    }

    fn basis(&self) -> Basis {
        self.0.state().document.layout.basis
    }

    fn place(&self, name: &str) -> Point {
        let document = &self.0.state().document;
        document.layout.places[StationFinder::new(document.network()).find(name).unwrap()]
    }

    /// Selects it, and leaves the button down.
    fn drag_station(&mut self, name: &str, by: egui::Vec2) -> Pos2 {
        let from = self.station(name);
        self.click_at(from, PointerButton::Primary);
        self.0.run_steps(12);
        self.button(from, PointerButton::Primary, true);
        for share in [0.5, 1.0] {
            self.0.hover_at(from + by * share);
            self.settle();
        }
        from + by
    }
}

#[test]
fn a_station_is_dragged_on_the_grid_as_one_step_and_saved_there() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::on_a_city(folder.path());
    assert!(!user.0.state().document.is_unsaved() && !user.sees("Laying out the map"));
    let (before, was) = (user.project(), user.place("s1"));

    let pointer = user.drag_station("s1", vec2(47.0, -61.0));
    assert_ne!(user.place("s1"), was, "it follows the pointer");
    user.button(pointer, PointerButton::Primary, false);
    let now = user.place("s1");
    assert!(now.x > was.x && now.y > was.y && now.x.fract() == 0.0 && now.y.fract() == 0.0, "{now:?}");
    user.undo_to(&before, 1);
    assert_eq!(user.place("s1"), was);
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);

    user.key(Modifiers::COMMAND, Key::S);
    user.wait_until(|user| !user.0.state().document.is_unsaved());
    let mut reopened = User::opening(Source::Path(folder.path().join("city.ron")));
    assert_eq!((reopened.basis(), reopened.place("s1")), (Basis::Grid, now));

    reopened.click("To scale");
    assert_eq!(reopened.basis(), Basis::Own);
    reopened.ask("lay out the map afresh");
    reopened.wait_until(|user| user.basis() == Basis::Grid);
    assert_eq!(reopened.place("s1"), was);
    reopened.key(Modifiers::COMMAND, Key::Z);
    assert_eq!(reopened.place("s1"), now);
}

#[test]
fn escape_takes_back_the_drag_of_a_station() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::on_a_city(folder.path());
    let was = user.place("s1");
    let pointer = user.drag_station("s1", vec2(47.0, -61.0));
    assert_ne!(user.place("s1"), was);
    user.key(Modifiers::NONE, Key::Escape);
    user.button(pointer, PointerButton::Primary, false);
    assert!(user.place("s1") == was && !user.0.state().document.is_unsaved());
}

#[test]
fn a_drawn_network_keeps_its_drawing_until_a_layout_is_asked_for() {
    let mut user = User::at("four-lines");
    let drawn = user.place("Station 1");
    assert!(user.basis() == Basis::Own && !user.sees("Laying out the map"));
    let pointer = user.drag_station("Station 1", vec2(0.0, -60.0));
    user.button(pointer, PointerButton::Primary, false);
    assert!(user.place("Station 1").y > drawn.y);
    user.key(Modifiers::COMMAND, Key::Z);

    user.ask("lay out the map afresh");
    user.wait_until(|user| user.basis() == Basis::Grid);
    assert!(user.0.state().document.is_unsaved());
    user.ask("own drawing");
    assert_eq!((user.basis(), user.place("Station 1")), (Basis::Own, drawn));
}
