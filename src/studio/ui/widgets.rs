//! Small pieces that several views use.

use egui::{
    Align, Button, ComboBox, DragValue, Frame, Label, Layout, Response, RichText, Role, Sense, Stroke,
    TextEdit, Ui, WidgetInfo, WidgetText, vec2,
};
use egui_extras::{Column, Table, TableBuilder};

use super::style::{font, palette, rgb};
use crate::drawing::size;
use crate::model::{Colour, Connection, Duration, LineId, Network, Passengers, Time, TripId, thousands};
use crate::studio::command::{Action, Command, Selection};

pub const TABLE_ROW: f32 = 22.0;

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(font(size::BODY, true))
}

pub fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// A change in passengers, coloured by its sign.
pub fn change(ui: &Ui, change: Passengers) -> RichText {
    strong(change.signed()).color(rgb(palette(ui).for_change(change.cmp(&Passengers::ZERO))))
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(size::GAP);
    ui.label(RichText::new(title).font(font(size::SMALL, true)).weak());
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
        ui.label(RichText::new(text).weak());
        ui.add_space(size::GAP);
        below(ui);
    });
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

/// A column of controls to the left of a view.
pub fn side_panel(ui: &mut Ui, name: &'static str, width: f32, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(size::MARGIN).fill(rgb(palette(ui).panel));
    egui::Panel::left(name).frame(frame).resizable(false).exact_size(width).show(ui, contents);
}

pub fn padded(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(egui::Margin::symmetric(size::MARGIN, 4)).show(ui, contents);
}

/// A list that opens from a button no wider than `width`.
pub fn drop_down(
    ui: &mut Ui,
    name: &str,
    current: impl Into<WidgetText>,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) {
    ui.allocate_ui(vec2(width, ui.spacing().interact_size.y), |ui| {
        let list = ComboBox::from_id_salt(name)
            .selected_text(current)
            .width(width)
            .height(400.0)
            .truncate()
            .show_ui(ui, contents);
        list.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, name));
    });
}

pub fn search_field(ui: &mut Ui, text: &mut String, name: &str, width: f32) {
    let field = ui.add(TextEdit::singleline(text).hint_text(name).desired_width(width));
    field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, name));
}

/// A row of a grid.
pub fn text_row(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    let label = ui.label(name);
    let field = ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label.id);
    ui.end_row();
    field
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

/// Nothing for a connection that is made.
pub fn fix_button(ui: &mut Ui, connection: &Connection, out: &mut Vec<Command>) {
    if !connection.is_made() {
        let fix = ui.add(Button::new(RichText::new("Fix").small()).small());
        let is_asked = fix.on_hover_text("Apply the smallest legal change that makes it").clicked();
        out.extend(is_asked.then_some(Command::Fix(connection.calls)));
    }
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

/// Text that selects a train when clicked.
pub fn train_link(
    ui: &mut Ui,
    network: &Network,
    trip: TripId,
    text: impl Into<RichText>,
    out: &mut Vec<Command>,
) {
    let response =
        with_line(ui, network, network.line_of(trip), text).on_hover_cursor(egui::CursorIcon::PointingHand);
    out.extend(response.clicked().then_some(Command::Select(Selection::Train(trip))));
}

/// It leads to the train that would have to wait. `more` follows its description.
pub fn connection_row(
    ui: &mut Ui,
    network: &Network,
    connection: &Connection,
    more: &str,
    out: &mut Vec<Command>,
) {
    let row = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        fix_button(ui, connection, out);
        ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            swatch(ui, network.lines[network.line_of(connection.calls.from.trip)].colour);
            train_link(
                ui,
                network,
                connection.calls.to.trip,
                RichText::new(connection.describe(network) + more).small(),
                out,
            );
        });
    });
    row.response.on_hover_text(connection.describe_times());
}

/// A long list ends with how many more there are.
pub fn connection_list(
    ui: &mut Ui,
    network: &Network,
    title: &str,
    connections: &[Connection],
    most: usize,
    out: &mut Vec<Command>,
) {
    if connections.is_empty() {
        return;
    }
    section(ui, title);
    connections.iter().take(most).for_each(|connection| connection_row(ui, network, connection, "", out));
    if connections.len() > most {
        ui.label(small(format!("and {} more", thousands((connections.len() - most) as u64))));
    }
}

