//! The panel on the right: the plan's score, the rules that it breaks, and the selection.

use egui::{Frame, Rect, RichText, ScrollArea, Sense, Ui, vec2};

use super::plan_bar::plan_bar;
use super::run::running_words;
use super::{station, train};
use crate::drawing::size;
use crate::model::{
    Passengers, Violation, ViolationKind, amount_of, count_of, sentence, thousands, trains_changed,
};
use crate::studio::command::{Command, EditAction, SolveAction, Topic, ViewAction};
use crate::studio::document::{Document, Edit, Selection};
use crate::studio::jobs::NearMisses;
use crate::studio::ui::landmark::Landmark;
use crate::studio::ui::{
    Explained, Gain, Room, card, change, connection_row, font, meaning, palette, price_figures,
    primary_button, rgb, section, small, strong, train_link,
};

/// By the height of the window.
const MISSES_SHOWN: [usize; 3] = [5, 5, 12];
const RULES_SHOWN: usize = 2;

pub fn inspector(
    ui: &mut Ui,
    document: &Document,
    gains: &[Gain],
    misses: &mut NearMisses,
    out: &mut Vec<Command>,
) {
    plan_bar(ui, document, out);
    score(ui, document);
    if document.preview.is_some() {
        card(ui, palette(ui).accent, |ui| {
            let state = if document.is_trial() { "only a trial" } else { "not yet applied" };
            ui.label(strong(format!("{}, {state}", document.plan_title())));
            if document.is_preview_merged() {
                ui.label(small("It was found before your latest changes, and lies on top of them. The figures above are of both."));
            }
            ui.horizontal_wrapped(|ui| {
                (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (4.0, 5.0);
                let applies = !document.is_trial()
                    && ui.add(primary_button(ui, SolveAction::Apply.entry().label)).clicked();
                Landmark::ApplyButton.mark(ui, ui.min_rect());
                if applies {
                    out.push(SolveAction::Apply.into());
                }
                if ui.button("Keep as a new plan").clicked() {
                    out.push(EditAction::CopyPlan.into());
                }
                if ui.button(SolveAction::Discard.entry().label).clicked() {
                    out.push(SolveAction::Discard.into());
                }
            });
        });
    }
    ui.separator();
    // At the foot, where its coming and going moves no control.
    if !document.figures().violations.is_empty() {
        let foot = egui::Panel::bottom("broken rules")
            .frame(Frame::NONE)
            .resizable(false)
            .show_separator_line(false);
        foot.show(ui, |ui| broken_rules(ui, document, out));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // Its own id keeps a field's drag alive when a card appears.
        ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique("selection")), |ui| match document
            .selection
        {
            Selection::Nothing => overview(ui, document, misses, out),
            Selection::Station(station) => station::show(ui, document, station, out),
            Selection::Train(trip) => train::show(ui, document, trip, gains, out),
        });
    });
}

fn score(ui: &mut Ui, document: &Document) {
    let (palette, figures) = (palette(ui), document.figures());
    let [served, baseline, total, gained, lost] = [
        figures.served,
        document.assessment.baseline_score,
        document.assessment.total,
        figures.gained,
        figures.lost,
    ]
    .map(|score| score.of(document.objective));
    ui.horizontal(|ui| {
        ui.label(RichText::new(served.to_string()).font(font(size::HEADLINE, true))).means(meaning::SERVED);
        if document.plan() != document.baseline().1 {
            ui.label(change(ui, served - baseline).size(size::HEADING))
                .titled(&format!("Against {}", document.baseline().0), meaning::GAIN);
        }
    });
    ui.label(format!("of {total} {} get home", document.objective.noun()))
        .titled(&format!("Demand: {}", document.project.demand.describe()), meaning::SERVED);

    let bar =
        ui.allocate_response(vec2(ui.available_width(), 6.0), Sense::hover()).means(meaning::SCORE_BAR).rect;
    let up_to = |count: Passengers| {
        Rect::from_min_size(
            bar.min,
            vec2(bar.width() * (count.as_f64() / total.as_f64().max(1e-9)) as f32, bar.height()),
        )
    };
    ui.painter().rect_filled(bar, 3, rgb(palette.control));
    ui.painter().rect_filled(up_to(served.max(baseline)), 3, rgb(palette.for_change(served.cmp(&baseline))));
    ui.painter().rect_filled(up_to(served.min(baseline)), 3, rgb(palette.faint_ink));

    let budget =
        document.rules().budget.map(|budget| format!(" of {}", budget.in_minutes())).unwrap_or_default();
    let (in_all, against) = if document.baseline().1.is_empty() {
        ("", String::new())
    } else {
        (" in all", format!("Against {}: ", document.baseline().0))
    };
    let plan = document.plan();
    let lines = match plan.is_empty() && document.baseline().1.is_empty() {
        true => [
            (format!("{} cannot get home", total - served), meaning::STRANDED),
            (format!("The timetable {}", document.project.timetable_state()), meaning::TIMETABLE),
            ("No train has moved".to_string(), meaning::TRAINS_CHANGED),
        ],
        false => {
            let (extra, every) = (figures.extra.as_extra(), amount_of(plan.train_minutes(), "train-minute"));
            [
                (format!("{against}{gained} gain a way home, {lost} lose one"), meaning::GAINED_AND_LOST),
                (format!("{extra}{budget}, {every}{in_all}"), meaning::COST),
                (trains_changed(plan.len(), figures.followers.len()), meaning::TRAINS_CHANGED),
            ]
        }
    };
    let service = plan.service_counts().describe().map(|counts| {
        (format!("{counts}: {}{in_all}", running_words(plan.extra_running())), meaning::EXTRA_RUNNING)
    });
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (line, meaning) in lines.into_iter().chain(service) {
            ui.label(small(line)).means(meaning);
        }
    });
    price_figures(ui, document);
}

