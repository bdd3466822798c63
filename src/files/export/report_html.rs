//! A report as one web page.

use std::path::Path;

use super::markup::{escaped, write_page};
use super::picture::svg;
use crate::drawing::{Block, Card, Cell, Paper, Report, Table, Tone};
use crate::files::io::Result;
use crate::model::thousands;

/// A longer list is folded after so many items.
const ITEMS_SHOWN: usize = 12;

/// With no `paper`, the browser chooses.
pub fn write_report(path: &Path, report: &Report, paper: Option<Paper>) -> Result<()> {
    let mut body =
        format!("<h1>{}</h1>\n<p class=\"soft\">{}</p>\n", escaped(&report.title), escaped(&report.subtitle));
    body.extend(report.blocks.iter().map(|block| match block {
        Block::Cards(cards) => {
            format!("<div class=\"cards\">{}</div>\n", cards.iter().map(card).collect::<String>())
        }
        Block::Paragraph(text) => format!("<p>{}</p>\n", escaped(text)),
        Block::Figures { title, sheets } => heading(title) + &sheets.iter().map(svg).collect::<String>(),
        Block::List { title, items } => heading(title) + &list(items),
        Block::Table(rows) => heading(&rows.title) + &table(rows),
    }));
    let page = paper.map(|paper| format!("@page {{ size: {} }}\n", paper.name()));
    write_page(path, &report.title, &(page.unwrap_or_default() + include_str!("report.css")), &body)
}

fn heading(title: &str) -> String {
    format!("<h2>{}</h2>\n", escaped(title))
}

fn bold(text: &str, tone: Tone) -> String {
    let class = match tone {
        Tone::Plain => "",
        Tone::Gain => "gain",
        Tone::Loss => "loss",
    };
    format!("<b class=\"{class}\">{}</b>", escaped(text))
}

fn card(card: &Card) -> String {
    format!("<div>{}{}</div>", bold(&card.figure, card.tone), escaped(&card.meaning))
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| {
        let dot = cell
            .dot
            .map(|colour| format!("<span class=\"dot\" style=\"background:#{}\"></span>", colour.digits()));
        let text = if cell.tone == Tone::Plain { escaped(&cell.text) } else { bold(&cell.text, cell.tone) };
        format!("<td>{}{text}</td>", dot.unwrap_or_default())
    };
    let row = |cells: &Vec<Cell>| format!("<tr>{}</tr>\n", cells.iter().map(cell).collect::<String>());
    format!(
        "<table class=\"{}\">\n<thead><tr>{}</tr></thead>\n{}</table>\n",
        if table.has_figures { "figures" } else { "" },
        table.heads.iter().map(|head| format!("<th>{}</th>", escaped(head))).collect::<String>(),
        table.rows.iter().map(row).collect::<String>(),
    )
}

fn list(items: &[String]) -> String {
    let list = |items: &[String]| {
        format!(
            "<ul>\n{}</ul>",
            items.iter().map(|item| format!("<li>{}</li>\n", escaped(item))).collect::<String>()
        )
    };
    match items.split_at(items.len().min(ITEMS_SHOWN)) {
        (all, []) => list(all) + "\n",
        (first, rest) => format!(
            "{}\n<details><summary>{} more</summary>{}</details>\n",
            list(first),
            thousands(rest.len() as u64),
            list(rest)
        ),
    }
}
