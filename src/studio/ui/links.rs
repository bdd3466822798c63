//! Widgets that send a command when they are clicked.

use egui::{Align, Button, Layout, RichText, Ui, vec2};

use super::widgets::{primary_button, section, small, strong, swatch, with_line};
use crate::model::{Connection, Network, TripId, thousands};
use crate::studio::command::{Command, EditCommand, SolveAction};
use crate::studio::document::Selection;

/// Nothing for a connection that is made.
pub fn fix_button(ui: &mut Ui, connection: &Connection, out: &mut Vec<Command>) {
    if !connection.is_made() {
        let fix = ui.add(Button::new(RichText::new("Fix").small()).small());
        let is_asked = fix.on_hover_text("Apply the smallest legal change that makes it").clicked();
        if is_asked {
            out.push(EditCommand::Fix(connection.calls).into());
        }
    }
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
    if response.clicked() {
        out.push(Command::select(Selection::Train(trip)));
    }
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
    for connection in connections.iter().take(most) {
        connection_row(ui, network, connection, "", out);
    }
    if connections.len() > most {
        ui.label(small(format!("and {} more", thousands((connections.len() - most) as u64))));
    }
}

/// Starts a solver, or stops whichever is running.
pub fn run_button(ui: &mut Ui, start: SolveAction, is_busy: bool, out: &mut Vec<Command>) {
    let (button, action) = match is_busy {
        true => (Button::new(strong(SolveAction::Stop.entry().label)), SolveAction::Stop),
        false => (primary_button(ui, start.entry().label), start),
    };
    if ui.add_sized(vec2(ui.available_width(), 28.0), button).clicked() {
        out.push(action.into());
    }
}
