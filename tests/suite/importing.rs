//! `import`, on made-up tables and on operators' own.

use super::*;

const TIMETABLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/timetables");

/// Line 2's last train leaves Birch a minute before line 1's gets there.
fn two_lines(scratch: &Scratch) -> [String; 2] {
    let tables = [
        ("line 1.csv", "Alder,23:00,23:30\nBirch,23:05,23:35\nCedar,23:12,23:42\n"),
        ("line 2.csv", "Train,Birch,Dale\nT1,23:10,23:20\nT2,23:34,23:44\nT3,22:00,21:5O\n"),
    ];
    tables.map(|(name, rows)| {
        std::fs::write(scratch.path(name), rows).expect("room for a file");
        scratch.path(name)
    })
}

fn counts(report: &Value) -> [f64; 3] {
    ["stations", "lines", "trips"].map(|field| number(&report[field]))
}

#[test]
fn tables_become_a_feed_or_a_project_that_can_be_optimised() {
    let scratch = Scratch::new();
    let [first, second] = two_lines(&scratch);
    for out in ["metro.zip", "metro.ron"].map(|name| scratch.path(name)) {
        let report = json("import", &[&first, &second, "--out", &out]);
        assert_eq!(counts(&report), [4.0, 2.0, 4.0]);
        assert_eq!(report["problems"].as_array().map(Vec::len), Some(1));
        assert!(report["problems"][0].as_str().is_some_and(|text| text.contains("line 2.csv, cell C4")));
        assert_eq!(counts(&json("check", &[&out])), counts(&report));
        let plan = json("optimize --time-limit 0", &[&out]);
        assert!(number(&plan["after"]) > number(&plan["before"]));
    }
}

#[test]
fn a_table_given_as_a_network_points_to_import_and_no_input_is_replaced() {
    let scratch = Scratch::new();
    let [first, _] = two_lines(&scratch);
    assert!(refusal("check", &[&first]).contains("lasttrain import"));
    assert!(refusal("import", &[&first, "--out", &first]).contains("must end in .zip"));
    assert!(
        refusal("import --headway 0", &[&first, "--out", &scratch.path("a.zip")]).contains("from 1 to 120")
    );

    let workbook = scratch.path("plan.xlsx");
    json("export sample:four-lines", &["--out", &workbook]);
    let replacing = refusal("export sample:four-lines", &["--plan", &workbook, "--out", &workbook]);
    assert!(replacing.contains("one of the inputs"), "{replacing}");
}

#[test]
fn an_exported_workbook_is_the_same_plan() {
    let scratch = Scratch::new();
    let [plan, workbook] = ["plan.csv", "plan.xlsx"].map(|name| scratch.path(name));
    json("optimize sample:four-lines", &["--out", &plan]);
    json("export sample:four-lines", &["--plan", &plan, "--out", &workbook]);
    let report = json("check sample:four-lines", &["--plan", &workbook]);
    assert_eq!([number(&report["before"]), number(&report["after"])], [6800.0, 8120.0]);
}

#[test]
#[ignore = "needs ../shared"]
fn operators_tables_are_read_as_they_mean() {
    type Case = (&'static str, [f64; 2], &'static [(&'static str, f64)]);
    let cases: [Case; 5] = [
        ("kobe", [26.0, 2.0], &[("2026-09-16", 617.0), ("2026-09-19", 534.0)]),
        ("fukuoka", [19.0, 1.0], &[("2026-09-16", 616.0), ("2026-09-18", 622.0), ("2026-09-20", 522.0)]),
        ("hyderabad/red-wk.csv --stations hyderabad/stops_simple.csv", [10.0, 1.0], &[("2026-09-16", 270.0)]),
        ("first-last/guangzhou.csv --stations first-last/guangzhou-stations.csv", [166.0, 10.0], &[]),
        ("first-last/shanghai.csv first-last/shanghai-fri-sat.csv", [87.0, 3.0], &[]),
    ];
    for (files, [stations, lines], days) in cases {
        let path = |word: &str| {
            if word.starts_with('-') { word.to_string() } else { format!("{TIMETABLES}/{word}") }
        };
        let (scratch, files) = (Scratch::new(), Vec::from_iter(files.split(' ').map(path)));
        let feed = scratch.path("feed.zip");
        let arguments = Vec::from_iter(files.iter().map(String::as_str).chain(["--out", &feed]));
        let report = json("import --valid 2026-01-01..2026-12-31", &arguments);
        assert_eq!(counts(&report)[..2], [stations, lines], "{files:?}");
        let tables = report["tables"].as_array().expect("a list");
        assert!(tables.iter().all(|table| table["times_left_out"] == 0), "{files:?}");
        assert_eq!(number(&report["generated_trips"]) > 0.0, days.is_empty());
        for &(date, trips) in days {
            assert_eq!(
                counts(&json("check", &[&feed, "--date", date])),
                [stations, lines, trips],
                "{files:?} {date}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn guangzhous_published_last_departures_are_kept_exactly() {
    let (scratch, table) = (Scratch::new(), format!("{TIMETABLES}/first-last/guangzhou.csv"));
    let [feed, calls] = ["feed.zip", "calls.csv"].map(|name| scratch.path(name));
    json("import", &[&table, "--out", &feed]);
    json("export", &[&feed, "--out", &calls]);
    let rows =
        |text: &str| Vec::from_iter(csv::Reader::from_reader(text.as_bytes()).into_records().flatten());
    let mut last = std::collections::BTreeMap::<[String; 2], String>::new();
    for hop in rows(&std::fs::read_to_string(calls).expect("the export"))
        .windows(2)
        .filter(|hop| hop[0][0] == hop[1][0])
    {
        let time = last.entry([0, 1].map(|end| hop[end][6].to_string())).or_default();
        *time = hop[0][8].to_string().max(time.clone());
    }
    let mut published = std::collections::BTreeMap::<[String; 2], String>::new();
    for row in rows(&encoding_rs::GB18030.decode(&std::fs::read(table).expect("the table")).0) {
        let minutes: u32 = row[4].trim().parse().expect("minutes");
        let minutes = if minutes < 240 { minutes + 1440 } else { minutes };
        let time = published.entry([1, 2].map(|at| row[at].split_whitespace().collect())).or_default();
        *time = format!("{:02}:{:02}:00", minutes / 60, minutes % 60).max(time.clone());
    }
    assert!(published.len() > 300);
    assert_eq!(last, published);
}
