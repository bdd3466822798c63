//! Small pieces that several views use.

use egui::{
    Align, Button, ComboBox, Frame, Label, Layout, Response, RichText, Role, Sense, Stroke, Ui, WidgetInfo,
    WidgetText, vec2,
};

use super::meaning::{Explained, Meaning};
use super::room::Room;
use super::style::{font, palette, rgb};
use crate::drawing::{size, typeface};
use crate::model::{Colour, Duration, LineId, Network, Passengers, roughly};

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(font(size::BODY, true))
}

pub fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// Says that the figures near it are not those of what is on show.
pub fn outdated(ui: &Ui, text: impl Into<String>) -> RichText {
    RichText::new(text).small().color(rgb(palette(ui).caution))
}

/// A change in passengers, coloured by its sign.
pub fn change(ui: &Ui, change: Passengers) -> RichText {
    strong(change.signed()).color(rgb(palette(ui).for_change(change.cmp(&Passengers::ZERO))))
}

/// `+41 min`: running time, which is counted in minutes however long it is.
pub fn signed_minutes(running: Duration) -> String {
    let sign = if running < Duration::ZERO { '−' } else { '+' };
    format!("{sign}{} min", roughly(running.abs().as_minutes()))
}

pub fn section(ui: &mut Ui, title: &str) -> Response {
    ui.add_space(size::GAP);
    ui.label(RichText::new(title).font(font(size::SMALL, true)).weak())
}

/// The row of controls above a view.
pub fn toolbar(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(size::MARGIN, 6));
    egui::Panel::top("tools").frame(frame).show_separator_line(false).show(ui, |ui| ui.horizontal(contents));
}

/// Fills the space with a line of explanation, and whatever goes under it.
pub fn placeholder(ui: &mut Ui, text: &str, below: impl FnOnce(&mut Ui)) {
    ui.with_layout(Layout::top_down(Align::Center), |ui| {
        ui.add_space(ui.available_height() * 0.3);
        padded(ui, |ui| {
            ui.add(Label::new(RichText::new(text).weak()).wrap());
        });
        ui.add_space(size::GAP);
        below(ui);
    });
}

/// A placeholder with the button that fills it. True if that was clicked.
pub fn next_step(ui: &mut Ui, text: &str, button: &str) -> bool {
    let mut is_clicked = false;
    placeholder(ui, text, |ui| is_clicked = ui.button(button).clicked());
    is_clicked
}

pub fn card(ui: &mut Ui, tint: Colour, contents: impl FnOnce(&mut Ui)) {
    Frame::new()
        .fill(rgb(tint).gamma_multiply(0.15))
        .corner_radius(size::CORNER)
        .inner_margin(size::GAP)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            contents(ui);
        });
}

/// A column of controls to the left of a view. It is wider than `width` in a large window.
pub fn side_panel(ui: &mut Ui, name: &'static str, width: f32, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(size::MARGIN).fill(rgb(palette(ui).panel));
    let width = (width * Room::across(ui).pick([1.0, 1.0, 1.3])).round();
    egui::Panel::left(name).frame(frame).resizable(false).exact_size(width).show(ui, contents);
}

pub fn padded(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(egui::Margin::symmetric(size::MARGIN, 4)).show(ui, contents);
}

/// A list that opens from a button no wider than `width`. A longer text shows whole under the pointer.
pub fn drop_down(
    ui: &mut Ui,
    name: &str,
    current: impl Into<WidgetText>,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) {
    let current = current.into();
    let text = current.text().to_string();
    ui.allocate_ui(vec2(width, ui.spacing().interact_size.y), |ui| {
        let list = ComboBox::from_id_salt(name)
            .selected_text(current)
            .width(width)
            .height(400.0)
            .truncate()
            .show_ui(ui, contents);
        list.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, name));
        if list.response.hovered() && width_with_arrow(&text) > width {
            list.response.on_hover_text(text);
        }
    });
}

/// Of a button that opens a list.
pub fn width_with_arrow(text: &str) -> f32 {
    typeface::measure(text, size::BODY, true).x + 44.0
}

/// Small text that leads somewhere. True if it was clicked.
pub fn link_row(ui: &mut Ui, text: &str) -> bool {
    ui.scope(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
        ui.link(RichText::new(text).small()).clicked()
    })
    .inner
}

/// True if it was clicked.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> bool {
    let button = ui.add(Button::new(RichText::new(icon).weak()).frame(false).min_size(vec2(14.0, 0.0)));
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    button.on_hover_text(name).clicked()
}

pub fn remove_button(ui: &mut Ui, what: &str) -> bool {
    icon_button(ui, "×", &format!("Remove {what}"))
}

pub fn primary_button(ui: &Ui, text: &str) -> Button<'static> {
    let palette = palette(ui);
    Button::new(strong(text).color(rgb(palette.on_accent))).fill(rgb(palette.accent))
}

pub fn tab(ui: &mut Ui, title: &str, is_current: bool) -> Response {
    let text = if is_current { strong(title) } else { strong(title).weak() };
    let response = ui.add(Button::new(text).frame_when_inactive(false));
    if is_current {
        ui.painter().hline(
            response.rect.x_range().shrink(4.0),
            response.rect.bottom() + 2.0,
            Stroke::new(2.0, rgb(palette(ui).accent)),
        );
    }
    response
}

/// One of a few values, side by side.
pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(option, text) in options {
            if ui.add(Button::new(text).selected(*value == option)).clicked() {
                *value = option;
            }
        }
    });
}

/// A tick box with a long text, which wraps beside it. True if it was changed.
pub fn long_checkbox(ui: &mut Ui, is_ticked: &mut bool, text: String) -> bool {
    let row = ui.horizontal_top(|ui| {
        let tick = ui.add(egui::Checkbox::without_text(is_ticked));
        tick.labelled_by(ui.add(Label::new(RichText::new(text).small()).wrap()).id).changed()
    });
    row.inner
}

pub fn swatch(ui: &mut Ui, colour: Colour) {
    let (rect, _) = ui.allocate_exact_size(vec2(9.0, 14.0), Sense::hover());
    ui.painter().circle_filled(rect.center(), 4.5, rgb(palette(ui).visible(colour)));
}

/// Text after its line's colour, wrapping under itself.
pub fn with_line(ui: &mut Ui, network: &Network, line: LineId, text: impl Into<RichText>) -> Response {
    let row = ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        swatch(ui, network.lines[line].colour);
        ui.add(Label::new(text.into()).wrap().sense(Sense::click()))
    });
    row.inner
}

pub struct HeadlineFigure {
    pub title: String,
    pub figure: String,
    pub change: Option<RichText>,
    pub meaning: Meaning,
}

/// Side by side.
pub fn headline_figures<const N: usize>(ui: &mut Ui, figures: [HeadlineFigure; N]) {
    ui.set_max_width(ui.available_width().min(N as f32 * 300.0));
    ui.columns(N, |columns| {
        for (ui, HeadlineFigure { title, figure, change, meaning }) in columns.iter_mut().zip(figures) {
            let whole = ui.vertical(|ui| {
                ui.label(small(title));
                ui.horizontal_wrapped(|ui| {
                    ui.label(RichText::new(figure).font(font(size::TITLE, true)));
                    if let Some(change) = change {
                        ui.label(change);
                    }
                });
            });
            whole.response.means(meaning);
        }
    });
}
