//! A report on numbered pages. A title stays with what it heads, and a table repeats its head.

use super::flow::{Flow, Strip, height_of};
use super::page::{Ink, POINTS_PER_MM, Page, Paper};
use super::report::{Block, Card, Cell, Report, Table, Tone};
use super::wrapping::Style;
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::sheet::Sheet;
use crate::drawing::theme::Palette;
use crate::model::Colour;

const PALETTE: Palette = Palette::LIGHT;
const MARGIN: f32 = 17.0 * POINTS_PER_MM;
const FOOT: f32 = 22.0;
const GAP: f32 = 8.0;
/// Sizes of type, in points.
const TITLE: f32 = 21.0;
const HEADING: f32 = 13.0;
const BODY: f32 = 9.5;
const SMALL: f32 = 8.0;
/// The room that a cell's dot takes.
const DOT: f32 = 11.0;

impl Report {
    pub fn pages(&self, paper: Paper) -> Vec<Page<'_>> {
        let mut flow = Flow::new(paper.size(), MARGIN, FOOT);
        let across = [0.0, flow.room().x];
        flow.add(Strip::paragraph(&self.title, Style::bold(TITLE, PALETTE.ink), across));
        flow.skip(GAP / 2.0);
        flow.add(Strip::paragraph(&self.subtitle, Style::regular(BODY, PALETTE.soft_ink), across));
        flow.skip(GAP);
        for block in &self.blocks {
            flow.skip(GAP);
            match block {
                Block::Cards(row) => flow.add([cards(row, across[1])]),
                Block::Paragraph(text) => {
                    flow.add(Strip::paragraph(text, Style::regular(BODY, PALETTE.ink), across))
                }
                Block::Figures { title, sheets } => figures(&mut flow, title, sheets),
                Block::List { title, items } => list(&mut flow, title, items),
                Block::Table(rows) => table(&mut flow, rows),
            }
        }
        let style = Style::regular(SMALL, PALETTE.soft_ink);
        flow.finish(|number, count| {
            let page = format!("Page {number} of {count}");
            let left = across[1] - style.width(&page);
            let source = style.wrap(&self.subtitle, left - 2.0 * GAP).into_iter().take(1);
            let source = source.map(|line| style.ink(&line, Pixel::default()));
            vec![
                Strip::gap(FOOT - SMALL),
                Strip::of(SMALL, source.chain([style.ink(&page, Pixel::new(left, 0.0))])),
            ]
        })
    }
}

fn colour_of(tone: Tone) -> Colour {
    match tone {
        Tone::Plain => PALETTE.ink,
        Tone::Gain => PALETTE.gain,
        Tone::Loss => PALETTE.loss,
    }
}

/// To be added together with the first of what it heads.
fn heading<'a>(flow: &mut Flow<'a>, title: &str) -> Vec<Strip<'a>> {
    flow.skip(1.5 * GAP);
    let mut strips = vec![Strip { bookmark: Some(title.to_string()), ..Strip::default() }];
    strips.extend(Strip::paragraph(title, Style::bold(HEADING, PALETTE.ink), [0.0, flow.room().x]));
    strips.push(Strip::gap(GAP * 0.75));
    strips
}

fn cards(cards: &[Card], room: f32) -> Strip<'static> {
    let width = (room + GAP) / cards.len() as f32 - GAP;
    let (inner, words) = (width - 2.0 * GAP, Style::regular(BODY, PALETTE.ink));
    let meanings = Vec::from_iter(cards.iter().map(|card| words.wrap(&card.meaning, inner)));
    let top = GAP + Style::bold(TITLE, PALETTE.ink).line_height();
    let height = top + meanings.iter().map(Vec::len).max().unwrap_or(0) as f32 * words.line_height() + GAP;
    let mut strip = Strip::gap(height);
    for (at, (card, lines)) in cards.iter().zip(&meanings).enumerate() {
        let corner = Pixel::new(at as f32 * (width + GAP), 0.0);
        strip.inks.push(Ink::Panel {
            corner,
            size: Pixel::new(width, height),
            radius: 4.0,
            colour: PALETTE.panel,
        });
        let figure = Style::bold(TITLE, colour_of(card.tone));
        let figure = Style { size: TITLE * (inner / figure.width(&card.figure)).min(1.0), ..figure };
        strip.inks.push(figure.ink(&card.figure, corner + Pixel::new(GAP, GAP)));
        for (row, line) in lines.iter().enumerate() {
            strip
                .inks
                .push(words.ink(line, corner + Pixel::new(GAP, top + row as f32 * words.line_height())));
        }
    }
    strip
}

