//! Nothing is lost when the process is killed, a solver fails or the network changes.

use super::*;
use crate::files::{Recovery, open_project};
use crate::project::NetworkEdit;
use crate::studio::app::dialogs::{Dialog, FileBrowser};
use crate::studio::jobs::{Derived, Task};

impl Planner {
    fn remembering_in(folder: &Path) -> Self {
        let mut planner = Self::at("four-lines");
        planner.0.state_mut().remember_in(folder);
        planner.settle();
        planner
    }
}

const OFFER: &str = "Restore your unsaved work?";

#[test]
fn unsaved_work_is_offered_until_it_is_saved_or_given_up() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.ron");
    let mut first = Planner::remembering_in(folder.path());
    first.choose_file(Action::SaveAs, file.clone());
    first.wait_for("Saved");
    first.drop_train(4.0);
    let plan = first.plan();
    while !folder.path().join("unsaved").exists() {
        std::thread::sleep(WallTime::from_millis(20));
    }
    assert!(!Planner::remembering_in(folder.path()).sees(OFFER), "a running studio's work is its own");
    drop(first);

    Planner::remembering_in(folder.path()).click("Ask next time");
    let mut second = Planner::remembering_in(folder.path());
    assert!(second.sees(OFFER) && second.sees("mine.ron"));
    second.click("Restore");
    second.wait_for("Restored your work");
    assert!(second.plan() == plan && second.0.state().document.is_unsaved());
    drop(second);

    let mut third = Planner::remembering_in(folder.path());
    third.click("Restore");
    third.wait_for("Restored your work");
    third.key(Modifiers::COMMAND, Key::S);
    third.wait_for("Saved");
    drop(third);
    assert_eq!(open_project(&Source::Path(file), &OpenOptions::default()).unwrap().plan, plan);

    let mut fourth = Planner::remembering_in(folder.path());
    assert!(!fourth.sees(OFFER));
    fourth.drop_train(2.0);
    fourth.key(Modifiers::COMMAND, Key::Q);
    fourth.click("Don't save");
    drop(fourth);
    assert!(Recovery::abandoned(&folder.path().join("unsaved")).is_none());
    assert_eq!(folder.path().join("unsaved").read_dir().unwrap().count(), 0);
}

#[test]
fn a_folder_that_cannot_hold_the_copy_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("unsaved"), "").unwrap();
    let mut planner = Planner::remembering_in(folder.path());
    planner.drop_train(4.0);
    planner.wait_for("No copy of your unsaved work can be kept");
}

#[test]
fn background_work_that_panics_shows_an_error_and_the_studio_goes_on() {
    let mut planner = Planner::at("four-lines");
    let ctx = planner.0.ctx.clone();
    planner.click("Optimize");
    planner.0.state_mut().solver.task = Some(Task::spawn(&ctx, |_| panic!("on purpose")));
    planner.wait_for("stopped on a fault");
    planner.click("Run the optimiser");
    planner.wait_for("not yet applied");

    let mut figure = Derived::<(), ()>::default();
    while !planner.sees("That did not work") {
        assert!(figure.get(&ctx, (), || || panic!("on purpose")).is_none());
        planner.settle();
    }
}

#[test]
fn a_result_for_an_older_network_is_dropped() {
    for solver in [Action::Optimize, Action::OptimizeRobustly, Action::FindTradeOff] {
        let mut planner = Planner::at("four-lines");
        let ctx = planner.0.ctx.clone();
        planner.0.state_mut().apply(&ctx, solver.into());
        planner.0.state_mut().apply(&ctx, NetworkEdit::Rename("Other".to_string()).into());
        assert!(planner.0.state().solver.is_busy());
        planner.settle();
        let studio = planner.0.state();
        assert!(
            !studio.solver.is_busy()
                && studio.document.preview.is_none()
                && studio.solver.progress.is_empty()
        );
    }
}

#[test]
fn switching_plans_keeps_a_preview_without_overwriting_the_plan() {
    let mut planner = Planner::at("four-lines");
    let name = planner.project().plan_name;
    planner.key(Modifiers::COMMAND, Key::R);
    planner.wait_for("not yet applied");
    planner.ask("New plan");
    let project = planner.project();
    assert!(project.other_plans[&name].is_empty() && !project.other_plans["The optimiser's plan"].is_empty());
}

#[test]
fn the_windows_own_file_dialog_browses_and_asks_before_replacing() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("plans");
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join("old.ron"), "precious").unwrap();
    std::fs::write(inner.join("letter.doc"), "").unwrap();
    let mut planner = Planner::at("four-lines");
    let browse = |planner: &mut Planner, action, path| {
        let browser = FileBrowser::new(action, path);
        planner.0.state_mut().dialog = Some(Dialog::File(browser));
        planner.settle();
    };
    browse(&mut planner, Action::SaveAs, folder.path().join("new.ron"));
    planner.click(&format!("plans{}", std::path::MAIN_SEPARATOR));
    assert!(!planner.sees("letter.doc"));
    planner.click("Write");
    planner.wait_for("Saved");

    browse(&mut planner, Action::SaveAs, inner.join("other.ron"));
    planner.click("old.ron");
    planner.key(Modifiers::NONE, Key::Enter);
    assert!(planner.sees("will be replaced"));
    planner.click("Cancel");
    assert_eq!(std::fs::read_to_string(inner.join("old.ron")).unwrap(), "precious");

    browse(&mut planner, Action::Open, inner.join(""));
    planner.click("new.ron");
    planner.click("Open");
    planner.wait_for("Opened");
}

#[test]
fn a_result_is_never_laid_over_another_plan() {
    for (solver, title) in
        [(Action::Optimize, "The optimiser's plan"), (Action::OptimizeRobustly, "The robust plan")]
    {
        let mut planner = Planner::at("four-lines");
        let ctx = planner.0.ctx.clone();
        planner.0.state_mut().apply(&ctx, solver.into());
        planner.0.state_mut().apply(&ctx, Action::NewPlan.into());
        planner.wait_for(&format!("The result for \"Tonight\" is in Plans, as \"{title}\""));
        let project = planner.project();
        assert!(!planner.sees("not yet applied") && project.plan_name == "Plan" && project.plan.is_empty());
        assert!(project.other_plans["Tonight"].is_empty() && !project.other_plans[title].is_empty());
    }
}
