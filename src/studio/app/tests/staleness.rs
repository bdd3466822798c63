//! No result wipes later work, and no figure outlives what it rests on.

use super::*;
use crate::access::Objective;
use crate::model::TripId;
use crate::project::NetworkEdit;
use crate::studio::command::{EditAction, SolveAction, SolveCommand, ViewCommand};
use crate::studio::document::{Edit, Preview, PreviewKind};

const MERGED: &str = "lies on top of them";

impl User {
    /// A train in no group, as a daytime offset would move.
    fn early_train(&self) -> TripId {
        let project = self.project();
        project.network.trips.ids().find(|&trip| project.rules.group_of(trip).is_none()).unwrap()
    }

    fn offset(&self) -> Edit {
        Edit::Shift(self.early_train(), Duration::from_seconds(-20))
    }

    fn find_curve(&mut self) -> Vec<Preview> {
        self.ask("find trade-off");
        self.wait_for("Click a point");
        let points = self.0.state().solvers.optimiser.curve.best.iter();
        points
            .map(|point| Preview { kind: PreviewKind::TradeOff(point.extra), plan: point.plan.clone() })
            .collect()
    }

    fn pick(&mut self, point: &Preview) {
        self.send(SolveCommand::PreviewPoint(point.clone()));
        self.settle();
    }

    fn with_offset(&self, mut plan: Plan) -> Plan {
        plan.set_shift(self.early_train(), Duration::from_seconds(-20));
        plan
    }
}

#[test]
fn a_point_of_the_curve_goes_on_top_of_later_changes_and_replaces_another_point() {
    let mut user = User::at("four-lines");
    let points = user.find_curve();
    let export = Action::File(FileAction::Export(Export::TradeOff));
    assert!(user.0.state().menus().is_enabled(export));
    user.send(user.offset());
    user.settle();
    assert!(user.sees("Outdated: trains that this curve took as fixed"));
    assert!(!user.0.state().menus().is_enabled(export));
    for point in [&points[points.len() - 1], &points[1]] {
        user.pick(&points[2]);
        user.pick(point);
        assert!(user.sees(MERGED));
        user.click("Apply");
        assert_eq!(user.plan(), user.with_offset(point.plan.clone()));
    }
}

#[test]
fn a_point_that_moves_a_changed_train_says_that_it_cannot_be_applied() {
    let mut user = User::at("four-lines");
    let point = user.find_curve().pop().unwrap();
    let (trip, retiming) = point.plan.iter().next().unwrap();
    user.send(Edit::Shift(trip, retiming.shift + Duration::minutes(2)));
    let mine = user.plan();
    user.pick(&point);
    assert!(user.sees("cannot be applied") && user.sees("which you have changed since"));
    user.click("Keep it as a plan of its own");
    assert_eq!(user.plan(), mine);
    assert_eq!(user.project().other_plans[&point.kind.title()], point.plan);
}

#[test]
fn each_solvers_result_keeps_what_was_changed_while_it_ran() {
    let margin = SolveCommand::OptimizeWithMargin(Duration::minutes(1));
    for solver in [SolveAction::Optimize.into(), SolveAction::OptimizeRobustly.into(), Command::from(margin)]
    {
        let mut user = User::at("four-lines");
        user.send(solver);
        user.send(user.offset());
        user.wait_for("not yet applied");
        assert!(user.sees(MERGED) && !user.sees("proven optimal"));
        user.click("Apply");
        assert!(user.plan().len() > 1 && user.plan().changes(user.early_train()));
    }
}

#[test]
fn a_waiting_preview_follows_a_redo_beneath_it() {
    let mut user = User::at("four-lines");
    user.send(user.offset());
    user.key(Modifiers::COMMAND, Key::Z);
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    let found = user.0.state().document.plan().clone();
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert!(user.sees(MERGED) && !user.sees("proven optimal"));
    user.click("Apply");
    assert_eq!(user.plan(), user.with_offset(found));
}

#[test]
fn proven_optimal_goes_with_anything_that_it_rests_on() {
    let mut user = User::at("four-lines");
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    user.click("Apply");
    let (moved, mut rules) = (user.plan().iter().next().unwrap().0, user.project().rules);
    rules.max_hold = Duration::minutes(2);
    let changes: [Command; 5] = [
        Edit::PutBack(moved).into(),
        user.offset().into(),
        Edit::Lock(moved, true).into(),
        Edit::Rules("hold", Box::new(rules)).into(),
        EditAction::NewPlan.into(),
    ];
    for change in changes {
        assert!(user.sees("proven optimal"));
        user.send(change);
        user.settle();
        assert!(!user.sees("proven optimal") && user.sees("no longer apply"));
        user.key(Modifiers::COMMAND, Key::Z);
    }
    user.send(ViewCommand::Count(Objective::Journeys));
    user.settle();
    assert!(!user.sees("proven optimal"));

    user.send(EditAction::PutAllBack);
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    assert!(user.sees("proven optimal"));
    user.click("Discard");
    assert!(!user.sees("proven optimal"));
}

