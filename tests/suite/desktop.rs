//! The program among a planner's other files, and under a shell.

use super::*;

#[test]
fn only_a_new_plan_may_replace_the_plan_that_was_read() {
    let scratch = Scratch::new();
    let plan = scratch.path("plan.csv");
    std::fs::write(&plan, "trip_id,shift\n1-0-2321,120\n").unwrap();
    for line in ["export --out", "access --out", "delay --train 1-0-2321 --by 60 --latest"] {
        assert!(
            refusal(line, &[&plan, "sample:four-lines", "--plan", &plan]).contains("one of the inputs"),
            "{line}"
        );
    }
    assert_eq!(json("optimize sample:four-lines", &["--out", &plan, "--plan", &plan])["after"], 8120);
}

#[test]
fn a_hold_under_a_misnamed_column_is_not_taken_for_a_shift() {
    let scratch = Scratch::new();
    std::fs::write(scratch.path("plan.csv"), "trip_id,shift,stop_sequence\n1-0-2321,120,2\n").unwrap();
    let said = refusal("check sample:four-lines --plan", &[&scratch.path("plan.csv")]);
    assert!(said.contains("plan.csv, line 1") && said.contains("from_stop_sequence"), "{said}");
}

#[cfg(unix)]
#[test]
fn an_interrupted_search_keeps_its_best_plan() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let scratch = Scratch::new();
    let mut search = Command::new(env!("CARGO_BIN_EXE_lasttrain"));
    search
        .args("sync sample:shenzhen-2013 --time-limit 3000 --json --out".split(' '))
        .arg(scratch.path("plan.csv"));
    let mut search = search.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(search.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" s  ")));
    assert!(
        Command::new("sh").arg("-c").arg(format!("kill -INT {}", search.id())).status().unwrap().success()
    );
    let output = search.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && number(&report["wait_after"]) <= number(&report["wait_before"]));
    assert!(std::fs::read_to_string(scratch.path("plan.csv")).unwrap().starts_with("trip_id,shift"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_launcher_names_this_program_and_its_icon() {
    let (scratch, program) = (Scratch::new(), env!("CARGO_BIN_EXE_lasttrain"));
    assert!(
        Command::new(program)
            .arg("launcher")
            .env("XDG_DATA_HOME", scratch.path(""))
            .output()
            .unwrap()
            .status
            .success()
    );
    let entry = std::fs::read_to_string(scratch.path("applications/lasttrain.desktop")).unwrap();
    assert!(entry.contains("lasttrain\" %f") && entry.contains("Exec=\"/"), "{entry}");
    assert!(
        std::fs::read(scratch.path("icons/hicolor/128x128/apps/lasttrain.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );
}
