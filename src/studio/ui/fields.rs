//! Fields for text, times and durations.

use std::ops::RangeInclusive;

use egui::{DragValue, Response, Role, TextEdit, Ui, WidgetInfo};

use super::meaning::{self, Explained};
use crate::model::{Duration, Time, Window};

pub const HALF_MINUTE: Duration = Duration::from_seconds(30);

pub const FARTHEST_SHIFT: Duration = Duration::hours(3);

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

/// Shown as `1m 30s`, and typed like that, as `1 min 30 s`, as `1:30` or as minutes.
pub fn duration_field(ui: &mut Ui, value: &mut Duration, range: [Duration; 2], step: Duration) -> Response {
    let mut seconds = value.seconds();
    let parse = |text: &str| Duration::parse_typed(text).map(|typed| f64::from(typed.seconds()));
    let field = DragValue::new(&mut seconds)
        .range(range[0].seconds()..=range[1].seconds())
        .clamp_existing_to_range(false);
    let field = field.speed(f64::from(step.seconds()) / 8.0).update_while_editing(false);
    let response = ui.add(
        field
            .custom_formatter(|seconds, _| Duration::from_seconds(seconds as i32).compact())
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

/// For a sum over many trains, which is counted in minutes however long it is.
pub fn minutes_field(ui: &mut Ui, value: &mut Duration, range: RangeInclusive<f64>) -> Response {
    let mut minutes = value.as_minutes();
    let field = DragValue::new(&mut minutes).range(range).clamp_existing_to_range(false).speed(0.25);
    let field = field.custom_formatter(|minutes, _| ((minutes * 10.0).round() / 10.0).to_string());
    let response = ui.add(field.custom_parser(typed_minutes).suffix(" min").update_while_editing(false));
    if response.changed() {
        let minutes = if response.dragged() { minutes.round() } else { minutes };
        *value = Duration::from_seconds((minutes * 60.0).round() as i32);
    }
    response
}

pub fn typed_minutes(text: &str) -> Option<f64> {
    Duration::parse_typed(text).map(Duration::as_minutes)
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

/// Shows the time that is allowed, and sets `limit` only once the user changes it.
pub fn time_limit_field(
    ui: &mut Ui,
    name: &str,
    allowed: Option<std::time::Duration>,
    limit: &mut Option<std::time::Duration>,
) {
    let (label, mut seconds) = (ui.label(name), allowed.unwrap_or_default().as_secs());
    let field = DragValue::new(&mut seconds).range(1..=3600).clamp_existing_to_range(false).suffix(" s");
    if ui.add(field).labelled_by(label.id).changed() {
        *limit = Some(std::time::Duration::from_secs(seconds));
    }
}

/// Returns whether the window changed. An end that passes the other takes it along.
pub fn window_fields(ui: &mut Ui, window: &mut Window) -> bool {
    let before = *window;
    let fields = [
        ("Earliest shift", meaning::EARLIEST_SHIFT, &mut window.earliest, [-FARTHEST_SHIFT, FARTHEST_SHIFT]),
        ("Latest shift", meaning::LATEST_SHIFT, &mut window.latest, [-FARTHEST_SHIFT, FARTHEST_SHIFT]),
        ("Step", meaning::SHIFT_STEP, &mut window.step, [Duration::from_seconds(5), Duration::minutes(30)]),
    ];
    for (name, meaning, value, range) in fields {
        let label = ui.label(name).means(meaning);
        duration_field(ui, value, range, HALF_MINUTE).labelled_by(label.id);
        ui.end_row();
    }
    match window.earliest == before.earliest {
        true => window.earliest = window.earliest.min(window.latest),
        false => window.latest = window.latest.max(window.earliest),
    }
    *window != before
}
