//! The price of the plan on show, as figures, as lines and in brief. Each says so while it lags.

use egui::{Grid, Label, RichText, Ui};

use super::meaning::{self, Explained, Meaning};
use super::style::{palette, rgb};
use super::widgets::{outdated, signed_minutes, small, strong};
use crate::access::{Price, PricePart};
use crate::model::{Duration, count_of, roughly};
use crate::studio::document::{Document, ShownPrice};

const LAGS: &str = "updating…";
const MEANINGS: [Meaning; 3] = [meaning::DELAY_TO_OTHERS, meaning::MUCH_LATER, meaning::LONGEST_GAP];

/// Three figures side by side. They take the same room however trains are moved, so no control moves in a drag.
pub fn price_figures(ui: &mut Ui, document: &Document) {
    let ShownPrice { price, lags } = &document.shown_price;
    let figures = price.as_deref().map(|price| {
        let gap = price
            .longest_gap
            .map_or("none".to_string(), |gap| format!("{} min", roughly(gap.length.as_minutes())));
        [format!("{} min", roughly(price.delay.minutes())), price.delay.much_later.to_string(), gap]
    });
    let detail =
        |price: &Price| [price.delay_words(), price.delayed_words(), price.gap_words(document.network())];
    let labels = ["delay to others", "10+ min later", if *lags { LAGS } else { "longest gap" }];
    let (ink, width) =
        (rgb(if *lags { palette(ui).faint_ink } else { palette(ui).ink }), ui.available_width());
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        for (at, share) in [0.42, 0.31, 0.27].into_iter().enumerate() {
            let column = ui.vertical(|ui| {
                ui.set_width(width * share - 1.0);
                let figure = figures.as_ref().map_or("…", |figures| &figures[at]);
                ui.add(Label::new(strong(figure).color(ink)).truncate());
                let label = if labels[at] == LAGS { outdated(ui, LAGS) } else { small(labels[at]) };
                ui.add(Label::new(label).truncate());
            });
            column.response.on_hover_ui(|ui| {
                let title = document.price().map(|price| detail(price)[at].clone());
                MEANINGS[at].show_under(ui, &title.unwrap_or_default());
            });
        }
    });
    if let Some(count @ 1..) = price.as_deref().map(|price| price.more_vehicles) {
        let text = small(format!("{} needed", count_of(count, "more vehicle")));
        ui.label(if *lags { text.color(ink) } else { text }).means(meaning::MORE_VEHICLES);
    }
}

pub fn price_lines(ui: &mut Ui, document: &Document) {
    let Some(price) = document.price() else {
        ui.label(outdated(ui, "Working out its price…"));
        return;
    };
    Grid::new("price").min_row_height(0.0).num_columns(2).show(ui, |ui| {
        for (part, words) in price.parts(document.network()) {
            let meaning = match part {
                PricePart::Cost => meaning::COST,
                PricePart::ExtraRunning => meaning::EXTRA_RUNNING,
                PricePart::DelayToOthers => meaning::DELAY_TO_OTHERS,
                PricePart::LongestGap => meaning::LONGEST_GAP,
            };
            ui.label(small(part.label())).means(meaning);
            ui.add(Label::new(RichText::new(words).small()).wrap()).means(meaning);
            ui.end_row();
        }
    });
    if !document.baseline().1.is_empty() {
        ui.label(small(format!("The delay and the gap are against {}.", document.baseline().0)));
    }
}

/// The gain and the price in one line.
pub fn gain_and_price(ui: &Ui, document: &Document) -> RichText {
    let gain = document.figures().gain(document.objective).signed();
    match &document.shown_price {
        ShownPrice { price: Some(price), lags: false } => {
            let running = match price.extra_running - document.baseline().1.extra_running() {
                Duration::ZERO => String::new(),
                more => format!("{} of running, ", signed_minutes(more)),
            };
            small(format!("{gain} home for {running}{}", price.in_brief()))
        }
        _ => outdated(ui, format!("{gain} home; its price is {LAGS}")),
    }
}
