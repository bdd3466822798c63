//! The operating rules that hold for the whole network.

use egui::{CollapsingHeader, DragValue, Grid, Label, Ui};

use crate::model::{Duration, IdVec, Rules, Time, count_of};
use crate::studio::command::Command;
use crate::studio::document::{Document, Edit};
use crate::studio::ui::{
    duration_field, long_checkbox, minutes_field, pick_station, remove_button, section, small, time_field,
    typed_minutes, window_fields,
};

pub fn operating_rules(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let mut rules = document.rules().clone();
    section(ui, "Operating rules");
    Grid::new("rules").min_col_width(128.0).show(ui, |ui| {
        budget(ui, &mut rules);
        extra_running(ui, &mut rules);
        common_window(ui, &mut rules);
        let limits = [
            (
                "Longest hold",
                "How long a last train may wait at its interchanges, in all",
                &mut rules.max_hold,
            ),
            (
                "Closest headway",
                "A closer headway that is already published may stay",
                &mut rules.min_headway,
            ),
            (
                "Shortest turn-round",
                "Where the same vehicle runs on. A shorter one that is already published may stay.",
                &mut rules.min_turn_round,
            ),
        ];
        for (name, meaning, value) in limits {
            let label = ui.label(name).on_hover_text(meaning);
            duration_field(ui, value, [Duration::ZERO, Duration::minutes(30)], Duration::from_seconds(30))
                .labelled_by(label.id);
            ui.end_row();
        }
        gap_increase(ui, &mut rules);
        delay_worth(ui, &mut rules);
    });
    ui.checkbox(&mut rules.lose_no_journey, "Lose no journey served today");
    CollapsingHeader::new("New trains").show_unindented(ui, |ui| new_trains(ui, document, &mut rules));
    CollapsingHeader::new("Finishing times").show(ui, |ui| finishing_times(ui, document, &mut rules));
    particular_rules(ui, document, &mut rules);
    if rules != *document.rules() {
        out.push(Edit::Rules("change the rules", Box::new(rules)).into());
    }
}

/// A number of minutes that can be left unset. `usual` is what it starts from.
fn optional_minutes(ui: &mut Ui, name: &str, meaning: &str, value: &mut Option<Duration>, usual: Duration) {
    let mut is_set = value.is_some();
    let tick = ui.checkbox(&mut is_set, name).on_hover_text(meaning);
    let mut minutes = value.unwrap_or(usual).as_minutes();
    let field = DragValue::new(&mut minutes).range(0.0..=100_000.0).clamp_existing_to_range(false);
    ui.add_enabled(is_set, field.custom_parser(typed_minutes).max_decimals(1).suffix(" min"))
        .labelled_by(tick.id);
    *value = Rules::budget_of(minutes).ok().filter(|_| is_set);
    ui.end_row();
}

fn budget(ui: &mut Ui, rules: &mut Rules) {
    let meaning =
        "The most extra minutes, summed over the trains. A group counts once, and its followers not at all.";
    optional_minutes(
        ui,
        "Budget",
        meaning,
        &mut rules.budget,
        Duration::minutes(2) * rules.groups.len() as i32,
    );
}

fn extra_running(ui: &mut Ui, rules: &mut Rules) {
    let label = ui.label("Extra running").on_hover_text(
        "The optimiser may add and extend trains until the plan runs so many minutes more than the timetable",
    );
    minutes_field(ui, &mut rules.extra_running, 0.0..=100_000.0).labelled_by(label.id);
    ui.end_row();
}

fn new_trains(ui: &mut Ui, document: &Document, rules: &mut Rules) {
    let limits = [
        ("Add within", "How long after a last train the optimiser may add one", &mut rules.add_within, 240.0),
        (
            "Move added by",
            "How far it may move, either way, a train that the plan adds already",
            &mut rules.align_added,
            60.0,
        ),
    ];
    Grid::new("new trains").min_col_width(128.0).show(ui, |ui| {
        for (name, meaning, value, most) in limits {
            let label = ui.label(name).on_hover_text(meaning);
            minutes_field(ui, value, 0.0..=most).labelled_by(label.id);
            ui.end_row();
        }
    });
    let network = document.published();
    ui.add(Label::new(small("Trains start and end where published ones do, and also at:")).wrap());
    rules.turning_stations.retain(|&station| {
        let name = network.station_name(station);
        let row = ui.horizontal(|ui| {
            let is_removed = remove_button(ui, name);
            ui.add(Label::new(name).truncate());
            !is_removed
        });
        row.inner
    });
    rules.turning_stations.extend(pick_station(ui, network, "Allow a station"));
}