/// Shown as `1:30`, and typed like that or as minutes.
pub fn duration_field(ui: &mut Ui, value: &mut Duration, range: [Duration; 2], step: Duration) -> Response {
    let mut seconds = value.seconds();
    let parse = |text: &str| {
        let text = text.trim().replace('−', "-").replace(',', ".");
        let (minutes, seconds) = text.split_once(':').unwrap_or((&text, "0"));
        let minutes: f64 = minutes.parse().ok()?;
        Some(minutes * 60.0 + seconds.parse::<f64>().ok()?.copysign(minutes))
    };
    let field = DragValue::new(&mut seconds)
        .range(range[0].seconds()..=range[1].seconds())
        .clamp_existing_to_range(false);
    let field = field.speed(f64::from(step.seconds()) / 8.0).update_while_editing(false);
    let response = ui.add(
        field
            .custom_formatter(|seconds, _| Duration::from_seconds(seconds as i32).to_string())
            .custom_parser(parse),
    );
    if response.changed() {
        let typed = Duration::from_seconds(seconds);
        *value = if response.dragged() {
            (step * (f64::from(seconds) / f64::from(step.seconds())).round() as i32).clamp(range[0], range[1])
        } else {
            typed
        };
    }
    response
}

/// Dragged in whole minutes, or typed.
pub fn time_field(ui: &mut Ui, value: &mut Time) -> Response {
    let mut minutes = f64::from(value.seconds()) / 60.0;
    let time = |minutes: f64| Time::from_seconds((minutes * 60.0).round() as i32);
    let field = DragValue::new(&mut minutes)
        .range(0.0..=48.0 * 60.0)
        .clamp_existing_to_range(false)
        .speed(0.3)
        .update_while_editing(false);
    let parse = |text: &str| Time::parse_typed(text).ok().map(|time| f64::from(time.seconds()) / 60.0);
    let response =
        ui.add(field.custom_formatter(move |minutes, _| time(minutes).brief()).custom_parser(parse));
    if response.changed() {
        *value = time(if response.dragged() { minutes.round() } else { minutes });
    }
    response
}

/// A wide first column of names, and narrow ones after it. With `sorting`, which is a column and
/// whether it descends, the titles are buttons that set it.
pub fn table<'a>(
    ui: &'a mut Ui,
    titles: &[(&str, f32)],
    mut sorting: Option<&mut (usize, bool)>,
) -> Table<'a> {
    // A soft highlight, on which coloured figures can still be read.
    let palette = palette(ui);
    ui.visuals_mut().selection.bg_fill = rgb(palette.faded(palette.accent, 0.25));
    ui.visuals_mut().selection.stroke.color = rgb(palette.ink);
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let mut builder =
        TableBuilder::new(ui).id_salt(titles[0].0).striped(true).auto_shrink(false).cell_layout(layout);
    for (index, &(_, width)) in titles.iter().enumerate() {
        builder = builder.column(
            if index == 0 { Column::remainder().at_least(width) } else { Column::exact(width) }.clip(true),
        );
    }
    builder.sense(Sense::click()).header(TABLE_ROW, |mut row| {
        for (index, &(title, _)) in titles.iter().enumerate() {
            row.col(|ui| {
                let Some(sorting) = sorting.as_deref_mut() else { return drop(ui.label(small(title))) };
                let arrow = if sorting.0 == index { [" ↑", " ↓"][usize::from(sorting.1)] } else { "" };
                if ui.add(Button::new(small(format!("{title}{arrow}"))).frame(false)).clicked() {
                    *sorting = (index, *sorting == (index, false));
                }
            });
        }
    })
}

/// Side by side: each a title, a large figure, and how it has changed.
pub fn headline_figures<const N: usize>(ui: &mut Ui, figures: [(String, String, Option<RichText>); N]) {
    ui.columns(N, |columns| {
        for (ui, (title, figure, change)) in columns.iter_mut().zip(figures) {
            ui.label(small(title));
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(figure).font(font(size::TITLE, true)));
                change.map(|change| ui.label(change));
            });
        }
    });
}

/// Starts a solver, or stops whichever is running.
pub fn run_button(ui: &mut Ui, start: Action, is_busy: bool, out: &mut Vec<Command>) {
    let (button, action) = match is_busy {
        true => (Button::new(strong(Action::Stop.label())), Action::Stop),
        false => (primary_button(ui, start.label()), start),
    };
    out.extend(ui.add_sized(vec2(ui.available_width(), 28.0), button).clicked().then_some(action.into()));
}

pub fn time_limit_field(ui: &mut Ui, name: &str, limit: &mut Option<std::time::Duration>) {
    let (label, mut seconds) = (ui.label(name), limit.unwrap_or_default().as_secs());
    ui.add(DragValue::new(&mut seconds).range(1..=3600).suffix(" s")).labelled_by(label.id);
    *limit = Some(std::time::Duration::from_secs(seconds));
}
