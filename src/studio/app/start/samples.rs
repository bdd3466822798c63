//! The samples, each as a card with its map.

use egui::{CursorIcon, Id, Label, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::scale::{Scale, inside};
use crate::drawing::{Thumbnail, size};
use crate::files::{OpenOptions, SAMPLE_GUIDE, Sample, Source};
use crate::planner::Planner;
use crate::studio::command::{Command, Leave};
use crate::studio::jobs::Derived;
use crate::studio::ui::{palette, pixel, rgb, small, style};

const COLUMNS: usize = 3;
/// Of a card's title and summary.
const TEXT_HEIGHT: f32 = 82.0;

#[derive(Default)]
pub(super) struct Samples {
    thumbnails: Derived<(), Vec<Option<Thumbnail>>>,
}

fn source(sample: &Sample) -> Source {
    Source::Sample(sample.name.to_string())
}

fn thumbnail(sample: &Sample) -> Option<Thumbnail> {
    Some(Thumbnail::of(&Planner::open_with(&source(sample), &OpenOptions::default()).ok()?.project.network))
}

impl Samples {
    pub fn show(&mut self, ui: &mut Ui, scale: Scale, out: &mut Vec<Command>) {
        ui.label(scale.strong("Or try a sample", size::HEADING));
        ui.add_space(scale.of(size::GAP / 2.0));
        let thumbnails =
            self.thumbnails.get(ui.ctx(), (), || || SAMPLE_GUIDE.iter().map(thumbnail).collect());
        let (area, gap) = (ui.available_rect_before_wrap(), scale.of(size::GAP * 1.75));
        let counts = vec2(COLUMNS as f32, SAMPLE_GUIDE.len().div_ceil(COLUMNS) as f32);
        let pitch = (area.size() + vec2(gap, gap)) / counts;
        for (at, sample) in SAMPLE_GUIDE.iter().enumerate() {
            let corner = area.min + pitch * vec2((at % COLUMNS) as f32, (at / COLUMNS) as f32);
            let rect = Rect::from_min_size(corner.round(), (pitch - vec2(gap, gap)).round());
            if card(ui, rect, scale, sample, thumbnails.and_then(|all| all[at].as_ref())) {
                out.push(Leave::Open(source(sample)).into());
            }
        }
    }
}

/// True if it was clicked.
fn card(ui: &mut Ui, rect: Rect, scale: Scale, sample: &Sample, thumbnail: Option<&Thumbnail>) -> bool {
    let (palette, margin) = (palette(ui), scale.of(size::MARGIN.into()));
    let response = ui.interact(rect, Id::unique(("sample", sample.name)), Sense::click());
    response
        .widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open the sample {}", sample.title)));
    let edge = match response.hovered() || response.has_focus() {
        true => Stroke::new(2.0, rgb(palette.accent)),
        false => Stroke::new(1.0, rgb(palette.rule)),
    };
    ui.painter().rect(rect, size::CORNER * 2, rgb(palette.panel), edge, StrokeKind::Inside);
    let (picture, text) = rect.shrink(margin).split_top_bottom_at_y(rect.bottom() - scale.of(TEXT_HEIGHT));
    if let Some(thumbnail) = thumbnail {
        let picture = picture.shrink2(vec2(margin / 2.0, margin));
        style::paint(ui.painter(), picture.min, thumbnail.shapes(pixel(picture.size()), palette));
    }
    let mut words = inside(ui, text);
    words.add(Label::new(scale.strong(sample.title, size::BODY)).truncate());
    words.label(small(sample.summary));
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
