//! The Service view's ranked lists: previewed by pointing, and applied by a click.

use std::sync::atomic::AtomicBool;

use super::*;
use crate::model::Passengers;
use crate::planner::{ServiceEdit, Suggestion};
use crate::studio::document::{Preview, PreviewKind, Selection};

impl User {
    fn served(&self) -> Passengers {
        self.0.state().document.figures().served.passengers
    }

    fn worth_adding(&self) -> Vec<Suggestion> {
        self.0.state().document.resting_scenario().trains_worth_adding(&AtomicBool::new(false)).unwrap()
    }

    /// Where the list has the suggestion, once it is up to date.
    fn row_of(&mut self, suggestion: &Suggestion) -> Pos2 {
        self.wait_until(|user| user.sees("Per minute") && !user.sees("this list is from before"));
        let names = self.0.query_all_by_label(&suggestion.train).map(|node| node.rect().center());
        names.filter(|at| at.x < 500.0).min_by(|a, b| a.y.total_cmp(&b.y)).unwrap()
    }

    fn point_at(&mut self, place: Pos2) {
        self.0.hover_at(place);
        self.settle();
    }
}

const ELSEWHERE: Pos2 = Pos2::new(640.0, 710.0);

#[test]
fn pointing_at_a_train_worth_adding_previews_it_and_a_click_adds_it() {
    let mut user = User::at("four-lines");
    user.ask("station 12");
    let (before, served, best) = (user.project(), user.served(), user.worth_adding().remove(0));
    let selection = user.0.state().document.selection;
    user.click("Service");
    let row = user.row_of(&best);
    user.point_at(row);
    let document = &user.0.state().document;
    assert!(*document.plan() == best.plan && document.selection == Selection::Train(best.trip));
    assert!(best.gain > Passengers::ZERO && user.sees(&(served + best.gain).to_string()));
    assert!(user.project().is_same_work(&before) && document.history.to_undo().is_none());
    assert!(!user.sees("unsaved") && !user.sees("this list is from before"));
    user.wait_for(&format!("{} home for +", best.gain.signed()));
    user.point_at(ELSEWHERE);
    assert_eq!((user.served(), user.0.state().document.selection), (served, selection));

    user.point_at(row);
    user.button(row, PointerButton::Primary, true);
    user.0.event(Event::PointerButton {
        pos: row,
        button: PointerButton::Primary,
        pressed: false,
        modifiers: Modifiers::NONE,
    });
    user.0.run_steps(2);
    assert!(user.plan() == best.plan && user.sees("this list is from before"));
    let next = user.worth_adding().remove(0);
    let row = user.row_of(&next);
    user.point_at(row);
    assert_eq!(user.served(), served + best.gain + next.gain);
    user.undo_to(&before, 1);
}

#[test]
fn pointing_leaves_a_waiting_preview_and_a_save_alone() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    let mut plan = Plan::default();
    plan.set_shift(user.train(), Duration::minutes(2));
    user.send(Preview { kind: PreviewKind::Optimized, plan: plan.clone() });
    user.click("Service");
    let best = user.worth_adding().remove(0);
    let row = user.row_of(&best);
    user.point_at(row);
    assert_eq!(*user.0.state().document.plan(), best.plan);
    user.point_at(ELSEWHERE);
    assert!(*user.0.state().document.plan() == plan && user.sees("not yet applied"));
    user.point_at(row);
    let path = folder.path().join("night.ron");
    user.send(FileCommand::WithFile(FileAction::SaveAs, path.clone()));
    user.wait_for("Saved ");
    assert_eq!(open_project(&Source::Path(path), &OpenOptions::default()).unwrap().plan, plan);
}

#[test]
fn the_least_missed_train_is_cancelled_by_a_click() {
    let mut user = User::at("four-lines");
    user.change_service(ServiceEdit::Duplicate(user.train(), Some(Duration::minutes(10))));
    user.settle();
    let (before, served) = (user.project(), user.served());
    let first = user.0.state().document.scenario().trains_least_missed(&AtomicBool::new(false)).remove(0);
    user.click("Service");
    user.click("Least missed");
    let row = user.row_of(&first);
    user.click_at(row, PointerButton::Primary);
    user.point_at(ELSEWHERE);
    assert!(user.plan() == first.plan && user.plan().extra_running() < before.plan.extra_running());
    assert_eq!(user.served(), served + first.gain);
    user.undo_to(&before, 1);
}
