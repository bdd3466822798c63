//! Warnings that stand above the views until they are dismissed.

use egui::{Context, Label, RichText, Ui};

use crate::model::small_hours::SmallHours;
use crate::model::{Finding, Network, night_findings, sentence};
use crate::project::Project;
use crate::studio::command::{Command, Leave};
use crate::studio::ui::{palette, rgb, style};

pub struct Note {
    text: String,
    /// It tells of a finding in the network, which an edit may mend or change.
    is_finding: bool,
    /// A button that mends it.
    offer: Option<(&'static str, Command)>,
}

impl Note {
    pub fn plain(text: String) -> Self {
        Self { text, is_finding: false, offer: None }
    }

    /// For a project that has just been opened.
    pub fn about(ctx: &Context, project: &Project) -> Vec<Self> {
        let network = &project.network;
        let offer =
            project.date.filter(|_| project.feed.is_some() && project.small_hours == SmallHours::Morning);
        let offer = offer.map(|date| {
            (
                "Read them as the night's end",
                Command::from(Leave::Reopen { date, small_hours: SmallHours::PreviousNight }),
            )
        });
        let note = |finding: &Finding| Self {
            text: sentence(&finding.describe(network)),
            is_finding: true,
            offer: offer.clone().filter(|_| matches!(finding, Finding::SmallHours { .. })),
        };
        let font_note = style::missing_font_note(ctx, network).map(Self::plain);
        night_findings(network).iter().map(note).chain(font_note).collect()
    }

    /// For when the review tells of them.
    pub fn drop_findings(notes: &mut Vec<Self>) {
        notes.retain(|note| !note.is_finding);
    }

    /// For an edited network.
    pub fn drop_outdated(notes: &mut Vec<Self>, network: &Network) {
        let holds = |note: &Self| {
            night_findings(network).iter().any(|finding| sentence(&finding.describe(network)) == note.text)
        };
        notes.retain(|note| !note.is_finding || holds(note));
    }

    /// True once it has been dismissed.
    pub fn show(&self, ui: &mut Ui, out: &mut Vec<Command>) -> bool {
        let row = ui.horizontal(|ui| {
            let is_dismissed = ui.small_button("Dismiss").clicked();
            if let Some((label, command)) = &self.offer
                && ui.small_button(*label).clicked()
            {
                out.push(command.clone());
            }
            ui.add(Label::new(RichText::new(&self.text).small().color(rgb(palette(ui).caution))).wrap());
            is_dismissed
        });
        row.inner
    }
}
