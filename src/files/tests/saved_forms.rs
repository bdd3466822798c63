//! A feed gives the same timetable, and the same export, however it was saved.

use super::*;
use crate::files::options::OpenOptions;
use crate::model::{Duration, Time};

type Form = fn(&str) -> Vec<u8>;

fn cells(text: &str, separator: &str, change: impl Fn(Vec<&str>) -> Vec<String>) -> Vec<u8> {
    text.lines()
        .map(|row| change(row.split(',').collect()).join(separator) + "\r\n")
        .collect::<String>()
        .into()
}

fn times(text: &str, spell: impl Fn(i32, &str) -> String) -> Vec<u8> {
    let respell = |cell: &str| Time::parse(cell).map_or(cell.to_string(), |time| spell(time.seconds(), cell));
    cells(text, ",", |row| row.into_iter().map(respell).collect())
}

const FORMS: [(&str, Form); 12] = [
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("semicolons and decimal commas", |text| text.replace(',', ";").replace('.', ",").into()),
    ("tabs", |text| text.replace(',', "\t").into()),
    ("padding", |text| cells(text, ",", |row| row.iter().map(|cell| format!(" {cell}  ")).collect())),
    ("reversed columns", |text| {
        cells(text, ",", |row| row.iter().rev().map(|cell| cell.to_string()).collect())
    }),
    ("capitals in the header", |text| {
        text.split_once('\n').map(|(head, rest)| format!("{}\n{rest}", head.to_uppercase())).unwrap().into()
    }),
    ("a title and blank rows", |text| format!("Our metro\n\n{}", text.replace('\n', "\n\n")).into()),
    ("no seconds", |text| times(text, |_, cell| cell[..5].to_string())),
    ("full-width colons", |text| text.replace(':', "：").into()),
    ("fractions of a day", |text| times(text, |seconds, _| format!("{:.9}", f64::from(seconds) / 86_400.0))),
    ("a spreadsheet's twelve hours", |text| {
        times(text, |seconds, cell| match seconds / 3600 {
            24 => format!("1/1/1900 12{} AM", &cell[2..]),
            hour => format!("{}{} PM", hour - 12, &cell[2..]),
        })
    }),
];

#[test]
fn every_form_opens_and_exports_like_the_clean_feed() {
    let planned = |path: PathBuf| {
        let mut project = open(path).unwrap();
        project.plan.set_shift(project.network.find_trip("b1").unwrap(), Duration::minutes(2));
        project
    };
    let clean = Feed::new();
    let clean = planned(clean.path(""));
    for (name, form) in FORMS {
        // Nested in a folder, and zipped on a Mac.
        let feed = Feed::new();
        let mut entries = Vec::new();
        for (file, _) in FILES {
            let text = std::fs::read_to_string(feed.path(file)).unwrap();
            entries.push((format!("gtfs/{file}"), form(&text)));
            entries.push((format!("__MACOSX/gtfs/._{file}"), vec![0, 5, 22, 7]));
        }
        std::fs::write(feed.beside("mac.zip"), zipped(&entries)).unwrap();
        let project = planned(feed.beside("mac.zip"));
        assert_eq!(
            (fingerprint(&project), &project.problems),
            (fingerprint(&clean), &clean.problems),
            "{name}"
        );
        assert_eq!(project.network.stations, clean.network.stations, "{name}");
        exported(&project, &feed.beside("out.zip")).unwrap();
        assert_eq!(fingerprint(&open(feed.beside("out.zip")).unwrap()), fingerprint(&clean), "{name}");
    }
}

#[test]
fn names_in_a_code_page_are_read_and_the_guess_is_told() {
    for (encoding, names) in [
        (encoding_rs::GBK, ["深圳北站", "会展中心"]),
        (encoding_rs::WINDOWS_1252, ["Príncipe Pío", "Plaza de España"]),
    ] {
        let feed =
            Feed::new().replacing("stops.txt", "West", names[0]).replacing("stops.txt", "East", names[1]);
        let text = std::fs::read_to_string(feed.path("stops.txt")).unwrap();
        std::fs::write(feed.path("stops.txt"), encoding.encode(&text).0).unwrap();
        let project = feed.open();
        assert_eq!(latest(&project, names[0], names[1]).unwrap(), "23:00");
        assert_mentions(&project.problems[0], &["stops.txt", encoding.name()]);
    }
}

#[test]
fn a_date_with_no_service_names_a_calendar_row_that_could_not_be_read() {
    let feed = Feed::new().replacing("calendar.txt", "20260920", "20/09/2026");
    assert_mentions(
        feed.open_with(OpenOptions::default()).unwrap_err(),
        &["calendar.txt, line 2", "20/09/2026"],
    );
}
