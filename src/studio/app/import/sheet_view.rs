//! A sheet as a spreadsheet shows it, with each cell tinted by what it was taken for.

use std::sync::{Arc, Weak};

use egui::{
    Align2, CursorIcon, Popup, Rangef, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::cell_menus::{station_menu, strip_menu, strip_name};
use super::corrections::Corrector;
use super::panes::{Axis, Span};
use crate::drawing::{Palette, size};
use crate::files::import::{SheetId, Sheets, StationsRun, Strip, Use, Uses};
use crate::files::{CellRef, Cells};
use crate::model::{Colour, median, sentence, thousands};
use crate::studio::ui::{font, palette, rgb, small};

const ROW_HEIGHT: f32 = 19.0;
const PADDING: f32 = 5.0;
const COLUMN_WIDTHS: Rangef = Rangef { min: 34.0, max: 170.0 };
const LETTER_WIDTH: f32 = 6.9;
/// The widths of columns are judged on so many rows.
const SAMPLE_ROWS: u32 = 80;
/// The stations stay in view if they are among the first few rows or columns.
const MOST_FROZEN: u32 = 4;

#[derive(Default)]
pub struct SheetView {
    /// The sheet that the axes were measured for.
    measured: Option<(Weak<Sheets>, SheetId)>,
    columns: Axis,
    rows: Axis,
    marked: Option<(SheetId, CellRef)>,
    is_scroll_due: bool,
}

fn tint(palette: &Palette, used: Use) -> Colour {
    match used {
        Use::None => palette.canvas,
        Use::Station => palette.faded(palette.accent, 0.34),
        Use::Train => palette.faded(palette.closing, 0.36),
        Use::Time => palette.faded(palette.gain, 0.12),
        Use::Label => palette.faded(palette.faint_ink, 0.16),
        Use::SetAside => palette.faded(palette.faint_ink, 0.42),
        Use::LeftOut => palette.faded(palette.loss, 0.28),
        Use::Fault => palette.loss,
    }
}

pub fn legend(ui: &mut Ui, uses: &Uses) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 14.0;
        for used in Use::SHOWN.into_iter().filter(|&used| uses.count(used) > 0) {
            let is_counted = !matches!(used, Use::Station | Use::Train | Use::Label);
            let count = is_counted.then(|| format!(": {}", thousands(uses.count(used) as u64)));
            let (_, swatch) = ui.allocate_space(Vec2::splat(11.0));
            let edge = Stroke::new(0.5, rgb(palette(ui).faint_ink));
            ui.painter().rect(swatch, 2, rgb(tint(palette(ui), used)), edge, StrokeKind::Inside);
            ui.add_space(-size::GAP / 2.0);
            ui.label(small(sentence(used.describe()) + &count.unwrap_or_default()));
        }
        ui.label(small("·  Click a row's or a column's heading, or a station, to correct it."));
    });
}

/// A workbook's times come with seconds, which would only crowd the sheet where they are nought.
fn shown(text: &str) -> &str {
    text.strip_suffix(":00").filter(|brief| brief.len() == 5 && brief.contains(':')).unwrap_or(text)
}

/// Wide enough for its texts, but for a title, which runs on over the blank cells beside it.
fn width_of(cells: &Cells, column: u32) -> f32 {
    let letters = |row: u32| -> u32 {
        shown(cells.text(CellRef { row, column }))
            .chars()
            .map(|letter| if letter < '\u{1100}' { 1 } else { 2 })
            .sum()
    };
    let lengths = (0..SAMPLE_ROWS).map(letters).filter(|&letters| letters > 0);
    let most = (median(lengths.clone()).unwrap_or(0) * 3).max(if cells.width < 16 { 14 } else { 0 });
    let longest = lengths.filter(|&letters| letters <= most).max().unwrap_or(0);
    COLUMN_WIDTHS.clamp((longest as f32 * LETTER_WIDTH + PADDING * 2.0).ceil())
}

/// How many rows or columns there are up to the first that has stations.
fn up_to_stations(uses: &Uses, cell: impl Fn(u32, u32) -> CellRef) -> usize {
    let has_stations =
        |&strip: &u32| (0..SAMPLE_ROWS).any(|along| uses.of(cell(strip, along)) == Use::Station);
    (0..MOST_FROZEN).find(has_stations).map_or(0, |strip| strip as usize + 1)
}

impl SheetView {
    pub fn go_to(&mut self, sheet: SheetId, cell: Option<CellRef>) {
        (self.marked, self.is_scroll_due) = (cell.map(|cell| (sheet, cell)), cell.is_some());
    }

    fn measure(&mut self, corrector: &Corrector<'_>) {
        let (sheets, sheet) = (&corrector.importer.sheets, corrector.sheet);
        if self.measured.as_ref().is_none_or(|own| own.0.as_ptr() != Arc::as_ptr(sheets) || own.1 != sheet) {
            let cells = &sheets.all[sheet].cells;
            let digits = cells.rows.len().max(10).ilog10() + 1;
            let heading = (digits as f32 * LETTER_WIDTH + PADDING * 3.0).ceil();
            self.columns = Axis::new(heading, (0..cells.width).map(|column| width_of(cells, column)));
            self.rows = Axis::new(ROW_HEIGHT, cells.rows.iter().map(|_| ROW_HEIGHT));
            self.measured = Some((Arc::downgrade(sheets), sheet));
        }
        let reading = &corrector.importer.import.readings[sheet];
        [self.columns.frozen, self.rows.frozen] = match reading.stations_run {
            StationsRun::Down => [up_to_stations(&reading.uses, |column, row| CellRef { row, column }), 0],
            StationsRun::Across => [0, up_to_stations(&reading.uses, |row, column| CellRef { row, column })],
        };
    }

