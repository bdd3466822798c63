//! Widgets that send a command when they are clicked.

use egui::{Align, Button, Frame, Layout, Margin, RichText, TextStyle, Ui, vec2};

use super::fix::FixView;
use super::landmark::Landmark;
use super::widgets::{next_step, placeholder, primary_button, section, small, strong, swatch, with_line};
use crate::model::{Connection, Network, TripId, thousands};
use crate::studio::command::{Command, SolveAction};
use crate::studio::document::{Document, Selection};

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
    document: &Document,
    connection: &Connection,
    more: &str,
    out: &mut Vec<Command>,
) {
    let (network, fix) = (document.network(), FixView::of(document, connection));
    let row = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if let Some(fix) = &fix {
            fix.button(ui, out);
        }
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
    if let Some(fix) = fix {
        // Two lines of room, so that no button moves when the figures come.
        let margin = Margin { left: 24, top: -4, ..Margin::ZERO };
        Frame::new().inner_margin(margin).show(ui, |ui| {
            ui.set_min_height(2.0 * ui.text_style_height(&TextStyle::Small));
            fix.summary(ui);
        });
    }
}

/// A long list ends with how many more there are.
pub fn connection_list(
    ui: &mut Ui,
    document: &Document,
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
        connection_row(ui, document, connection, "", out);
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
    let button = ui.add_sized(vec2(ui.available_width(), 28.0), button);
    Landmark::RunButton.mark(ui, button.rect);
    if button.clicked() {
        out.push(action.into());
    }
}

/// A placeholder for what a solver finds, with the button that starts it unless it is running.
pub fn offer_run(
    ui: &mut Ui,
    text: &str,
    button: &str,
    action: SolveAction,
    is_running: bool,
    out: &mut Vec<Command>,
) {
    if is_running {
        placeholder(ui, text, |_| {});
    } else if next_step(ui, text, button) {
        out.push(action.into());
    }
}
