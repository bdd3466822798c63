use std::path::Path;

use lopdf::{Document, Object};

use super::*;
use crate::drawing::Paper;
use crate::files::export::Content;
use crate::model::{Duration, timetable};

/// The text of each page as another library reads it, with one space between words.
pub fn pdf_pages(path: &Path) -> Vec<String> {
    let pdf = Document::load(path).unwrap();
    let words = |page| Vec::from_iter(pdf.extract_text(&[page]).unwrap().split_whitespace()).join(" ");
    pdf.get_pages().into_keys().map(words).collect()
}

fn showing(content: Content, paper: Option<Paper>) -> ExportOptions {
    ExportOptions { content: Some(content), paper, ..ExportOptions::default() }
}

/// Of the first page.
fn millimetres(pdf: &Document) -> [f32; 2] {
    let page = pdf.get_dictionary(pdf.get_pages()[&1]).unwrap();
    let corners = page.get(b"MediaBox").unwrap().as_array().unwrap();
    [2, 3].map(|at| (corners[at].as_float().unwrap() / 72.0 * 25.4).round())
}

#[test]
fn each_pdf_has_its_text_and_fonts_no_bitmap_and_the_same_bytes_every_time() {
    let name = r"West (=1) \ <b>";
    let feed = Feed::new().replacing("stops.txt", "West", name);
    let (project, path) = (feed.open(), feed.beside("a.pdf"));
    for (content, words) in [
        (Content::Map, name),
        (Content::Diagram, name),
        (Content::Closing, "Pairs of stations that can still set out"),
        (Content::Report, "What the figures rest on"),
        (Content::Posters, name),
    ] {
        let [first, second] = [(); 2].map(|()| {
            assert!(export(&project, &path, &showing(content, None)).unwrap().remarks.is_empty());
            std::fs::read(&path).unwrap()
        });
        assert!(first == second && first.len() < 60_000, "{content:?}");
        assert_mentions(pdf_pages(&path).concat(), &[words]);
        let pdf = Document::load(&path).unwrap();
        let fonts = Vec::from_iter(
            pdf.objects
                .values()
                .filter_map(|own| own.as_dict().ok())
                .filter(|own| own.has_type(b"FontDescriptor")),
        );
        assert!(fonts.len() == 2 && fonts.iter().all(|font| font.has(b"FontFile3")));
        let is_bitmap =
            |own: &Object| own.as_stream().is_ok_and(|stream| stream.dict.has(b"BitsPerComponent"));
        assert!(!pdf.objects.values().any(is_bitmap));
    }
}

#[test]
fn the_paper_is_the_one_asked_for() {
    let feed = Feed::new();
    let (project, path) = (feed.open(), feed.beside("a.pdf"));
    for (content, paper, size) in [
        (Content::Posters, None, [297.0, 420.0]),
        (Content::Posters, Some(Paper::A4), [210.0, 297.0]),
        (Content::Report, None, [210.0, 297.0]),
        (Content::Report, Some(Paper::A3), [297.0, 420.0]),
        (Content::Diagram, Some(Paper::A4), [297.0, 210.0]),
    ] {
        export(&project, &path, &showing(content, paper)).unwrap();
        assert_eq!(millimetres(&Document::load(&path).unwrap()), size, "{content:?}");
    }
    let refused = export(&project, &feed.beside("a.png"), &showing(Content::Map, Some(Paper::A4)));
    assert_mentions(refused.unwrap_err(), &["a.png", "paper", ".pdf"]);
}

#[test]
fn chinese_is_read_back_or_the_missing_font_is_named() {
    let feed = Feed::new().replacing("stops.txt", "West", "西直门");
    let (project, options) = (feed.open(), showing(Content::Map, None));
    let [pdf, png] =
        ["a.pdf", "a.png"].map(|name| export(&project, &feed.beside(name), &options).unwrap().remarks);
    assert_eq!(pdf, png);
    match &pdf[..] {
        [] => assert_mentions(pdf_pages(&feed.beside("a.pdf")).concat(), &["西直门"]),
        remarks => assert_mentions(remarks.concat(), &["Noto Sans CJK"]),
    }
    assert!(feed.beside("a.pdf").metadata().unwrap().len() < 60_000, "only the glyphs in use are embedded");
}

#[test]
fn a_letter_that_no_font_has_gets_a_remark() {
    let feed = Feed::new().replacing("stops.txt", "West", "West \u{10fffd}");
    let exported = export(&feed.open(), &feed.beside("a.pdf"), &showing(Content::Posters, None)).unwrap();
    assert_mentions(exported.remarks.concat(), &["no font", "U+10FFFD"]);
}

#[test]
fn a_long_table_repeats_its_head_on_numbered_pages() {
    let lines = (0..90).map(|at| format!("L{at} t{at}: hub 23:00, end{at} 23:10\n"));
    let mut project = Project::new(timetable(&lines.collect::<String>()));
    for (trip, minutes) in project.network.trips.ids().zip(1..) {
        project.plan.set_shift(trip, Duration::minutes(minutes));
    }
    let feed = Feed::new();
    exported(&project, &feed.beside("report.pdf")).unwrap();
    let pages = pdf_pages(&feed.beside("report.pdf"));
    for (page, number) in pages.iter().zip(1..) {
        assert_mentions(page, &[&format!("Page {number} of {}", pages.len())]);
    }
    let row = "(23:00 from hub) as published";
    let with_rows = Vec::from_iter(pages.iter().filter(|page| page.contains(row)));
    assert!(with_rows.len() > 1 && with_rows.iter().all(|page| page.contains("Train Published Tonight")));
    assert_eq!(pages.concat().matches(row).count(), 90);
}
