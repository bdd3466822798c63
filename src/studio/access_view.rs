//! The Access view: how the network closes, as a curve, a heat map and a table.

use egui::{
    Align2, ColorImage, Rect, Role, Sense as Senses, TextEdit, TextureHandle, TextureOptions, Ui, WidgetInfo,
    pos2, vec2,
};

use super::anchor_bar::AnchorBar;
use super::command::{Command, Selection};
use super::document::Document;
use super::plots;
use super::style::{font, palette, rgb};
use super::widgets::{TABLE_ROW, choice, small, strong, table, toolbar};
use crate::access::{Anchor, Sense};
use crate::figures::{HeatMap, Palette, size};
use crate::model::{Duration, StationId, Time, fold_name};

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Curve,
    HeatMap,
    Table,
}

type Curve = Vec<(Time, f64)>;

#[derive(Default)]
pub struct AccessView {
    part: Part,
    anchor_bar: AnchorBar,
    /// Each with the revision of the figures that it was made from.
    curves: Option<(u64, [Curve; 2])>,
    picture: Option<((u64, bool), TextureHandle)>,
    heat_map: Option<HeatMap>,
    search: String,
    /// The column, and whether it is in descending order.
    sorting: (usize, bool),
}

impl AccessView {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        toolbar(ui, |ui| {
            choice(
                ui,
                &mut self.part,
                &[(Part::Curve, "Closing curve"), (Part::HeatMap, "Heat map"), (Part::Table, "Table")],
            );
            ui.separator();
            match self.part {
                Part::Curve => drop(ui.label(small(
                    "The share of all pairs of stations that can still set out. Click to set the clock.",
                ))),
                Part::HeatMap => drop(ui.label(small(
                    "Latest departures: origins down, destinations across. Click for the journey.",
                ))),
                Part::Table => {
                    self.anchor_bar.show(ui, document, out);
                    let field = ui
                        .add(TextEdit::singleline(&mut self.search).hint_text("Search").desired_width(140.0));
                    field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Search the table"));
                }
            }
        });
        egui::Frame::new().inner_margin(egui::Margin::symmetric(size::MARGIN, 4)).show(ui, |ui| {
            match self.part {
                Part::Curve => {
                    self.curves.take_if(|curves| curves.0 != document.revision);
                    let both = || {
                        [&document.assessor.published, &document.figures.latest]
                            .map(|latest| latest.closing_curve())
                    };
                    let (_, [published, planned]) =
                        self.curves.get_or_insert_with(|| (document.revision, both()));
                    let clicked = plots::closing(
                        ui,
                        published,
                        Some(&planned[..]).filter(|_| !document.plan().is_empty()),
                        document.anchor.clock,
                    );
                    out.extend(clicked.map(|clock| Command::Look(Anchor { clock, ..document.anchor })));
                }
                Part::HeatMap => self.heat_map(ui, document, out),
                Part::Table => self.table(ui, document, out),
            }
        });
    }

    fn heat_map(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let (network, palette, latest) = (document.network(), palette(ui), &document.figures.latest);
        let heat_map =
            &*self.heat_map.get_or_insert_with(|| HeatMap::new(network, &document.assessor.published));
        let (count, key) = (heat_map.order.len(), (document.revision, palette.is_dark));
        if count > ui.input(|input| input.max_texture_side) {
            return drop(ui.label("There are too many stations for a heat map on this display."));
        }
        self.picture.take_if(|picture| picture.0 != key);
        let (_, picture) = self.picture.get_or_insert_with(|| {
            let image = ColorImage::new([count; 2], heat_map.cells(latest, palette).map(rgb).collect());
            (
                key,
                ui.ctx().load_texture(
                    "heat map",
                    image,
                    TextureOptions { minification: egui::TextureFilter::Linear, ..TextureOptions::NEAREST },
                ),
            )
        });
        let (area, _) = ui.allocate_exact_size(ui.available_size(), Senses::hover());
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

        let response = ui.interact(cells, egui::Id::unique("heat map"), Senses::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Latest departures of all pairs"));
        let Some(pointer) = response.hover_pos() else { return };
        let share = (pointer - cells.min) / cells.size();
        let [from, to] = [share.y, share.x]
            .map(|share| heat_map.order[((share * count as f32) as usize).min(count - 1)].1);
        if response.clicked() {
            out.extend([
                Command::Look(Anchor { station: from, sense: Sense::From, ..document.anchor }),
                Command::Select(Selection::Station(to)),
            ]);
        }
        response.on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.label(strong(format!("{} to {}", network.station_name(from), network.station_name(to))));
            ui.label(
                latest
                    .departure(from, to)
                    .map_or("No journey".to_string(), |time| format!("Leave by {}", time.brief())),
            );
        });
    }

    fn table(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let (network, anchor, wanted) = (document.network(), document.anchor, fold_name(&self.search));
        let times = |id: StationId| {
            [&document.figures.latest, &document.assessor.published].map(|latest| anchor.latest(latest, id))
        };
        let change =
            |id: StationId| times(id)[0].zip(times(id)[1]).map(|(planned, published)| planned - published);
        let is_wanted = |id: StationId| {
            wanted.is_empty() || network.stations[id].names().any(|name| fold_name(name).contains(&wanted))
        };
        let mut rows: Vec<StationId> =
            network.stations.ids().filter(|&id| id != anchor.station && is_wanted(id)).collect();
        match self.sorting.0 {
            0 => rows.sort_by_key(|&id| network.station_name(id)),
            1 => rows.sort_by_key(|&id| &network.lines_at[id]),
            column @ (2 | 3) => rows.sort_by_key(|&id| times(id)[column - 2]),
            _ => rows.sort_by_key(|&id| change(id)),
        }
        if self.sorting.1 {
            rows.reverse();
        }
        let first = if anchor.sense == Sense::From { "Destination" } else { "Origin" };
        let titles =
            [(first, 140.0), ("Lines", 170.0), ("Leave by", 90.0), ("As published", 100.0), ("Change", 80.0)];
        table(ui, &titles, Some(&mut self.sorting)).body(|body| {
            body.rows(TABLE_ROW, rows.len(), |mut row| {
                let id = rows[row.index()];
                let [planned, published] =
                    times(id).map(|time| time.map_or("no journey".to_string(), |time| time.to_string()));
                let lines: Vec<&str> =
                    network.lines_at[id].iter().map(|&line| network.lines[line].name.as_str()).collect();
                row.set_selected(document.selection == Selection::Station(id));
                for text in [network.station_name(id).to_string(), lines.join(", "), planned, published] {
                    let text = egui::RichText::new(text);
                    row.col(|ui| {
                        drop(
                            ui.add(
                                egui::Label::new(if document.reach[id].is_open { text } else { text.weak() })
                                    .truncate(),
                            ),
                        )
                    });
                }
                let change = change(id).unwrap_or_default();
                row.col(|ui| {
                    drop(
                        ui.label(
                            strong(change.signed())
                                .color(rgb(palette(ui).for_change(change.cmp(&Duration::ZERO)))),
                        ),
                    )
                });
                out.extend(row.response().clicked().then_some(Command::Select(Selection::Station(id))));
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
            has_room.then(|| painter.galley(place.min, name.clone(), rgb(palette.soft_ink)));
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
