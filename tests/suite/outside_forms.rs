//! What the commands write for other programs, and for themselves to read again.

use super::*;

#[test]
fn an_export_says_on_which_hours_to_score_it() {
    let scratch = Scratch::new();
    let [network, feed, plan, out] =
        ["one.ron", "feed.zip", "plan.csv", "out.zip"].map(|name| scratch.path(name));
    let text = r#"(version: 1, stations: [(id: "a"), (id: "b")],
        lines: [(id: "r", stations: ["a", "b"], run: [300], trips: [(id: "last", departs: "23:08")])])"#;
    std::fs::write(&network, text).unwrap();
    std::fs::write(&plan, "trip_id,shift\nlast,900\n").unwrap();
    json("export", &[&network, "--out", &feed]);

    let told = |output: Output| String::from_utf8(output.stderr).unwrap();
    assert!(
        told(run("export", &[&feed, "--plan", &plan, "--out", &out])).contains("with --hours 22:30-24:30")
    );
    assert!(told(run("access", &[&out])).contains("23:00-25:00; --hours states others"));
    let served = |line: &str, more: &[&str]| number(&json(line, more)["passengers_served"]);
    assert_eq!(
        [served("access", &[&feed, "--plan", &plan]), served("access --hours 22:30-24:30", &[&out])],
        [11.0; 2]
    );
}

#[test]
fn a_model_is_fixed_mps_that_minimises() {
    let scratch = Scratch::new();
    json(
        "optimize sample:four-lines --budget 10 --lose-no-journey",
        &["--write-model", &scratch.path("model.mps")],
    );
    let text = std::fs::read_to_string(scratch.path("model.mps")).unwrap();
    let entries: Vec<&str> = text.lines().filter(|line| line.starts_with("    ")).collect();
    assert!(entries.len() > 100 && !text.contains("OBJSENSE"));
    for line in entries {
        let fields = [&line[4..14], &line[14..24], &line[24..]].map(str::trim_end);
        assert!(line.split_whitespace().eq(fields) && line.len() <= 36, "{line}");
        assert!(fields[1] != "served" || fields[2].starts_with('-'), "{line}");
    }
}

#[test]
fn how_a_sound_feed_was_read_is_a_finding_and_no_problem() {
    let scratch = Scratch::new();
    let [network, feed, project] = ["owl.ron", "feed.zip", "project.ron"].map(|name| scratch.path(name));
    let text = r#"(version: 1, stations: [(id: "a"), (id: "b")], lines: [(id: "r", stations: ["a", "b"],
        run: [300], trips: [(departs: "00:30 morning"), (departs: "20:00")])])"#;
    std::fs::write(&network, text).unwrap();
    let told = String::from_utf8(run("export", &[&network, "--out", &feed]).stderr).unwrap();
    assert!(told.contains("open it with --small-hours morning"), "{told}");
    json("export", &[&feed, "--out", &project]);
    for source in [feed, project] {
        let report = json("check", &[&source]);
        assert_eq!(report["problems"], serde_json::json!([]));
        assert!(report["findings"].to_string().contains("this night gains 1 train"));
    }
}

#[test]
fn the_two_flags_for_the_small_hours_do_not_go_together() {
    assert!(
        refusal("check sample:four-lines --small-hours morning --small-hours-as-night", &[])
            .contains("cannot be used")
    );
    assert!(
        refusal("check sample:four-lines --small-hours noon", &[])
            .contains("previous-night, same-night, morning")
    );
}