fn delay_worth(ui: &mut Ui, rules: &mut Rules) {
    let meaning = "One more passenger home is worth so many minutes of delay to others, and the optimiser weighs the two";
    optional_minutes(ui, "Worth in delay", meaning, &mut rules.delay_worth, Duration::minutes(10));
}

fn gap_increase(ui: &mut Ui, rules: &mut Rules) {
    let (mut is_set, mut most) =
        (rules.max_gap_increase.is_some(), rules.max_gap_increase.unwrap_or(Rules::USUAL_GAP_INCREASE));
    let tick = ui.checkbox(&mut is_set, "Gaps may grow").on_hover_text(
        "The time between two trains grows by no more than this: the trains ahead of a moved one follow it",
    );
    let range = [Duration::ZERO, Duration::hours(1)];
    ui.add_enabled_ui(is_set, |ui| {
        duration_field(ui, &mut most, range, Duration::from_seconds(30)).labelled_by(tick.id)
    });
    rules.max_gap_increase = is_set.then_some(most);
    ui.end_row();
}

/// Shows the first free group's window. A field that is changed changes for every free group.
fn common_window(ui: &mut Ui, rules: &mut Rules) {
    let Some(before) = rules.groups.iter().find(|group| !group.locked).map(|group| group.window) else {
        return;
    };
    let mut common = before;
    if window_fields(ui, &mut common) {
        for window in rules.groups.iter_mut().filter(|group| !group.locked).map(|group| &mut group.window) {
            if common.earliest != before.earliest {
                (window.earliest, window.latest) = (common.earliest, window.latest.max(common.earliest));
            } else if common.latest != before.latest {
                (window.earliest, window.latest) = (window.earliest.min(common.latest), common.latest);
            } else {
                window.step = common.step;
            }
        }
    }
}

fn finishing_times(ui: &mut Ui, document: &Document, rules: &mut Rules) {
    let network = document.published();
    ui.label(small("When each line's track is handed to maintenance."));
    let mut finishes = IdVec::filled(network.lines.len(), Time::START);
    for trip in network.trips.iter() {
        let finish = &mut finishes[network.line_of_route[trip.route]];
        *finish = trip.finish().max(*finish);
    }
    for (id, line) in network.lines.entries() {
        let published = finishes[id];
        let suggested = (published + Duration::minutes(10)).round_to(Duration::minutes(1));
        let (mut is_set, mut time) =
            (rules.finish_by.contains_key(&id), rules.finish_by.get(&id).copied().unwrap_or(suggested));
        ui.horizontal(|ui| {
            let field = ui.add_enabled_ui(is_set, |ui| time_field(ui, &mut time)).inner;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            let tick = ui.checkbox(&mut is_set, &line.name).on_hover_text(format!(
                "As published, {} finishes at {}",
                line.name,
                published.brief()
            ));
            field.labelled_by(tick.id);
        });
        rules.finish_by.remove(&id);
        if is_set {
            rules.finish_by.insert(id, time);
        }
    }
}

/// Rules that were set on single trains, each of which can be dropped here.
fn particular_rules(ui: &mut Ui, document: &Document, rules: &mut Rules) {
    let network = document.published();
    let mut stays = |text: String| {
        let mut stays = true;
        long_checkbox(ui, &mut stays, text);
        stays
    };
    rules.kept_connections.retain(|kept| stays(format!("Keep {}", kept.describe(network))));
    rules.turn_rounds.retain(|turn| {
        stays(format!("{} runs on as {}", network.trip_name(turn.from), network.trip_name(turn.to)))
    });
    let locked = rules.groups.iter().filter(|group| group.locked).count();
    if locked > 0 && !stays(format!("{} locked", count_of(locked, "train"))) {
        for group in rules.groups.iter_mut() {
            group.locked = false;
        }
    }
    ui.add(
        Label::new(small("Select a train to lock it, give it its own window or keep a connection.")).wrap(),
    );
}