#[test]
fn the_search_for_offsets_keeps_later_changes_and_its_figures_go_when_they_no_longer_apply() {
    let mut user = User::at("shenzhen-2013");
    user.click("Transfers");
    user.type_into("From", "12:00");
    user.0.state_mut().solvers.sync.request.evaluations = Some(100);
    let last = user.project().rules.groups.iter().next().unwrap().trips[0];
    user.send(SolveAction::Synchronise);
    user.send(Edit::Shift(last, Duration::minutes(1)));
    user.wait_for("The synchronised plan with your changes, not yet applied");
    user.wait_for("Its figures no longer apply");
    assert!(user.sees(MERGED) && user.0.state().document.plan().changes(last));

    user.click("Discard");
    user.click("Synchronise transfers");
    user.wait_for(" timetables in ");
    user.wait_for("not yet applied");
    user.wait_for("Demand: ");
    user.send(SolveAction::Discard);
    user.0.step();
    assert!(user.sees("these waits are from before") && !user.sees(" timetables in "));
}

#[test]
fn every_fix_shows_beforehand_what_a_click_then_does() {
    let mut user = User::at("four-lines");
    let published = user.project();
    user.click("Connections");
    for row in 0..3 {
        user.wait_for_fixes();
        let buttons = user.0.query_all_by_label("Fix").filter(|fix| fix.rect().right() < 970.0);
        let button = buttons.filter(|fix| !fix.accesskit_node().is_disabled()).nth(row).unwrap();
        let is_beside = |node: &egui_kittest::Node<'_>| {
            node.rect().right() < 970.0 && button.rect().y_range().contains(node.rect().center().y)
        };
        let beside = user.0.query_all_by_role(egui::Role::Label).filter(is_beside);
        let promised = Vec::from_iter(beside.filter_map(|node| node.accesskit_node().value()));
        button.click();
        user.settle();

        user.wait_until(|user| user.0.state().document.price().is_some());
        let document = &user.0.state().document;
        let gain = document.figures().served.passengers - document.assessment.published_score.passengers;
        let cost = format!(
            "{} of delay to others, {}",
            document.price().unwrap().delay_words(),
            document.figures().extra.as_extra()
        );
        assert!(promised.contains(&gain.signed()), "{promised:?}");
        assert!(promised.iter().any(|text| text.starts_with(&cost)), "{promised:?}");
        assert!(user.sees("Fixed: "));
        user.undo_to(&published, 1);
        assert!(!user.sees("Fixed: "));
    }
}

#[test]
fn counts_and_fixes_go_during_a_drag_and_come_back_after_it() {
    let mut user = User::at("four-lines");
    user.click("Connections");
    user.wait_for_fixes();
    user.wait_until(|user| !user.sees("Updating"));
    let pointer = user.drag_train(2.0);
    assert!(user.sees("Updating the order") && !user.sees(" of delay to others, 2 extra"));
    user.button(pointer, PointerButton::Primary, false);
    user.wait_until(|user| user.sees(" of delay to others, 2 extra") && !user.sees("Updating"));
}

#[test]
fn a_line_edit_asks_before_it_changes_the_published_trains_and_the_baseline_then_says_so() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    let published = user.project();
    let mut entries = published.written_line(published.network.lines.ids().next().unwrap());
    entries[0].name = "Harbour line".to_string();
    user.send(NetworkEdit::SetLine(entries[0].id.clone(), entries));
    user.settle();
    assert!(user.sees("Harbour line") && user.sees("The timetable as published"), "no train has changed");
    user.undo_to(&published, 1);

    for label in ["Network", "Lines", "Line 1 4 stations"] {
        user.click(label);
    }
    user.type_into("Run from Station 1", "15:00");
    assert!(user.sees("Change the published timetable?") && user.sees("6,800 passengers get home before"));
    user.click("Cancel");
    assert!(user.project().is_same_work(&published) && user.sees("Not applied"));
    user.type_into("Run from Station 1", "16:00");
    user.click("Change the timetable");
    assert!(user.sees("The timetable as edited") && user.sees("The baseline of all plans has changed"));
    user.undo_to(&published, 1);
    assert!(user.sees("The timetable as published"));
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);

    let file = folder.path().join("edited.ron");
    user.choose_file(FileAction::SaveAs, file.clone());
    user.wait_for("Saved ");
    let mut user = User::opening(Source::Path(file));
    user.click("Plans");
    assert!(user.sees("Tonight against Edited timetable") && !user.sees("Published"));
    user.choose_file(FileAction::Export(Export::Closing), folder.path().join("curve.svg"));
    user.wait_for("Exported ");
    let picture = std::fs::read_to_string(folder.path().join("curve.svg")).unwrap();
    assert!(picture.contains("as edited") && !picture.contains("ublished"));
}
