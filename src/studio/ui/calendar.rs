//! Months as grids, with what an export does on each date.

use egui::{
    Align2, Color32, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use jiff::ToSpan;
use jiff::civil::Date;

use super::style::{font, palette, rgb};
use crate::drawing::size;
use crate::model::{count_of, sentence};
use crate::project::{DateOutcome, Verdict};

const DAY: Vec2 = vec2(27.0, 21.0);
/// A month has a title, the weekdays' letters and up to six weeks.
const MONTH: Vec2 = vec2(DAY.x * 7.0, DAY.y * 8.0);
const MONTH_GAP: f32 = 18.0;
const MONTHS_IN_A_ROW: usize = 4;
const SCROLL_BAR: f32 = 12.0;
const CORNER: f32 = 3.0;
pub const CALENDAR_WIDTH: f32 = (MONTH.x + MONTH_GAP) * MONTHS_IN_A_ROW as f32 - MONTH_GAP + SCROLL_BAR;

#[derive(Default)]
pub struct Calendar {
    /// It opens at the plan's own date.
    has_been_shown: bool,
}

fn months_between(first: Date, last: Date) -> usize {
    let number = |date: Date| i32::from(date.year()) * 12 + i32::from(date.month());
    (number(last) - number(first)).max(0) as usize
}

impl Calendar {
    /// Shows as many rows of months as fit the height, and returns the date that was clicked.
    pub fn show(&mut self, ui: &mut Ui, outcome: &DateOutcome, most_height: f32) -> Option<Date> {
        let (&(first, _), &(last, _)) = outcome.dates.first().zip(outcome.dates.last())?;
        let months = months_between(first, last) + 1;
        let (rows, step) = (months.div_ceil(MONTHS_IN_A_ROW), MONTH.y + ui.spacing().item_spacing.y);
        let height = rows.min((most_height / step).max(1.0) as usize) as f32 * step;
        let mut area = ScrollArea::vertical()
            .id_salt("months")
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink(false);
        if !std::mem::replace(&mut self.has_been_shown, true) {
            let row = months_between(first, outcome.own.unwrap_or(first)) / MONTHS_IN_A_ROW;
            area = area.vertical_scroll_offset(row as f32 * step);
        }
        let mut clicked = None;
        area.show_rows(ui, MONTH.y, rows, |ui, rows| {
            for row in rows {
                let (_, strip) = ui.allocate_space(vec2(CALENDAR_WIDTH - SCROLL_BAR, MONTH.y));
                for (column, month) in (row * MONTHS_IN_A_ROW..months).take(MONTHS_IN_A_ROW).enumerate() {
                    let corner = strip.min + vec2(column as f32 * (MONTH.x + MONTH_GAP), 0.0);
                    let start = first.first_of_month().saturating_add((month as i32).months());
                    clicked = clicked.or(show_month(ui, Rect::from_min_size(corner, MONTH), start, outcome));
                }
            }
        });
        clicked
    }
}

fn show_month(ui: &Ui, area: Rect, start: Date, outcome: &DateOutcome) -> Option<Date> {
    let (painter, palette) = (ui.painter(), palette(ui));
    let place =
        |at: usize| Rect::from_min_size(area.min + vec2((at % 7) as f32, (at / 7 + 1) as f32) * DAY, DAY);
    let (title, title_at) = (start.strftime("%B %Y"), area.min + vec2(2.0, DAY.y / 2.0));
    painter.text(title_at, Align2::LEFT_CENTER, title, font(size::BODY, true), rgb(palette.ink));
    for (at, letter) in "MTWTFSS".chars().enumerate() {
        let centre = place(at).center();
        painter.text(centre, Align2::CENTER_CENTER, letter, font(size::SMALL, false), rgb(palette.soft_ink));
    }
    let first_place = 7 + start.weekday().to_monday_zero_offset() as usize;
    let days = start.series(1.day()).take(start.days_in_month() as usize);
    let clicked = days.enumerate().filter(|&(at, date)| show_day(ui, place(first_place + at), date, outcome));
    clicked.fold(None, |_, (_, date)| Some(date))
}

/// True if it was clicked.
fn show_day(ui: &Ui, area: Rect, date: Date, outcome: &DateOutcome) -> bool {
    let (verdict, is_own) = (outcome.on(date), outcome.own == Some(date));
    let sense = if verdict.is_some() { Sense::click() } else { Sense::hover() };
    let response = ui.interact(area, egui::Id::unique(("day", date)), sense);
    let ink = paint_mark(ui, area.shrink(1.5), verdict);
    let is_bold = verdict == Some(&Verdict::Changed);
    ui.painter().text(area.center(), Align2::CENTER_CENTER, date.day(), font(size::SMALL, is_bold), ink);
    if is_own || verdict.is_some() && (response.hovered() || response.has_focus()) {
        paint_ring(ui, area, is_own);
    }
    let words = || {
        let what = match verdict {
            Some(Verdict::Changed) => "Changed".to_string(),
            Some(Verdict::Left(why)) => format!("Left as published. {}", sentence(why)),
            Some(Verdict::NotChosen) => "Not chosen".to_string(),
            None => "No changed trip runs".to_string(),
        };
        format!(
            "{}{}\n{what}",
            date.strftime("%A %-d %B %Y"),
            if is_own { ", the plan's own date" } else { "" }
        )
    };
    response.widget_info(|| WidgetInfo::labeled(Role::Button, verdict.is_some(), words()));
    response
        .on_hover_ui(|ui| {
            ui.set_max_width(320.0);
            ui.label(words());
        })
        .clicked()
}

/// Filled, struck through or outlined, so that it reads without colour. Returns the colour for its text.
fn paint_mark(ui: &Ui, area: Rect, verdict: Option<&Verdict>) -> Color32 {
    let (painter, palette) = (ui.painter(), palette(ui));
    rgb(match verdict {
        Some(Verdict::Changed) => {
            painter.rect_filled(area, CORNER, rgb(palette.accent));
            palette.on_accent
        }
        Some(Verdict::Left(_)) => {
            let (fill, edge) = (rgb(palette.faded(palette.loss, 0.16)), Stroke::new(1.2, rgb(palette.loss)));
            painter.rect(area, CORNER, fill, edge, StrokeKind::Inside);
            painter.line_segment([area.shrink(1.5).left_bottom(), area.shrink(1.5).right_top()], edge);
            palette.ink
        }
        Some(Verdict::NotChosen) => {
            painter.rect_stroke(area, CORNER, Stroke::new(1.0, rgb(palette.faint_ink)), StrokeKind::Inside);
            palette.ink
        }
        None => palette.faint_ink,
    })
}

fn paint_ring(ui: &Ui, area: Rect, is_own: bool) {
    let stroke = Stroke::new(if is_own { 2.0 } else { 1.0 }, rgb(palette(ui).ink));
    ui.painter().rect_stroke(area, CORNER + 1.0, stroke, StrokeKind::Middle);
}

/// With the number of dates that are changed, left as published and not chosen.
pub fn calendar_legend(ui: &mut Ui, counts: [usize; 3]) {
    let kinds = [
        (Verdict::Changed, "changed"),
        (Verdict::Left("".into()), "left as published"),
        (Verdict::NotChosen, "not chosen"),
    ];
    let entry = |ui: &mut Ui, text: String| {
        let (_, area) = ui.allocate_space(vec2(18.0, 14.0));
        ui.label(text);
        ui.add_space(size::GAP);
        area
    };
    ui.horizontal(|ui| {
        for ((verdict, name), count) in kinds.into_iter().zip(counts) {
            let area = entry(ui, format!("{} {name}", count_of(count, "date")));
            paint_mark(ui, area, Some(&verdict));
        }
        let area = entry(ui, "Plan's date".to_string());
        paint_ring(ui, area, true);
        let area = entry(ui, "No changed trip".to_string());
        let (at, ink) = (pos2(area.right(), area.center().y), paint_mark(ui, area, None));
        ui.painter().text(at, Align2::RIGHT_CENTER, "31", font(size::SMALL, false), ink);
    });
}
