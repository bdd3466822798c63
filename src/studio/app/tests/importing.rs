//! The preview of an import, and pasting into a line.

use super::*;

fn written(folder: &Path, name: &str, rows: &str) -> PathBuf {
    std::fs::write(folder.join(name), rows).unwrap();
    folder.join(name)
}

/// Two lines that meet at Birch, dropped together on the start screen.
fn importing(home: &Path) -> User {
    let mut user = User::launching(None, home);
    let first =
        written(home, "Line 1 weekday.csv", "Alder,23:00,23:30\nBirch,23:05,23:35\nCedar,23:12,23:42");
    let second = written(
        home,
        "Line 2 weekday.csv",
        "Birch,22:40,23:10,23:34\nDale,22:50,23:20,23:24\nElm,22:55,23:25,23:49",
    );
    user.0.input_mut().dropped_files.push(Arc::new(Dropped(first)));
    user.drop_file(second);
    user.wait_for("5 stations, 2 lines, 4 trips in all");
    user
}

#[test]
fn dropped_tables_are_previewed_corrected_and_opened() {
    let home = tempfile::tempdir().unwrap();
    let mut user = importing(home.path());
    assert!(user.sees("Diagram of the imported trains") && user.sees("23:24 is before the 23:34 in D1"));
    user.click("Line 2 weekday.csv, cell D2");
    assert!(user.sees("Dale in A2") && user.sees("Faults: 1"));

    user.click("Dale in A2");
    user.click("It is not a station");
    user.wait_for("4 stations, 2 lines, 5 trips in all");
    assert!(user.sees("No problems"));
    user.click("Column B");
    user.click("Nothing to read");
    user.wait_for("4 trips in all");
    user.click("Remove --column 'Line 2 weekday.csv=skip:B'");
    user.type_into("Line", "Harbour");
    user.wait_for("Harbour, mon-fri");

    user.click("Open");
    user.wait_for("was read");
    let project = user.project();
    assert_eq!(
        Vec::from_iter(project.network.lines.iter().map(|line| line.name.as_str())),
        ["Line 1", "Harbour"]
    );
    assert!(project.network.trips.len() == 5 && user.0.state().document.is_unsaved());
}

#[test]
fn a_preview_can_be_saved_as_a_feed_and_left_without_losing_the_project() {
    let home = tempfile::tempdir().unwrap();
    let mut user = importing(home.path());
    user.choose_file(FileAction::SaveImport, home.path().join("feed.zip"));
    user.wait_for("Saved");
    let saved = open_project(&Source::Path(home.path().join("feed.zip")), &OpenOptions::default()).unwrap();
    assert_eq!(saved.network.trips.len(), 4);

    let mut user = User::at("four-lines");
    user.drop_train(4.0);
    user.drop_file(home.path().join("Line 1 weekday.csv"));
    user.wait_for("3 stations, 1 line");
    user.key(Modifiers::COMMAND, Key::Z);
    user.click("Open");
    assert!(user.sees("Save your work first?"));
    user.key(Modifiers::NONE, Key::Escape);
    user.click("Cancel");
    assert!(user.sees("passengers get home") && user.shifts() == [Duration::minutes(4)]);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_can_be_taken_out() {
    let home = tempfile::tempdir().unwrap();
    let mut user = importing(home.path());
    user.drop_file(written(home.path(), "broken.xlsx", "PK\u{3}\u{4}"));
    user.wait_until(|user| !user.sees("Diagram of the imported trains"));
    assert_eq!(user.0.query_all_by_label_contains("broken.xlsx: ").count(), 1);
    user.click("Remove broken.xlsx");
    user.wait_for("4 trips in all");
}

#[test]
fn our_own_workbook_dropped_on_its_network_is_a_plan() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::at("four-lines"));
    user.drop_train(4.0);
    let (path, plan) = (folder.path().join("plan.xlsx"), user.plan());
    user.choose_file(FileAction::Export(Export::Workbook), path.clone());
    user.wait_for("Exported");

    let mut user = User::at("four-lines");
    user.drop_file(path);
    user.wait_for("Opened the plan");
    assert_eq!(user.plan(), plan);
}

#[test]
fn a_grid_is_pasted_into_a_line_as_one_step() {
    let mut user = User::at("four-lines");
    let before = user.project();
    user.click("Network");
    user.click("Lines");
    user.click("Line 1 4 stations");
    user.0.event(Event::Paste("Station 1\t23:50\t23:58\nNew Quay\t23:55\t0:03\n".to_string()));
    user.wait_for("2 trains in, 0 trains out");
    assert!(user.sees("Paste into Line 1") && user.sees("The network gains 1 station: New Quay"));
    user.click("Paste");
    user.click("Change the timetable");
    assert_eq!(user.project().network.trips.len(), before.network.trips.len() + 2);
    user.undo_to(&before, 1);
}

#[test]
fn a_paste_that_changes_no_time_still_shows_its_own_line() {
    let mut user = User::at("four-lines");
    let network = user.project().network;
    let line = network.find_line("Line 3").unwrap();
    let id = network.trips.ids().find(|&trip| network.line_of(trip) == line).unwrap();
    let calls = network.trips[id].calls.iter().zip(network.pattern_of(id).stations());
    let rows = calls.map(|(call, station)| {
        format!("{}\t{}/{}\n", network.station_name(station), call.arrival, call.departure)
    });
    let cells = format!("Train\t{}\n{}", network.trips[id].id, String::from_iter(rows));
    user.click("Network");
    user.click("Lines");
    user.click("Line 3 4 stations");
    user.0.event(Event::Paste(cells));
    user.wait_for("1 train in, 1 train out");
    assert!(user.sees("Diagram of the imported trains on Line 3"));
}
