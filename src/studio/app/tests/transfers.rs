//! The Transfers view, and the preview of a demand file.

use super::*;
use crate::studio::command::FileAction;

#[test]
fn offsets_are_found_applied_dragged_and_undone() {
    let mut user = User::at("shenzhen-2013");
    let published = user.project();
    user.click("Transfers");
    user.type_into("From", "12:00");
    user.wait_for("of 26,600 passengers change");
    user.click("Lock Line 4");
    user.0.state_mut().solvers.sync.request.evaluations = Some(100);
    user.click("Synchronise transfers");
    user.wait_for("The synchronised plan, not yet applied");
    user.wait_for("under Published");
    assert!(user.sees(" timetables in ") && user.sees("Minutes of waiting as the search goes on"));
    user.click("Apply");
    let (plan, network) = (user.plan(), &published.network);
    assert!(
        !plan.is_empty()
            && plan.iter().all(|(trip, _)| network.lines[network.line_of(trip)].name != "Line 4")
            && !user.sees("broken")
    );

    for part in ["Directions", "Lines", "Savings map", "Stations"] {
        user.click(part);
    }
    let row = user.0.get_by_label("Laojie").rect().center();
    user.click_at(row, PointerButton::Primary);
    assert!(user.sees("from each row to each column") && user.sees("towards Shuanglong"));

    let slider = user.0.get_by_label("Offset of Line 1 towards Luohu").rect();
    user.button(slider.center(), PointerButton::Primary, true);
    user.0.hover_at(slider.right_center() + vec2(40.0, 0.0));
    user.settle();
    user.button(slider.right_center(), PointerButton::Primary, false);
    assert!(user.shifts().contains(&Duration::minutes(4)), "a headway of 6 min, less the closest of 2 min");
    user.undo_to(&published, 2);
}

#[test]
fn a_guess_is_corrected_in_the_preview_and_a_name_is_matched_by_hand() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    let before = user.project();
    std::fs::write(
        folder.path().join("counts.csv"),
        "Woher,To,Hour,Count\nStation 1,Station 4,22,30\nAtlantis,Station 4,22,12",
    )
    .unwrap();
    user.drop_file(folder.path().join("counts.csv"));
    user.wait_for("no column called origin");
    user.click("Column 1");
    user.click("origin");
    user.wait_for("Of 2 rows, 1 was used");
    user.click_first("Match Atlantis");
    user.type_line("Station 2");
    user.wait_for("Of 2 rows, 2 were used");
    user.click("Use this demand");
    assert!(user.sees("of 42 passengers get home"));

    for label in ["Network", "Inputs", "Generate"] {
        user.click(label);
    }
    user.wait_for("of 1,200 passengers get home");
    assert!(user.sees("by a gravity model, not observed"));
    user.undo_to(&before, 2);
}

#[test]
fn a_name_that_is_still_being_typed_is_saved() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    user.choose_file(FileAction::SaveAs, folder.path().join("city.ron"));
    user.wait_for("Saved ");
    user.click("Network");
    user.click_at(user.station("Station 4"), PointerButton::Primary);
    user.0.get_by_role_and_label(egui::Role::TextInput, "Name").click();
    user.settle();
    user.0.event(Event::Text("Hub".to_string()));
    user.settle();
    user.0.state_mut().status.clear();
    user.key(Modifiers::COMMAND, Key::S);
    user.wait_for("Saved ");
    assert!(std::fs::read_to_string(folder.path().join("city.ron")).unwrap().contains("Hub"));
}
