//! The Transfers view, and the preview of a demand file.

use super::*;

#[test]
fn offsets_are_found_applied_dragged_and_undone() {
    let mut planner = Planner::at("shenzhen-2013");
    let published = planner.project();
    planner.click("Transfers");
    planner.type_into("From", "12:00");
    planner.wait_for("of 26,600 passengers change");
    planner.click("Lock Line 4");
    planner.0.state_mut().solver.sync.schedule.evaluations = 100;
    planner.click("Synchronise transfers");
    planner.wait_for("The synchronised plan, not yet applied");
    planner.wait_for("under Published");
    assert!(planner.sees(" timetables in ") && planner.sees("Minutes of waiting as the search goes on"));
    planner.click("Apply");
    let (plan, network) = (planner.plan(), &published.network);
    assert!(
        plan.iter().all(|(trip, _)| network.lines[network.line_of(trip)].name != "Line 4")
            && !planner.sees("broken")
    );

    for part in ["Directions", "Lines", "Savings map", "Stations"] {
        planner.click(part);
    }
    let row = planner.0.get_by_label("Laojie").rect().center();
    planner.click_at(row, PointerButton::Primary);
    assert!(planner.sees("From each row to each column") && planner.sees("towards Shuanglong"));

    let slider = planner.0.get_by_label("Offset of Line 1 towards Luohu").rect();
    planner.button(slider.center(), PointerButton::Primary, true);
    planner.0.hover_at(slider.right_center() + vec2(40.0, 0.0));
    planner.settle();
    planner.button(slider.right_center(), PointerButton::Primary, false);
    assert!(planner.shifts().contains(&Duration::minutes(4)), "a headway of 6:00, less the closest of 2:00");
    planner.undo_to(&published, 2);
}

#[test]
fn a_guess_is_corrected_in_the_preview_and_a_name_is_matched_by_hand() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    let before = planner.project();
    std::fs::write(
        folder.path().join("counts.csv"),
        "Von,To,Hour,Count\nStation 1,Station 4,22,30\nAtlantis,Station 4,22,12",
    )
    .unwrap();
    planner.drop_file(folder.path().join("counts.csv"));
    planner.wait_for("no column called origin");
    planner.click("Column 1");
    planner.click("origin");
    planner.wait_for("Of 2 rows, 1 was used");
    planner.click_first("Match Atlantis");
    planner.type_line("Station 2");
    planner.wait_for("Of 2 rows, 2 were used");
    planner.click("Use this demand");
    assert!(planner.sees("of 42 passengers get home"));

    ["Network", "Inputs", "Generate"].into_iter().for_each(|label| planner.click(label));
    planner.wait_for("of 1,200 passengers get home");
    assert!(planner.sees("by a gravity model, not observed"));
    planner.undo_to(&before, 2);
}

#[test]
fn a_name_that_is_still_being_typed_is_saved() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    planner.choose_file(Action::SaveAs, folder.path().join("city.ron"));
    planner.wait_for("Saved ");
    planner.click("Network");
    planner.click_at(planner.station("Station 4"), PointerButton::Primary);
    planner.0.get_by_role_and_label(egui::Role::TextInput, "Name").click();
    planner.settle();
    planner.0.event(Event::Text("Hub".to_string()));
    planner.settle();
    planner.0.state_mut().status.clear();
    planner.key(Modifiers::COMMAND, Key::S);
    planner.wait_for("Saved ");
    assert!(std::fs::read_to_string(folder.path().join("city.ron")).unwrap().contains("Hub"));
}