fn broken_rules(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let mut broken = Vec::from_iter(&document.figures().violations);
    // Those of the train in hand come first, and of them, those that a click can mend.
    broken.sort_by_key(|own| {
        let is_selected = document.selected_train().is_some_and(|trip| own.trips.contains(&trip));
        (!is_selected, !matches!(own.kind, ViolationKind::NoTurningPlace { .. }))
    });
    card(ui, palette(ui).loss, |ui| {
        ui.label(strong(format!("{} broken", count_of(broken.len(), "rule"))).color(rgb(palette(ui).loss)));
        for violation in broken.iter().take(RULES_SHOWN) {
            let text = RichText::new(violation.describe(document.network())).small();
            match violation.trips.first() {
                Some(&trip) => train_link(ui, document.network(), trip, text, out),
                None => {
                    ui.label(text);
                }
            }
            offer_turning(ui, document, violation, out);
        }
        if broken.len() > RULES_SHOWN
            && ui.link(small(format!("and {} more", broken.len() - RULES_SHOWN))).clicked()
        {
            out.push(ViewAction::ShowProblems.into());
        }
    });
}

fn offer_turning(ui: &mut Ui, document: &Document, violation: &Violation, out: &mut Vec<Command>) {
    if let ViolationKind::NoTurningPlace { trip, end } = violation.kind
        && ui.small_button(format!("Allow trains to {} here", end.verb())).clicked()
    {
        let (network, mut rules) = (document.network(), document.rules().clone());
        rules.turning_stations.insert(network.call(trip, end.call_of(&network.trips[trip])).station);
        out.push(Edit::Rules("allow trains to turn at a station", Box::new(rules)).into());
    }
}

fn overview(ui: &mut Ui, document: &Document, misses: &mut NearMisses, out: &mut Vec<Command>) {
    let connections = document.figures().connections.iter().flatten();
    let (made, all) =
        (connections.clone().filter(|connection| connection.is_made()).count(), connections.count());
    ui.label(format!("{} of {} work.", thousands(made as u64), count_of(all, "last-train connection")))
        .means(meaning::CONNECTIONS_MADE);
    let mut near = misses.ranked(ui.ctx(), document);
    let within = misses.within(document.rules());
    near.retain(|(connection, _)| connection.is_near_miss(within));
    if !near.is_empty() {
        let lag = if misses.do_counts_lag(document) { " (updating…)" } else { "" };
        section(ui, &format!("The near misses that strand the most{lag}")).means(meaning::NEAR_MISSES);
    }
    let shown = Room::down(ui).pick(MISSES_SHOWN);
    for (connection, stranded) in near.iter().take(shown) {
        let more = stranded.map(|stranded| format!(", alone stranding {stranded}")).unwrap_or_default();
        connection_row(ui, document, connection, &more, out);
    }
    if near.len() > shown && ui.link(small(format!("and {} more", near.len() - shown))).clicked() {
        out.push(Topic::NearMisses.into());
    }
    if near.is_empty() {
        ui.label(small("None is a near miss. Select a train or a station to see more."));
    }
    section(ui, "Demand");
    ui.label(small(sentence(&document.project.demand.describe())));
}
