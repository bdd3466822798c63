//! A locked group never moves.

use super::*;
use crate::model::{Id, TripId, time};
use crate::project::{Clock, NetworkEdit, WrittenTrip};
use crate::studio::command::{EditAction, SolveAction};
use crate::studio::document::{Edit, Selection};

impl User {
    /// With one train two minutes later and locked.
    fn locking() -> (Self, TripId) {
        let mut user = Self::at("four-lines");
        user.drop_train(2.0);
        user.key(Modifiers::NONE, Key::L);
        let trip = user.0.state().document.selected_train().unwrap();
        (user, trip)
    }

    fn optimal_plan(&mut self) -> Plan {
        self.key(Modifiers::COMMAND, Key::R);
        self.wait_for("not yet applied");
        self.0.state().document.plan().clone()
    }
}

#[test]
fn no_edit_moves_a_locked_train_or_takes_its_lock() {
    let (mut user, locked) = User::locking();
    let free = user.project().rules.movable_trips().find(|&trip| trip != locked).unwrap();
    let before = user.plan().of(locked).clone();
    let edits: [Command; 7] = [
        Edit::Join(free, locked).into(),
        Edit::Join(locked, free).into(),
        Edit::Shift(locked, Duration::minutes(4)).into(),
        Edit::Hold(locked, Id::new(1), Duration::minutes(1)).into(),
        Edit::PutBack(locked).into(),
        Edit::SetPlan("offsets".to_string(), Plan::default()).into(),
        EditAction::PutAllBack.into(),
    ];
    for edit in edits {
        user.send(Edit::Shift(free, Duration::minutes(4)));
        user.send(edit);
        user.settle();
        let document = &user.0.state().document;
        assert!(
            *document.plan().of(locked) == before && document.is_locked(locked) && !document.is_locked(free)
        );
    }
    assert!(user.plan().len() == 1 && user.sees("1 locked train did not move"));
    user.0.get_by_label("Window and group").click_accesskit();
    user.settle();
    assert!(user.sees("Unlock it to move it together") && !user.sees("Move together with"));
}

#[test]
fn a_plan_from_a_file_leaves_a_locked_train() {
    let ((mut user, locked), folder) = (User::locking(), tempfile::tempdir().unwrap());
    let (before, network) = (user.plan(), user.project().network);
    let rows = format!("trip_id,shift,from_stop_sequence\n{},240,\n", network.trips[locked].id);
    std::fs::write(folder.path().join("plan.csv"), rows).unwrap();
    user.drop_file(folder.path().join("plan.csv"));
    user.wait_for("1 locked train did not move");
    assert_eq!(user.plan(), before);
}

#[test]
fn the_trains_of_a_locked_group_stay_locked_when_it_is_split_or_its_line_is_edited() {
    let mut user = User::at("four-lines");
    let trips = Vec::from_iter(user.project().rules.movable_trips().take(2));
    user.send(Edit::Join(trips[0], trips[1]));
    user.send(Edit::Lock(trips[0], true));
    user.send(Command::select(Selection::Train(trips[0])));
    user.0.set_size(vec2(1280.0, 1400.0));
    user.settle();
    user.0.run_steps(10);
    user.click("Move them separately");
    assert_ne!(user.project().rules.group_of(trips[0]), user.project().rules.group_of(trips[1]));
    assert!(user.project().rules.locked_trips().eq(trips.iter().copied()));

    // A later train in one direction gives the line new groups.
    let project = user.project();
    let mut entries = project.written_line(project.network.line_of(trips[0]));
    let departs = Some(Clock(time("23:50")));
    entries[0].trips.push(WrittenTrip { departs, ..Default::default() });
    let (edited, _) = project.edited(&NetworkEdit::SetLine(entries[0].id.clone(), entries)).unwrap();
    let other_way = &project.network.trips[trips[1]].id;
    assert!(edited.rules.locked_trips().any(|trip| edited.network.trips[trip].id == *other_way));
}

#[test]
fn a_result_found_before_the_lock_is_kept_aside() {
    let mut user = User::at("four-lines");
    let found = user.optimal_plan();
    let moved = found.iter().next().unwrap().0;
    user.click("Discard");
    user.send(SolveAction::Optimize);
    user.send(Edit::Lock(moved, true));
    user.wait_for("which you have locked");
    assert!(user.plan().is_empty() && !user.sees("not yet applied"));
    assert_eq!(user.project().other_plans["The optimiser's plan"], found);
}

#[test]
fn a_waiting_preview_is_kept_aside_when_new_rules_lock_a_train_that_it_moves() {
    let mut user = User::at("four-lines");
    let (found, mut rules) = (user.optimal_plan(), user.project().rules);
    let group = rules.group_of(found.iter().next().unwrap().0).unwrap();
    rules.groups[group].locked = true;
    user.send(Edit::Rules("open the rules", Box::new(rules)));
    user.key(Modifiers::COMMAND, Key::Enter);
    assert!(user.plan().is_empty() && user.sees("which you have locked"));
    assert_eq!(user.project().other_plans["The optimiser's plan"], found);
}
