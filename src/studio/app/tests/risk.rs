//! The Risk view.

use super::*;
use crate::studio::command::FileAction;

#[test]
fn the_stress_test_follows_its_assumptions_and_a_robust_plan_is_previewed() {
    let mut user = User::at("four-lines");
    let before = user.project();
    user.click("Risk");
    user.wait_for("1,000 simulated nights");
    assert!(!user.sees("6,800 ± 0"));
    for kind in ["Late starts", "Long stops", "Slow walks"] {
        user.type_into(&format!("{kind}, chance"), "0");
    }
    user.wait_for("6,800 ± 0");
    user.undo_to(&before, 3);
    user.click("Optimise with a margin of");
    user.wait_for("The plan with 1 min to spare, not yet applied");
    user.click("Discard");
    user.click("Find a robust plan");
    user.wait_for("The robust plan, not yet applied");
    user.click("Plans");
    user.click("With delays");
    user.wait_for("Expected home");
}

#[test]
fn dragging_a_train_tries_a_delay_and_leaves_the_plan_alone() {
    let mut user = User::at("four-lines");
    let before = user.project();
    user.click("Risk");
    user.click("A late train");
    user.drop_train(4.0);
    user.wait_for("Home with the holds");
    assert!(user.sees("The delayed night, only a trial"));
    assert!(user.0.state().document.plan().iter().any(|own| own.1.shift == Duration::minutes(4)));
    user.key(Modifiers::NONE, Key::ArrowRight);
    assert!(user.0.state().document.plan().iter().any(|own| own.1.shift == Duration::minutes(6)));
    assert!(!user.sees("unsaved") && user.project().is_same_work(&before));
    let folder = tempfile::tempdir().unwrap();
    user.choose_file(FileAction::SaveAs, folder.path().join("night.ron"));
    user.wait_for("Saved");
    user.wait_for("The plan itself stays as it is");
    assert!(user.project().is_same_work(&before));
}

#[test]
fn a_trial_ends_without_touching_the_plan() {
    let mut user = User::at("four-lines");
    user.drop_train(2.0);
    let before = user.project();
    for ending in ["Put back", "Stress test", "Plans"] {
        user.click("Risk");
        user.click("A late train");
        user.key(Modifiers::NONE, Key::ArrowRight);
        user.wait_for("Stranded with the holds");
        user.click(ending);
        assert!(!user.sees("only a trial") && user.project().is_same_work(&before), "{ending}");
    }
}
