//! What is too large is refused, and a write that fails harms nothing.

use std::io::Write;

use super::*;
use crate::files::io::write_atomically;
use crate::files::options::OpenOptions;

fn refusal(feed: Feed) -> String {
    feed.open_with(OpenOptions::default()).unwrap_err().to_string()
}

#[test]
fn runaway_frequencies_are_refused_before_they_are_expanded() {
    let bands =
        "trip_id,start_time,end_time,headway_secs".to_string() + &"\na1,00:00:00,999:00:00,1".repeat(2000);
    assert_mentions(
        refusal(Feed::new().with("frequencies.txt", &bands)),
        &["frequencies.txt, trip a1", "1,000,000 trips"],
    );
}

#[test]
fn runaway_written_headways_are_refused() {
    let feed = Feed::new();
    let bands = r#"(first: "05:00", last: "999:00", every: 30),"#.repeat(20);
    let text = format!(
        r#"(version: 1, stations: [(id: "a"), (id: "b")], lines: [(id: "red", stations: ["a", "b"], run: [60], headways: [{bands}])])"#
    );
    std::fs::write(feed.beside("n.ron"), text).unwrap();
    assert_mentions(open(feed.beside("n.ron")).unwrap_err(), &["n.ron", "red", "1,000,000 trips"]);
    std::fs::write(feed.beside("n.ron"), format!("(version: 1, x: {}", "[".repeat(100_000))).unwrap();
    assert_mentions(open(feed.beside("n.ron")).unwrap_err(), &["n.ron, line 1"]);
}

#[test]
fn an_endless_row_or_trip_is_named() {
    assert_mentions(
        refusal(Feed::new().with("stop_times.txt", &"x".repeat(1_200_000))),
        &["stop_times.txt, line 8", "in one row"],
    );
    let calls: String = (4..2010).map(|sequence| format!("a1,23:30:00,23:30:00,e,{sequence},,\n")).collect();
    assert_mentions(
        &Feed::new().with("stop_times.txt", &calls).open().problems[0],
        &["2,000 calls", "a1 is skipped"],
    );
}

#[test]
fn an_archive_that_states_a_huge_size_is_not_unpacked() {
    let feed = Feed::new();
    let mut bytes = zipped(&[("stop_times.txt", "trip_id")]);
    let entry = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    std::fs::write(feed.beside("packed.zip"), bytes).unwrap();
    assert_mentions(open(feed.beside("packed.zip")).unwrap_err(), &["packed.zip", "300 times"]);
}

#[test]
fn a_stray_cell_far_away_in_a_workbook_is_placed() {
    let feed = Feed::new();
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "origin").unwrap().write(1_000_000, 16_000, "oops").unwrap();
    book.save(feed.beside("demand.xlsx")).unwrap();
    let error =
        feed.open_with(OpenOptions { demand: Some(feed.beside("demand.xlsx")), ..OpenOptions::default() });
    assert_mentions(error.unwrap_err(), &["demand.xlsx, row 1000001, column 16001", "limit"]);
}

#[test]
fn a_write_that_fails_part_way_leaves_the_old_file_and_no_litter() {
    let feed = Feed::new();
    let path = feed.beside("plan.csv");
    std::fs::write(&path, "old").unwrap();
    let result = write_atomically(&path, |out| {
        out.write_all(&[b'x'; 100_000])?;
        Err(std::io::ErrorKind::StorageFull.into())
    });
    assert_mentions(result.unwrap_err(), &["plan.csv", "cannot be written"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(feed.0.path().read_dir().unwrap().count(), 2);
}
