//! The Risk view.

use super::*;

#[test]
fn the_stress_test_follows_its_assumptions_and_a_robust_plan_is_previewed() {
    let mut planner = Planner::at("four-lines");
    let before = planner.project();
    planner.click("Risk");
    planner.wait_for("1,000 simulated nights");
    assert!(!planner.sees("6,800 ± 0"));
    for kind in ["Late starts", "Long stops", "Slow walks"] {
        planner.type_into(&format!("{kind}, chance"), "0");
    }
    planner.wait_for("6,800 ± 0");
    planner.undo_to(&before, 3);
    planner.click("Optimise with a margin of");
    planner.wait_for("The plan with 1:00 to spare, not yet applied");
    planner.click("Discard");
    planner.click("Find a robust plan");
    planner.wait_for("The robust plan, not yet applied");
    planner.click("Plans");
    planner.click("With delays");
    planner.wait_for("Expected home");
}

#[test]
fn dragging_a_train_tries_a_delay_and_leaves_the_plan_alone() {
    let mut planner = Planner::at("four-lines");
    let before = planner.project();
    planner.click("Risk");
    planner.click("A late train");
    planner.drop_train(4.0);
    planner.wait_for("Home with the holds");
    assert!(planner.sees("The delayed night, only a trial"));
    assert!(planner.0.state().document.plan().iter().any(|own| own.1.shift == Duration::minutes(4)));
    planner.key(Modifiers::NONE, Key::ArrowRight);
    assert!(planner.0.state().document.plan().iter().any(|own| own.1.shift == Duration::minutes(6)));
    assert!(!planner.sees("unsaved") && planner.project().is_same_work(&before));
    let folder = tempfile::tempdir().unwrap();
    planner.choose_file(Action::SaveAs, folder.path().join("night.ron"));
    planner.wait_for("Saved");
    planner.wait_for("The plan itself stays as it is");
    assert!(planner.project().is_same_work(&before));
}

#[test]
fn a_trial_ends_without_touching_the_plan() {
    let mut planner = Planner::at("four-lines");
    planner.drop_train(2.0);
    let before = planner.project();
    for ending in ["Put back", "Stress test", "Plans"] {
        planner.click("Risk");
        planner.click("A late train");
        planner.key(Modifiers::NONE, Key::ArrowRight);
        planner.wait_for("Stranded with the holds");
        planner.click(ending);
        assert!(!planner.sees("only a trial") && planner.project().is_same_work(&before), "{ending}");
    }
}
