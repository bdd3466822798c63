//! What was guessed in opening a feed.

use super::*;

const REVIEW: &str = "How riverton was read";

fn user_with_review(folder: &Path) -> User {
    let mut user = User::at("four-lines");
    user.drop_file(rough_feed(folder));
    user.wait_for(REVIEW);
    user
}

impl User {
    /// The list may be longer than the window.
    fn follow_review(&mut self, label: &str) {
        self.0.get_by_label(label).click_accesskit();
        self.settle();
    }
}

#[test]
fn all_guesses_stand_in_one_place_and_each_leads_to_where_it_is_changed() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = user_with_review(folder.path());
    for (said, way, there) in [
        ("chosen for you, as a typical Wednesday", "Change the date", "Open this date"),
        ("1 problem in the files", "See the problems", "In the files"),
        ("1 link may be missing", "Link stations", "Not linked, but close enough"),
        ("1 link guessed from distance", "Check the links", "Remove this link"),
        ("Stops joined by name at 1 station", "Check or split them", "Split"),
        ("A walk of 3 minutes assumed at 1 station", "Set the walks", "Usual walk between lines"),
        ("The operating rules are suggestions", "Set the rules", "Longest hold"),
    ] {
        assert!(user.sees(said) && user.sees("The passengers are a stand-in"), "{said}");
        user.follow_review(way);
        assert!(!user.sees(REVIEW) && user.sees(there), "{way}");
        user.click("What was guessed");
    }
}

#[test]
fn what_has_been_seen_to_leaves_the_review() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = user_with_review(folder.path());
    user.follow_review("Link stations");
    user.click("Link");
    user.ask("what was guessed");
    assert!(user.sees(REVIEW) && !user.sees("may be missing"));
    user.key(Modifiers::NONE, Key::Enter);
    assert!(!user.sees(REVIEW));
}

#[test]
fn modes_that_were_left_out_open_and_stay_for_another_date() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = user_with_review(folder.path());
    assert!(user.sees("3 lines") && user.sees("B (bus") && !user.sees("--modes"));
    assert!(user.sees("1 problem, 1 guessed link"), "a mode left out is no problem");
    user.follow_review("Open every mode");
    user.wait_for("4 lines");
    let small_hours = user.project().small_hours;
    user.send(crate::studio::command::Leave::Reopen { date: jiff::civil::date(2026, 9, 19), small_hours });
    user.wait_for("Sat 19 Sep 2026");
    assert!(user.sees("4 lines") && !user.sees(REVIEW));
    user.click("What was guessed");
    assert!(user.sees("The night of Saturday") && !user.sees("chosen for you") && !user.sees("Other modes"));
}
