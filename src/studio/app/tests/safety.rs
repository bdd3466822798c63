//! Nothing is lost when the process is killed, a solver fails or the network changes.

use super::*;
use crate::files::{Recovery, open_project};
use crate::project::NetworkEdit;
use crate::studio::app::dialogs::{Dialog, FileBrowser};
use crate::studio::command::{EditAction, FileAction, SolveAction};
use crate::studio::document::PreviewKind;
use crate::studio::jobs::Derived;

impl User {
    fn remembering_in(folder: &Path) -> Self {
        let mut user = Self::at("four-lines");
        user.0.state_mut().remember_in(folder);
        user.settle();
        user
    }
}

const OFFER: &str = "Restore your unsaved work?";

#[test]
fn unsaved_work_is_offered_until_it_is_saved_or_given_up() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.ron");
    let mut first = User::remembering_in(folder.path());
    first.choose_file(FileAction::SaveAs, file.clone());
    first.wait_for("Saved");
    first.drop_train(4.0);
    let plan = first.plan();
    while !folder.path().join("unsaved").exists() {
        std::thread::sleep(WallTime::from_millis(20));
    }
    assert!(!User::remembering_in(folder.path()).sees(OFFER), "a running studio's work is its own");
    drop(first);

    User::remembering_in(folder.path()).click("Ask next time");
    let mut second = User::remembering_in(folder.path());
    assert!(second.sees(OFFER) && second.sees("mine.ron"));
    second.click("Restore");
    second.wait_for("Restored your work");
    assert!(second.plan() == plan && second.0.state().document.is_unsaved());
    drop(second);

    let mut third = User::remembering_in(folder.path());
    third.click("Restore");
    third.wait_for("Restored your work");
    third.key(Modifiers::COMMAND, Key::S);
    third.wait_for("Saved");
    drop(third);
    assert_eq!(open_project(&Source::Path(file), &OpenOptions::default()).unwrap().plan, plan);

    let mut fourth = User::remembering_in(folder.path());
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
    let mut user = User::remembering_in(folder.path());
    user.drop_train(4.0);
    user.wait_for("No copy of your unsaved work can be kept");
}

#[test]
fn background_work_that_panics_shows_an_error_and_the_studio_goes_on() {
    let mut user = User::at("four-lines");
    let ctx = user.0.ctx.clone();
    user.click("Optimize");
    let Studio { solvers, document, .. } = user.0.state_mut();
    solvers.optimiser.run.start(&ctx, document, PreviewKind::Optimized, |_, _| panic!("on purpose"));
    user.wait_for("stopped on a fault");
    user.click("Run the optimiser");
    user.wait_for("not yet applied");

    let mut figure = Derived::<(), ()>::default();
    while !user.sees("That did not work") {
        assert!(figure.get(&ctx, (), || || panic!("on purpose")).is_none());
        user.settle();
    }
}

#[test]
fn a_result_for_an_older_network_is_dropped() {
    for solver in [SolveAction::Optimize, SolveAction::OptimizeRobustly, SolveAction::FindTradeOff] {
        let mut user = User::at("four-lines");
        let ctx = user.0.ctx.clone();
        user.0.state_mut().apply(&ctx, solver.into());
        user.0.state_mut().apply(&ctx, NetworkEdit::Rename("Other".to_string()).into());
        assert!(user.0.state().solvers.is_busy());
        user.settle();
        let studio = user.0.state();
        assert!(
            !studio.solvers.is_busy()
                && studio.document.preview.is_none()
                && studio.solvers.optimiser.progress.is_empty()
        );
    }
}

#[test]
fn switching_plans_keeps_a_preview_without_overwriting_the_plan() {
    let mut user = User::at("four-lines");
    let name = user.project().plan_name;
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    user.ask("New plan");
    let project = user.project();
    assert!(project.other_plans[&name].is_empty() && !project.other_plans["The optimiser's plan"].is_empty());
}

#[test]
fn the_windows_own_file_dialog_browses_and_asks_before_replacing() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("plans");
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join("old.ron"), "precious").unwrap();
    std::fs::write(inner.join("letter.doc"), "").unwrap();
    let mut user = User::at("four-lines");
    let browse = |user: &mut User, action, path| {
        let browser = FileBrowser::new(action, path);
        user.0.state_mut().dialog = Some(Dialog::File(browser));
        user.settle();
    };
    browse(&mut user, FileAction::SaveAs, folder.path().join("new.ron"));
    user.click(&format!("plans{}", std::path::MAIN_SEPARATOR));
    assert!(!user.sees("letter.doc"));
    user.click("Write");
    user.wait_for("Saved");

    browse(&mut user, FileAction::SaveAs, inner.join("other.ron"));
    user.click("old.ron");
    user.key(Modifiers::NONE, Key::Enter);
    assert!(user.sees("will be replaced"));
    user.click("Cancel");
    assert_eq!(std::fs::read_to_string(inner.join("old.ron")).unwrap(), "precious");

    browse(&mut user, FileAction::Open, inner.join(""));
    user.click("new.ron");
    user.click("Open");
    user.wait_for("Opened");
}

#[test]
fn a_result_is_never_laid_over_another_plan() {
    for (solver, title) in
        [(SolveAction::Optimize, "The optimiser's plan"), (SolveAction::OptimizeRobustly, "The robust plan")]
    {
        let mut user = User::at("four-lines");
        let ctx = user.0.ctx.clone();
        user.0.state_mut().apply(&ctx, solver.into());
        user.0.state_mut().apply(&ctx, EditAction::NewPlan.into());
        user.wait_for(&format!("The result for \"Tonight\" is in Plans, as \"{title}\""));
        let project = user.project();
        assert!(!user.sees("not yet applied") && project.plan_name == "Plan" && project.plan.is_empty());
        assert!(project.other_plans["Tonight"].is_empty() && !project.other_plans[title].is_empty());
    }
}
