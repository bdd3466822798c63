//! Sheets, merged cells and the times that a workbook keeps.

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::*;
use crate::files::tests::zipped;

/// A sheet of one count.
fn add_sheet<'a>(book: &'a mut Workbook, name: &str, passengers: &str) -> &'a mut Worksheet {
    let sheet = book.add_worksheet().set_name(name).unwrap();
    sheet.write_row(0, 0, ["origin", "destination", "time", "passengers"]).unwrap();
    sheet.write_row(1, 0, ["w", "s", "22:30", passengers]).unwrap()
}

fn read_book(case: &Case, book: &mut Workbook) -> Outcome {
    case.try_file("book.xlsx", &book.save_to_buffer().unwrap()).unwrap()
}

#[test]
fn a_hidden_sheet_or_a_cover_is_read_only_when_asked_for() {
    let mut book = Workbook::new();
    add_sheet(&mut book, "Draft", "1").set_hidden(true);
    book.add_worksheet().set_active(true).write(0, 0, "Counts of the autumn").unwrap();
    add_sheet(&mut book, "Final", "500");
    let outcome = read_book(&Case::on(WEDNESDAY), &mut book);
    assert_eq!(outcome.passengers(), "500");
    assert_mentions(outcome.told(), &["The sheet is \"Final\"", "Draft (hidden)"]);
    let asking = Case::on(WEDNESDAY).stating(|options| options.sheet = Some("draft".to_string()));
    assert_eq!(read_book(&asking, &mut book).passengers(), "1");
}

#[test]
fn of_a_sheet_for_each_day_the_planned_dates_is_read() {
    let mut book = Workbook::new();
    for (name, passengers) in [("Sunday OD", "5"), ("Saturday OD", "30"), ("Avg Weekday OD", "10")] {
        add_sheet(&mut book, name, passengers);
    }
    assert_eq!(
        [WEDNESDAY, SATURDAY].map(|date| read_book(&Case::on(date), &mut book).passengers()),
        ["10", "30"]
    );
}

#[test]
fn a_merged_name_holds_for_each_row_and_a_merged_count_once() {
    let mut book = Workbook::new();
    let sheet = add_sheet(&mut book, "Counts", "10");
    sheet.write_row(2, 1, ["e", "22:40", "20"]).unwrap().write_row(3, 1, ["e", "22:50"]).unwrap();
    sheet.merge_range(1, 0, 3, 0, "West", &Format::new()).unwrap();
    sheet.merge_range(2, 3, 3, 3, "20", &Format::new()).unwrap();
    let outcome = read_book(&Case::on(WEDNESDAY), &mut book);
    assert_eq!(outcome.rows, ["w s 22:30+0 10", "w e 22:40+0 20"]);
    assert_mentions(outcome.told(), &["line 4: its count is merged"]);
}

#[test]
fn cells_are_merged_in_open_document_too() {
    let row = |first: &str, words: &[&str]| {
        let cell = |word: &&str| {
            format!(
                r#"<table:table-cell office:value-type="string"><text:p>{word}</text:p></table:table-cell>"#
            )
        };
        format!("<table:table-row>{first}{}</table:table-row>", String::from_iter(words.iter().map(cell)))
    };
    let rows = [
        row("", &["origin", "destination", "time", "passengers"]),
        row("", &["w", "s", "22:30", "10"]).replacen(
            " office:",
            r#" table:number-rows-spanned="2" office:"#,
            1,
        ),
        row("<table:covered-table-cell/>", &["e", "22:40", "20"]),
    ];
    let spaces = ["office", "table", "text"]
        .map(|name| format!(r#" xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0""#));
    let content = format!(
        r#"<office:document-content{}><table:table table:name="Counts">{}</table:table></office:document-content>"#,
        spaces.concat(),
        rows.concat()
    );
    let book = zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ]);
    let outcome = Case::on(WEDNESDAY).try_file("book.ods", &book).unwrap();
    assert_eq!(outcome.rows, ["w s 22:30+0 10", "w e 22:40+0 20"]);
}

#[test]
fn a_time_may_have_a_fraction_of_a_second_or_run_past_midnight() {
    let mut book = Workbook::new();
    let sheet = add_sheet(&mut book, "Counts", "1");
    let times =
        [(1376.0001, "hh:mm:ss.000"), (1510.0, "[h]:mm"), (46_281.0 * 1440.0 + 1375.99999, "d/m/yy h:mm")];
    sheet.write(1, 2, "22:56:00.005").unwrap();
    for ((minutes, format), row) in times.into_iter().zip(2..) {
        sheet.write_row(row, 0, ["w", "s", "", "1"]).unwrap();
        sheet.write_with_format(row, 2, minutes / 1440.0, &Format::new().set_num_format(format)).unwrap();
    }
    let outcome = read_book(&Case::on(WEDNESDAY), &mut book);
    assert_eq!(outcome.rows, ["w s 22:56+0 1", "w s 22:56+0 1", "w s 25:10+0 1", "w s 22:56+0 1"]);
}
