//! Posters as one web page, which prints at the sizes of the PDF. On a screen, each also unfolds to the
//! time for every single station.

use std::path::Path;

use super::markup::{escaped, write_page};
use crate::drawing::{LineRows, Paper, Poster, PosterRow, PosterType, Posters, Until};
use crate::files::io::Result;

/// `source` names the network and the date.
pub fn write_posters(
    path: &Path,
    title: &str,
    posters: &Posters<'_>,
    paper: Paper,
    source: &str,
) -> Result<()> {
    let style = format!(
        "@page {{ size: {}; margin: {:.1}pt }}\n:root {{ --width: {:.1}pt }}\n{}",
        paper.name(),
        Paper::MARGIN,
        paper.size().x - 2.0 * Paper::MARGIN,
        include_str!("posters.css"),
    );
    let both = posters.all().into_iter().zip(posters.station_by_station());
    let body: String = both.map(|(poster, list)| section(&poster, paper, &list, source)).collect();
    write_page(path, title, &style, &body)
}

/// A table's head and foot are the one way to have a browser repeat them on each printed page.
fn section(poster: &Poster, paper: Paper, list: &[LineRows], source: &str) -> String {
    let mut body: String = poster.trains.iter().map(|line| banded("trains", line)).collect();
    if poster.trains.is_empty() {
        body += &format!("<h2>{}</h2>\n", Poster::NO_TRAINS);
    }
    body += &summary(Poster::ALL_NIGHT, &poster.open_all_night);
    if !poster.onward.is_empty() {
        body += &format!("<h2>{}</h2>\n", Poster::ONWARD);
    }
    let column = poster.badge_column(paper);
    for line in &poster.onward {
        body += &match line.badge_width(paper) <= column {
            true => beside_badges(line, column),
            false => banded("onward", line),
        };
    }
    body += &summary(Poster::OUT_OF_REACH, &poster.out_of_reach);
    let PosterType { station: name, train_time, train_heading, far, near } = poster.sizes(paper, source);
    let sizes = format!(
        "--station:{name}pt;--time:{train_time}pt;--heading:{train_heading}pt;--far:{far}pt;--near:{near}pt"
    );
    format!(
        "<section style=\"{sizes}\">\n<header><p>{}</p><h1>{station}</h1><p>{}</p></header>\n<table class=\"pages\">\n\
         <thead><tr><td><div>{station}</div></td></tr></thead>\n<tbody><tr><td>\n{body}</td></tr></tbody>\n\
         <tfoot><tr><td>{} <b>{}</b></td></tr></tfoot>\n</table>\n\
         <details><summary>Station by station</summary><div>\n{}</div></details>\n</section>\n",
        Poster::TITLE,
        escaped(&poster.other_names.join(" · ")),
        Poster::TERMS,
        escaped(source),
        list.iter().map(listed).collect::<String>(),
        station = escaped(&poster.station),
    )
}

fn coloured(tag: &str, line: &LineRows) -> String {
    let (ground, ink) = (line.colour.digits(), line.ink().digits());
    format!(
        "<{tag} class=\"line\" style=\"background:#{ground};color:#{ink}\">{}</{tag}>",
        escaped(&line.name)
    )
}

fn detail(row: &PosterRow) -> String {
    row.detail.iter().map(|detail| format!("<small>{}</small>", escaped(detail))).collect()
}

fn row(badge: &str, row: &PosterRow) -> String {
    let place = Vec::from_iter(row.place.iter().map(|phrase| format!("<span>{}</span>", escaped(phrase))));
    let tag = if matches!(row.until, Until::Time(_)) { "time" } else { "strong" };
    let (place, until) = (place.join(" "), row.until.words());
    format!("<div class=\"row\">{badge}<p>{place}</p><{tag}>{until}</{tag}>{}</div>\n", detail(row))
}

fn banded(class: &str, line: &LineRows) -> String {
    let rows: String = line.rows.iter().map(|own| row("", own)).collect();
    format!("<div class=\"{class}\">{}\n{rows}</div>\n", coloured("h3", line))
}

fn beside_badges(line: &LineRows, column: f32) -> String {
    let rows: String = line.rows.iter().map(|own| row(&coloured("b", line), own)).collect();
    format!("<div class=\"badged\" style=\"--badge:{column:.0}pt\">\n{rows}</div>\n")
}

fn summary(words: &str, lines: &[LineRows]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let badges: String = lines.iter().map(|line| coloured("b", line)).collect();
    format!("<h2>{words}</h2>\n<div class=\"badges\">{badges}</div>\n")
}

fn listed(line: &LineRows) -> String {
    let row = |row: &PosterRow| {
        let place = escaped(&row.place.join(" "));
        format!("<tr><td>{}</td><td>{place}{}</td></tr>\n", row.until.words(), detail(row))
    };
    format!("{}\n<table>\n{}</table>\n", coloured("h3", line), line.rows.iter().map(row).collect::<String>())
}
