use serde_json::json as expected;

use super::*;

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_says_so_and_optimises_in_the_terminal() {
    let output = run("", &[]);
    let [said, result] = [&output.stderr, &output.stdout].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(
        output.status.success()
            && said.contains(if cfg!(feature = "gui") { "no display" } else { "without the studio" }),
        "{said}"
    );
    assert!(
        result.contains("Shenzhen 2013")
            && result.contains("21,623 of 30,042 passengers get home")
            && result.contains("After"),
        "{result}"
    );
}

#[test]
fn check_counts_what_the_network_holds() {
    let report = json("check sample:four-lines --last-trains", &[]);
    let counts = ["stations", "lines", "trips", "last_trains", "problems"].map(|field| &report[field]);
    assert_eq!(expected!(counts), expected!([12, 4, 36, 8, []]));
    assert_eq!(report["last_train_list"][0]["trip_id"], "1-0-2321");
}

#[test]
fn access_scores_and_writes_every_pair() {
    let scratch = Scratch::new();
    let report = json("access sample:four-lines --from 11 --to 10", &["--out", &scratch.path("latest.csv")]);
    assert_eq!(
        expected!(["pairs_reachable", "journeys_served", "passengers_served"].map(|field| &report[field])),
        expected!([132, 31, 6800])
    );
    assert_eq!(report["last_journey"]["departure"], "23:07:00");
    let written = std::fs::read_to_string(scratch.path("latest.csv")).unwrap();
    assert!(written.starts_with(
        "origin_id,destination_id,origin,destination,latest_departure\n1,2,Station 1,Station 2,23:21:00\n"
    ));
    assert_eq!(written.lines().count(), 133);
}

#[test]
fn an_optimised_plan_scores_the_same_when_read_back_and_when_exported() {
    let scratch = Scratch::new();
    let [plan, project, feed] = ["plan.csv", "night.ron", "night.zip"].map(|name| scratch.path(name));
    let report = json("optimize sample:four-lines", &["--out", &plan]);
    let fields = ["before", "after", "bound", "gap", "optimal", "extra_minutes"].map(|field| &report[field]);
    assert_eq!(expected!(fields), expected!([6800, 8120, 8120, 0.0, true, 14]));
    assert_eq!(json("access sample:four-lines", &["--plan", &plan])["passengers_served"], 8120);
    json("export sample:four-lines", &["--plan", &plan, "--out", &project]);
    assert_eq!(json("access", &[&project])["passengers_served"], 8120);

    json("export", &[&project, "--out", &feed]);
    let latest = |network: &str| {
        json("access", &[network, "--out", &scratch.path("latest.csv")]);
        let mut rows: Vec<String> =
            std::fs::read_to_string(scratch.path("latest.csv")).unwrap().lines().map(String::from).collect();
        rows.sort();
        rows
    };
    assert_eq!(latest(&feed), latest(&project));
    assert!(json("access", &[&feed])["demand"].as_str().unwrap().starts_with("no demand given"));
}

#[test]
fn rules_come_from_flags() {
    let after =
        |flags: &str| json(&format!("optimize sample:four-lines {flags}"), &[])["after"].as_i64().unwrap();
    assert_eq!(after("--objective journeys --method lagrangian"), 41);
    assert_eq!(after("--budget 0"), 6800);
    for tighter in [
        "--budget 6",
        "--lock 1-0-2321",
        "--finish-by 1=23:41",
        "--finish-by 23:41",
        "--turn-round 1-1-2316,1-0-2321 --lock 1-0-2321",
    ] {
        assert!((6801..8120).contains(&after(tighter)), "{tighter}");
    }
    assert!(after("--max-hold 240") > 8120);
    let conflict = refusal("optimize sample:four-lines --finish-by 1=23:40", &[]);
    assert!(
        conflict.contains("cannot all hold") && conflict.contains("must finish by 23:40, when Line 1 closes"),
        "{conflict}"
    );
}

#[test]
fn the_program_and_the_explanation_are_written_on_request() {
    let scratch = Scratch::new();
    for (name, parts) in [
        ("model.lp", ["Maximize", "Subject To", "Binaries", "End"]),
        ("model.mps", ["OBJSENSE", "COLUMNS", " BV BOUND", "ENDATA"]),
    ] {
        let report =
            json("optimize sample:four-lines --explain --trade-off", &["--write-model", &scratch.path(name)]);
        assert_eq!(
            (report["moves"].as_array().unwrap().len(), &report["trade_off"][0]["served"]),
            (5, &expected!(6800))
        );
        let text = std::fs::read_to_string(scratch.path(name)).unwrap();
        assert!(parts.iter().all(|part| text.contains(part)), "{name}");
    }
}

#[test]
fn mistakes_get_a_message_and_no_panic() {
    let mistakes = [
        ("check nowhere.zip", "nowhere.zip: there is no such file"),
        ("check sample:atlantis", "choose from "),
        ("chekc sample:four-lines", "'check'"),
        ("optimize sample:four-lines --out plan.zip", "writes a CSV table"),
        ("check Cargo.toml", "not a GTFS zip"),
        ("check sample:four-lines --date 2026-02-30", "--date"),
        ("check sample:four-lines --modes zeppelin", "is not a mode"),
        ("check sample:four-lines --link-radius NaN", "is not a distance"),
        ("access sample:four-lines --from 1 --to Atlantis", "no station is called \"Atlantis\""),
        ("optimize sample:four-lines --time-limit inf", "--time-limit"),
        ("optimize sample:four-lines --keep 1-0-2321,2-0-2320,2", "nobody can change"),
        ("optimize sample:four-lines --out nowhere/plan.csv", "no such folder"),
        ("export sample:four-lines --out night.doc", "must end in .zip"),
    ];
    for (line, cause) in mistakes {
        let said = refusal(line, &[]);
        assert!(said.contains(cause), "{line}: {said}");
    }
}
