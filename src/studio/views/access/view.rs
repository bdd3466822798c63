//! The Access view: how the network closes, as a curve, a heat map and a table.

use egui::{
    Align2, ColorImage, Rect, Role, Sense, TextureHandle, TextureOptions, Ui, WidgetInfo, pos2, vec2,
};

use super::pairs_table::PairsTable;
use crate::access::{Anchor, AnchorEnd};
use crate::drawing::{HeatMap, Palette, size};
use crate::model::{Duration, Time};
use crate::studio::command::{Command, ViewTab};
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{choice, font, padded, palette, rgb, small, strong, toolbar};
use crate::studio::views::shared::ClosingCurves;
use crate::studio::views::view::{View, ViewContext};

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Curve,
    HeatMap,
    Table,
}

#[derive(Default)]
pub struct AccessView {
    part: Part,
    curves: ClosingCurves,
    /// With the revision and the theme that it was made for.
    picture: Option<((u64, bool), TextureHandle)>,
    heat_map: Option<HeatMap>,
    table: PairsTable,
}

impl View for AccessView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Access", label: "Show access", key: egui::Key::Num4 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, out, .. } = context;
        toolbar(ui, |ui| {
            choice(
                ui,
                &mut self.part,
                &[(Part::Curve, "Closing curve"), (Part::HeatMap, "Heat map"), (Part::Table, "Table")],
            );
            ui.separator();
            match self.part {
                Part::Curve => {
                    ui.label(small(
                        "The share of all pairs of stations that can still set out. Click to set the clock.",
                    ));
                }
                Part::HeatMap => {
                    ui.label(small(
                        "Latest departures: origins down, destinations across. Click for the journey.",
                    ));
                }
                Part::Table => self.table.tools(ui, document, out),
            }
        });
        padded(ui, |ui| match self.part {
            Part::Curve => self.curves.show(ui, document, out),
            Part::HeatMap => self.heat_map(ui, document, out),
            Part::Table => self.table.show(ui, document, out),
        });
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }
}

impl AccessView {
    fn heat_map(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let (network, palette, latest) = (document.published(), palette(ui), &document.figures().latest);
        let heat_map =
            &*self.heat_map.get_or_insert_with(|| HeatMap::new(network, document.assessment.published()));
        let (count, key) = (heat_map.order.len(), (document.revision, palette.is_dark));
        if count > ui.input(|input| input.max_texture_side) {
            ui.label("There are too many stations for a heat map on this display.");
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
        let cells = Rect::from_min_max(area.min + vec2(110.0, 26.0), area.max - vec2(76.0, 4.0));
        egui::Image::from_texture(&*picture).paint_at(ui, cells);
        draw_lines(ui, document, heat_map, cells);
        draw_scale(
            ui,
            heat_map,
            Rect::from_min_size(
                cells.right_top() + vec2(16.0, 8.0),
                vec2(12.0, (cells.height() - 16.0).min(240.0)),
            ),
        );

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

/// A band in each line's colour along the top and the side, with its name where there is room.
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
        for (band, has_room, place) in places {
            painter.rect_filled(band, 0, rgb(palette.visible(line.colour)));
            if has_room {
                painter.galley(place.min, name.clone(), rgb(palette.soft_ink));
            }
        }
    }
}

fn draw_scale(ui: &Ui, heat_map: &HeatMap, bar: Rect) {
    const BANDS: u8 = 48;
    let y = |share: f32| bar.bottom() - bar.height() * share;
    for [low, high] in (0..BANDS).map(|band| [band, band + 1].map(|edge| f32::from(edge) / f32::from(BANDS)))
    {
        ui.painter().rect_filled(
            Rect::from_x_y_ranges(bar.x_range(), y(high)..=y(low)),
            0,
            rgb(Palette::sequential(low.midpoint(high))),
        );
    }
    let (first, length) =
        (*heat_map.scale.start(), (*heat_map.scale.end() - *heat_map.scale.start()).seconds());
    for third in 0..=3 {
        let (time, place) = (
            first + Duration::from_seconds(length * third / 3),
            pos2(bar.right() + 6.0, y(third as f32 / 3.0)),
        );
        ui.painter().text(
            place,
            Align2::LEFT_CENTER,
            time.brief(),
            font(size::SMALL, false),
            rgb(palette(ui).soft_ink),
        );
    }
}
