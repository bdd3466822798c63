//! The heat map of latest departures, with the lines along its sides and the legend of its colours.

use egui::{
    Align2, ColorImage, Rect, Role, Sense, TextureHandle, TextureOptions, Ui, WidgetInfo, pos2, vec2,
};

use crate::access::{Anchor, AnchorEnd};
use crate::drawing::{HeatMap, Palette, size};
use crate::model::{Duration, Time};
use crate::studio::command::Command;
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{Sample, font, meaning, paint_sample, palette, rgb, strong};

const NAMES_WIDTH: f32 = 110.0;
const LEGEND_WIDTH: f32 = 104.0;

#[derive(Default)]
pub struct HeatMapPanel {
    /// With the revision and the theme that it was made for.
    picture: Option<((u64, bool), TextureHandle)>,
    heat_map: Option<HeatMap>,
}

impl HeatMapPanel {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let (network, palette, latest) = (document.published(), palette(ui), &document.figures().latest);
        let heat_map =
            &*self.heat_map.get_or_insert_with(|| HeatMap::new(network, document.assessment.published()));
        let (count, key) = (heat_map.order.len(), (document.revision, palette.is_dark));
        if count > ui.input(|input| input.max_texture_side) {
            ui.label(
                "There are too many stations for a heat map on this display. The table lists every pair.",
            );
            return;
        }
        self.picture.take_if(|picture| picture.0 != key);
        let (_, picture) = self.picture.get_or_insert_with(|| {
            let image = ColorImage::new([count; 2], heat_map.cells(latest, palette, rgb));
            (
                key,
                ui.ctx().load_texture(
                    "heat map",
                    image,
                    TextureOptions { minification: egui::TextureFilter::Linear, ..TextureOptions::NEAREST },
                ),
            )
        });
        let (area, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let cells =
            Rect::from_min_max(area.min + vec2(NAMES_WIDTH, 26.0), area.max - vec2(LEGEND_WIDTH, 4.0));
        egui::Image::from_texture(&*picture).paint_at(ui, cells);
        draw_lines(ui, document, heat_map, cells);
        draw_legend(ui, heat_map, Rect::from_min_max(pos2(cells.right() + 16.0, area.top() + 8.0), area.max));

        let response = ui.interact(cells, egui::Id::unique("heat map"), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Latest departures of all pairs"));
        let Some(pointer) = response.hover_pos() else { return };
        let share = (pointer - cells.min) / cells.size();
        let [from, to] = [share.y, share.x]
            .map(|share| heat_map.order[((share * count as f32) as usize).min(count - 1)].1);
        if response.clicked() {
            out.extend([
                Command::look(Anchor { station: from, end: AnchorEnd::Origin, ..document.anchor }),
                Command::select(Selection::Station(to)),
            ]);
        }
        response.on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.label(strong(format!("{} to {}", network.station_name(from), network.station_name(to))));
            ui.label(match latest.open_until(from, to) {
                Time::NEVER => "No journey".to_string(),
                Time::END => "A walk, at any time".to_string(),
                time => format!("Leave by {}", time.brief()),
            });
        });
    }
}

/// A band in each line's colour along the top and the side, with its name where there is room, and under the pointer.
fn draw_lines(ui: &Ui, document: &Document, heat_map: &HeatMap, cells: Rect) {
    let (painter, palette, count) = (ui.painter(), palette(ui), heat_map.order.len() as f32);
    let mut done = 0.0;
    for stations in heat_map.order.chunk_by(|a, b| a.0 == b.0) {
        let (line, shares) =
            (&document.network().lines[stations[0].0], [done, done + stations.len() as f32 / count]);
        let [from, to] = shares.map(|share| cells.lerp_inside([share; 2]));
        done = shares[1];
        let top = Rect::from_x_y_ranges(from.x..=to.x, cells.top() - 8.0..=cells.top() - 3.0);
        let side = Rect::from_x_y_ranges(cells.left() - 8.0..=cells.left() - 3.0, from.y..=to.y);
        let name =
            painter.layout_no_wrap(line.name.clone(), font(size::MAP_LABEL, false), rgb(palette.soft_ink));
        let places = [
            (
                top,
                name.size().x + 4.0 <= top.width(),
                Align2::CENTER_BOTTOM.anchor_size(top.center_top() - vec2(0.0, 2.0), name.size()),
            ),
            (
                side,
                name.size().y <= side.height() + 2.0 && name.size().x < 98.0,
                Align2::RIGHT_CENTER.anchor_size(side.left_center() - vec2(4.0, 0.0), name.size()),
            ),
        ];
        for (side, (band, has_room, place)) in places.into_iter().enumerate() {
            let reach = if side == 0 {
                band.with_min_y(band.top() - 16.0)
            } else {
                band.with_min_x(cells.left() - NAMES_WIDTH)
            };
            ui.interact(reach, egui::Id::unique(("band", side, stations[0].1)), Sense::hover())
                .on_hover_text_at_pointer(&line.name);
            painter.rect_filled(band, 0, rgb(palette.visible(line.colour)));
            if has_room {
                painter.galley(place.min, name.clone(), rgb(palette.soft_ink));
            }
        }
    }
}

fn draw_legend(ui: &Ui, heat_map: &HeatMap, area: Rect) {
    const BANDS: u8 = 48;
    let write = |at, text: &str, bold| {
        ui.painter().text(at, Align2::LEFT_CENTER, text, font(size::SMALL, bold), rgb(palette(ui).soft_ink));
    };
    write(area.min, "Leave by", true);
    let bar = Rect::from_min_size(area.min + vec2(0.0, 20.0), vec2(12.0, (area.height() - 56.0).min(280.0)));
    let y = |share: f32| bar.bottom() - bar.height() * share;
    for [low, high] in (0..BANDS).map(|band| [band, band + 1].map(|edge| f32::from(edge) / f32::from(BANDS)))
    {
        let band = Rect::from_x_y_ranges(bar.x_range(), y(high)..=y(low));
        ui.painter().rect_filled(band, 0, rgb(Palette::sequential(low.midpoint(high))));
    }
    let (first, length) =
        (*heat_map.scale.start(), (*heat_map.scale.end() - *heat_map.scale.start()).seconds());
    for (third, beyond) in (0..).zip(["≤ ", "", "", "≥ "]) {
        let time = first + Duration::from_seconds(length * third / 3);
        write(pos2(bar.right() + 6.0, y(third as f32 / 3.0)), &format!("{beyond}{}", time.brief()), false);
    }
    let blank = Rect::from_center_size(bar.center_bottom() + vec2(0.0, 22.0), vec2(14.0, 14.0));
    paint_sample(ui, blank, Sample::Patch(palette(ui).canvas));
    write(pos2(bar.right() + 6.0, blank.center().y), "no journey", false);
    let legend =
        ui.interact(area.with_max_y(blank.bottom()), egui::Id::unique("heat legend"), Sense::hover());
    legend.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Legend of the heat map"));
    legend.on_hover_ui_at_pointer(|ui| meaning::HEAT_SCALE.show(ui));
}
