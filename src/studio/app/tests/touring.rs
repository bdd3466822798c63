//! The tour.

use egui::Rect;

use super::*;

const SKIP: &str = "Skip the tour";

fn sample() -> Option<Source> {
    Some(Source::Sample("four-lines".to_string()))
}

impl User {
    fn card(&self) -> Rect {
        self.0.ctx.memory(|memory| memory.area_rect(egui::Id::unique("tour"))).unwrap()
    }

    /// Checks that the card is in the window, and beside the thing but not on it.
    #[track_caller]
    fn is_pointed_at(&self, label: &str, within: f32) {
        let (card, target) = (self.card(), self.0.get_by_label(label).rect());
        assert!(self.0.ctx.content_rect().contains_rect(card), "{card:?}");
        assert!(
            !card.intersects(target) && card.expand(within).intersects(target),
            "{card:?} and {target:?}"
        );
    }

    fn is_done(&self) -> bool {
        self.0.query_by_label("Done").is_some()
    }
}

#[test]
fn each_step_points_at_its_place_and_notices_when_it_is_done() {
    for size in [vec2(1280.0, 720.0), vec2(2560.0, 1440.0)] {
        let home = tempfile::tempdir().unwrap();
        let mut user = User::launching(sample(), home.path());
        user.0.set_size(size);
        user.settle();
        assert!(
            user.sees("See who is stranded")
                && user.sees("At 23:16, someone at Station 1")
                && !user.is_done()
        );
        user.is_pointed_at("Network map", 60.0);
        user.click_at(user.station("Station 2"), PointerButton::Primary);
        assert!(user.sees("Station 2 is still in reach") && !user.is_done());
        user.click("Show me");
        assert!(user.is_done() && user.sees("Too late at 23:16"));

        user.click("Next");
        user.is_pointed_at(TRAIN, 400.0);
        let pointer = user.drag_train(4.0);
        assert!(user.sees("2 of 4") && !user.is_done());
        user.button(pointer, PointerButton::Primary, false);
        assert!(user.is_done());

        user.click("Next");
        user.settle();
        user.is_pointed_at("Run the optimiser", 20.0);
        user.click("Run the optimiser");
        user.wait_for("apply it");
        user.is_pointed_at("Apply", 20.0);
        assert!(!user.is_done());
        user.click("Apply");
        assert!(user.is_done() && user.sees("8,120"));

        user.click("Next");
        user.settle();
        user.is_pointed_at("Export", 20.0);
        assert!(!user.is_done());
        user.choose_file(FileAction::Export(Export::Gtfs), home.path().join("better.zip"));
        user.wait_for("placeholder address");
        user.click("Close");
        assert!(user.is_done() && user.sees("better.zip is written"));
        user.click("Finish");
        assert!(!user.sees("4 of 4"));
    }
}

#[test]
fn it_is_skipped_at_any_step_remembered_and_replayed_from_help() {
    let home = tempfile::tempdir().unwrap();
    assert!(!User::launching(None, home.path()).sees(SKIP), "it waits behind the start screen");
    let mut user = User::launching(sample(), home.path());
    for step in 1..=4 {
        for _ in 1..step {
            user.click("Next");
            user.settle();
        }
        assert!(user.sees(&format!("{step} of 4")));
        user.click(SKIP);
        assert!(!user.sees(SKIP) && user.plan().is_empty());
        assert!(!User::launching(sample(), home.path()).sees(SKIP));
        user.click("Help");
        user.click_first("Take the tour");
        user.settle();
    }
}

#[test]
fn it_offers_the_way_back_keeps_up_and_knows_a_discarded_plan_from_an_applied_one() {
    let home = tempfile::tempdir().unwrap();
    let mut user = User::launching(None, home.path());
    user.click("Take the tour");
    user.settle();
    user.click("Network");
    assert!(user.sees("This step is in the Map view"));
    assert!(!user.card().intersects(user.0.get_by_label("Network map").rect()));
    user.click("Go there");
    user.click("Next");
    user.key(Modifiers::COMMAND, Key::B);
    assert!(user.sees("the timeline, which is hidden"));
    user.click("Show it");
    assert!(user.sees(TRAIN) && user.sees("2 of 4"));
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("apply it");
    user.click("Discard");
    assert!(user.sees("Its plan was not applied") && !user.is_done());
    user.click("Back");
    assert!(user.sees("Drag one a few minutes"));
}

#[test]
fn it_follows_the_review_of_the_planners_own_feed() {
    let home = tempfile::tempdir().unwrap();
    let mut user = User::launching(None, home.path());
    user.drop_file(rough_feed(home.path()));
    user.wait_for("How riverton was read");
    assert!(!user.sees(SKIP));
    user.0.get_by_label("Change the date").click_accesskit();
    user.wait_for("Open this date");
    assert!(user.sees("Open this date") && !user.sees(SKIP), "it takes nobody away from a correction");
    user.click("Map");
    user.settle();
    assert!(user.sees("someone at Elm"));
    user.click("Show me");
    assert!(user.is_done() && user.sees("From Elm to"));
    user.wait_until(|user| !user.0.ctx.has_requested_repaint());
}