    pub fn show(&mut self, ui: &mut Ui, corrector: &mut Corrector<'_>) {
        self.measure(corrector);
        let marked = self.marked.filter(|own| own.0 == corrector.sheet).map(|own| own.1);
        let mut area = ScrollArea::both().id_salt(corrector.sheet).auto_shrink(false);
        if let Some(cell) = marked.filter(|_| std::mem::take(&mut self.is_scroll_due)) {
            let corner =
                vec2(self.columns.start_of(cell.column as usize), self.rows.start_of(cell.row as usize));
            area = area.scroll_offset((corner - ui.available_size() * 0.6).max(Vec2::ZERO));
        }
        area.show_viewport(ui, |ui, viewport| {
            let screen = viewport.translate(ui.max_rect().min.to_vec2());
            ui.set_min_size(vec2(self.columns.length(), self.rows.length()));
            let columns = self.columns.visible(viewport.min.x, screen.x_range());
            let rows = self.rows.visible(viewport.min.y, screen.y_range());
            for &row in &rows {
                draw_row(ui, corrector, row, &columns, marked);
            }
            let corner = Rect::from_min_size(screen.min, vec2(self.columns.heading(), self.rows.heading()));
            ui.painter().rect_filled(corner, 0, rgb(palette(ui).panel));
            let of_columns = columns.iter().map(|span| {
                (Strip::Column(span.index), Rect::from_x_y_ranges(span.shown(), corner.y_range()))
            });
            let of_rows = rows
                .iter()
                .map(|span| (Strip::Row(span.index), Rect::from_x_y_ranges(corner.x_range(), span.shown())));
            let stated = corrector.stated().roles;
            for (strip, rect) in of_columns.chain(of_rows) {
                let response = heading(ui, strip, rect, stated.iter().any(|own| own.1 == strip));
                Popup::menu(&response).show(|ui| strip_menu(ui, corrector, strip));
            }
        });
    }
}

fn heading(ui: &Ui, strip: Strip, rect: Rect, is_stated: bool) -> Response {
    let (name, palette, painter) = (strip_name(strip), palette(ui), ui.painter_at(rect));
    let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
    let (fill, ink) = match (is_stated, response.hovered()) {
        (true, _) => (palette.accent, palette.on_accent),
        (false, true) => (palette.control_hovered, palette.ink),
        (false, false) => (palette.control, palette.soft_ink),
    };
    painter.rect_filled(rect.shrink(0.5), 0, rgb(fill));
    painter.text(rect.center(), Align2::CENTER_CENTER, strip, font(size::MAP_LABEL, false), rgb(ink));
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// From right to left, so that a long text can run on over the blank cells after it.
fn draw_row(ui: &Ui, corrector: &mut Corrector<'_>, row: Span, columns: &[Span], marked: Option<CellRef>) {
    let (importer, palette) = (corrector.importer, palette(ui));
    let (cells, reading) =
        (&importer.sheets.all[corrector.sheet].cells, &importer.import.readings[corrector.sheet]);
    let mut room = f32::INFINITY;
    for column in columns.iter().rev() {
        let cell = CellRef { row: row.index, column: column.index };
        let (text, used) = (cells.text(cell), reading.uses.of(cell));
        let (rect, fill) = (Rect::from_x_y_ranges(column.shown(), row.shown()), tint(palette, used));
        ui.painter().rect(rect, 0, rgb(fill), Stroke::new(0.5, rgb(palette.rule)), StrokeKind::Inside);
        if text.is_empty() {
            continue;
        }
        let ink = match used {
            Use::Fault => Palette::ink_on(fill),
            Use::None => palette.soft_ink,
            _ => palette.ink,
        };
        let start = pos2(column.whole.min + PADDING, row.whole.center());
        let words =
            String::from_iter(shown(text).chars().take(120).map(|c| if c.is_control() { ' ' } else { c }));
        let painter = ui.painter_at(rect.with_max_x(room.min(ui.clip_rect().right()) - 1.0));
        painter.text(start, Align2::LEFT_CENTER, words, font(size::SMALL, used == Use::Station), rgb(ink));
        room = rect.left();
        if marked == Some(cell) {
            ui.painter().rect_stroke(rect, 0, Stroke::new(2.0, rgb(palette.ink)), StrokeKind::Inside);
        }
        let sense = if used == Use::Station { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.scope_id().with(cell), sense).on_hover_ui(|ui| {
            ui.label(format!("{cell}: {text}"));
            let time = reading.time_in(text).filter(|_| used == Use::Time);
            ui.label(small(time.map_or_else(|| sentence(used.describe()), |time| format!("Read as {time}"))));
        });
        if used == Use::Station {
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{text} in {cell}")));
            Popup::menu(&response.on_hover_cursor(CursorIcon::PointingHand))
                .show(|ui| station_menu(ui, corrector, text));
        }
    }
}
