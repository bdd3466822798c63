//! Legends: a sample of each mark or shade, beside what it stands for.

use egui::{Rect, Sense, Stroke, Ui, vec2};

use super::meaning::{self, Explained, Meaning};
use super::style::{paint, palette, rgb};
use super::widgets::{padded, small};
use crate::drawing::{Mark, Pixel, size};
use crate::model::Colour;

#[derive(Clone, Copy)]
pub enum Sample {
    Ring(Colour),
    Bar(Colour),
    Patch(Colour),
    Station(Mark),
}

pub fn legend_entry(ui: &mut Ui, sample: Sample, text: &str, meaning: Meaning) {
    let entry = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let (rect, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
        paint_sample(ui, rect, sample);
        ui.label(small(text));
    });
    entry.response.means(meaning);
}

pub fn paint_sample(ui: &Ui, rect: Rect, sample: Sample) {
    let (painter, edge) = (ui.painter(), Stroke::new(1.0, rgb(palette(ui).faint_ink)));
    match sample {
        Sample::Ring(colour) => {
            painter.circle_stroke(rect.center(), 4.0, Stroke::new(2.5, rgb(colour)));
        }
        Sample::Bar(colour) => {
            painter.hline(rect.x_range(), rect.center().y, Stroke::new(2.5, rgb(colour)));
        }
        Sample::Patch(colour) => {
            painter.rect(rect.shrink(1.0), 2, rgb(colour), edge, egui::StrokeKind::Inside);
        }
        Sample::Station(mark) => {
            let mut shapes = Vec::new();
            mark.draw(Pixel::default(), 4.2, palette(ui), &mut shapes);
            paint(painter, rect.center(), shapes);
        }
    }
}

/// For the rings of a map, which are blue for a positive figure and vermilion for a negative one.
pub struct RingLegend<'a> {
    /// `None` where no figure can be positive.
    pub gain: Option<&'a str>,
    pub loss: &'a str,
    /// Words the largest figure.
    pub amount: fn(f64) -> String,
    /// What to do when there is no ring.
    pub if_none: &'a str,
}

impl RingLegend<'_> {
    /// Above the map. It takes the same room with no ring, so the map stands still.
    pub fn show<Key>(&self, ui: &mut Ui, rings: &[(Key, f64)]) {
        let widest = rings.iter().fold(0.0, |widest, ring| ring.1.abs().max(widest));
        let palette = palette(ui);
        padded(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(size::GAP * 1.5, 0.0);
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal(|ui| {
                for (colour, text) in [(palette.gain, self.gain), (palette.loss, Some(self.loss))] {
                    if let Some(text) = text {
                        legend_entry(ui, Sample::Ring(colour), text, meaning::RINGS);
                    }
                }
            });
            let scale = match widest > 0.0 {
                true => format!("The thickest ring is {}.", (self.amount)(widest)),
                false => self.if_none.to_string(),
            };
            ui.add(egui::Label::new(small(scale)).truncate());
        });
    }
}