fn figures<'a>(flow: &mut Flow<'a>, title: &str, sheets: &'a [Sheet]) {
    let mut opening = heading(flow, title);
    let room = flow.room() - Pixel::new(0.0, height_of(&opening) + 1.0);
    for sheet in sheets {
        let scale = (room.x / sheet.size.x).min(room.y / sheet.size.y);
        let (size, rim) = (sheet.size * scale, Pixel::new(0.5, 0.5));
        let corner = Pixel::new((room.x - size.x) / 2.0, 0.0);
        let frame =
            Ink::Panel { corner: corner - rim, size: size + rim * 2.0, radius: 0.0, colour: PALETTE.rule };
        flow.add(opening.drain(..).chain([Strip::of(size.y, [frame, Ink::Figure { corner, scale, sheet }])]));
        flow.skip(GAP);
    }
}

fn dot(left: f32, colour: Colour, radius: f32) -> Ink<'static> {
    Ink::Shape(Shape::Disc { centre: Pixel::new(left + 3.5, BODY * 0.62), radius, colour })
}

fn list(flow: &mut Flow<'_>, title: &str, items: &[String]) {
    let mut opening = heading(flow, title);
    for item in items {
        let lines = Strip::paragraph(item, Style::regular(BODY, PALETTE.ink), [DOT, flow.room().x]);
        let bullet = Strip::of(0.0, (!lines.is_empty()).then(|| dot(0.0, PALETTE.ink, 1.3)));
        flow.add(opening.drain(..).chain([bullet]).chain(lines));
        flow.skip(3.0);
    }
}

fn table(flow: &mut Flow<'_>, table: &Table) {
    let widths = column_widths(table, flow.room().x);
    let heads = Vec::from_iter(table.heads.iter().cloned().map(Cell::from));
    let mut head = table_row(table, &widths, &heads, |_| Style::bold(BODY, PALETTE.soft_ink));
    head.push(Strip::rule([0.0, flow.room().x], 0.5, PALETTE.soft_ink));
    let mut opening = [heading(flow, &table.title), head.clone()].concat();
    for cells in &table.rows {
        flow.add(opening.drain(..).chain(table_row(table, &widths, cells, style_of)));
        flow.repeated.clone_from(&head);
    }
    flow.repeated.clear();
}

fn style_of(cell: &Cell) -> Style {
    Style { size: BODY, bold: cell.tone != Tone::Plain, colour: colour_of(cell.tone) }
}

/// Narrow columns get what they need, and the wide ones share the rest.
fn column_widths(table: &Table, room: f32) -> Vec<f32> {
    let needed = |(column, head): (usize, &String)| {
        let width = |cell: &Cell| style_of(cell).width(&cell.text) + cell.dot.map_or(0.0, |_| DOT);
        let cells = table.rows.iter().map(|cells| width(&cells[column]));
        cells.fold(Style::bold(BODY, PALETTE.ink).width(head), f32::max) + GAP + 1.0
    };
    let mut widths = Vec::from_iter(table.heads.iter().enumerate().map(needed));
    let mut order = Vec::from_iter(0..widths.len());
    order.sort_by(|&a, &b| widths[a].total_cmp(&widths[b]));
    let mut spare = room;
    for (done, &column) in order.iter().enumerate() {
        widths[column] = widths[column].min(spare / (order.len() - done) as f32);
        spare -= widths[column];
    }
    widths.iter().map(|width| width + spare / order.len() as f32).collect()
}

fn table_row(
    table: &Table,
    widths: &[f32],
    cells: &[Cell],
    style_of: fn(&Cell) -> Style,
) -> Vec<Strip<'static>> {
    let (mut strips, mut left) = (Vec::<Strip<'_>>::new(), 0.0);
    for (column, (cell, width)) in cells.iter().zip(widths).enumerate() {
        let (style, indent) = (style_of(cell), cell.dot.map_or(0.0, |_| DOT));
        let lines = style.wrap(&cell.text, width - GAP - indent);
        strips.resize(strips.len().max(lines.len()).max(1), Strip::gap(style.line_height()));
        strips[0].inks.extend(cell.dot.map(|colour| dot(left, colour, 3.3)));
        for (strip, line) in strips.iter_mut().zip(&lines) {
            let x = if table.has_figures && column > 0 {
                left + width - style.width(line)
            } else {
                left + indent
            };
            strip.inks.push(style.ink(line, Pixel::new(x, 0.0)));
        }
        left += width;
    }
    [vec![Strip::gap(3.0)], strips, vec![Strip::gap(3.0), Strip::rule([0.0, left], 0.5, PALETTE.rule)]]
        .concat()
}
