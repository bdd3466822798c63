//! The start screen's page, with the ways to open one's own timetable.

use std::path::PathBuf;

use egui::{
    Align, Button, CentralPanel, ColorImage, Frame, IconData, Image, Label, Layout, Rect, Shape, Stroke,
    TextureHandle, TextureOptions, Ui, Vec2, vec2,
};

use super::recent::RecentFiles;
use super::samples::Samples;
use super::scale::{Scale, inside};
use crate::drawing::size;
use crate::studio::command::{Command, FileAction, ViewAction, ViewCommand};
use crate::studio::document::Document;
use crate::studio::io::FileJob;
use crate::studio::ui::{palette, rgb, small};

const PAGE: Vec2 = vec2(1140.0, 610.0);
const LEAST_MARGIN: Vec2 = vec2(28.0, 18.0);
const HEADER_HEIGHT: f32 = 56.0;
const DROP_ZONE_HEIGHT: f32 = 168.0;
const BUTTON_HEIGHT: f32 = 34.0;
const GUTTER: f32 = 32.0;
/// Of the page's width, for the planner's own files.
const OWN_SHARE: f32 = 0.38;

pub fn icon() -> IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../../../assets/icon.png")).unwrap_or_default()
}

#[derive(Default)]
pub struct StartScreen {
    hides_a_project: bool,
    logo: Option<TextureHandle>,
    recent: RecentFiles,
    samples: Samples,
}

impl StartScreen {
    /// Before the planner has chosen anything.
    pub fn first() -> Self {
        Self::default()
    }

    pub fn over_a_project() -> Self {
        Self { hides_a_project: true, ..Self::default() }
    }

    pub fn hides_a_project(&self) -> bool {
        self.hides_a_project
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        recent: &[PathBuf],
        job: &FileJob,
        out: &mut Vec<Command>,
    ) {
        CentralPanel::no_frame().frame(Frame::new().fill(rgb(palette(ui).canvas))).show(ui, |ui| {
            let (room, scale) = (ui.max_rect(), Scale::fitting(ui.ctx().content_rect().size()));
            scale.apply(ui);
            let size = vec2(scale.of(PAGE.x), scale.of(PAGE.y)).min(room.size() - LEAST_MARGIN * 2.0);
            let page = Rect::from_min_size((room.center() - size / 2.0).round(), size);
            let gutter = scale.of(GUTTER);
            let header = page.with_max_y(page.top() + scale.of(HEADER_HEIGHT));
            let body = page.with_min_y(header.bottom() + gutter);
            let own = body.with_max_x(body.left() + (body.width() * OWN_SHARE).round());
            if job.task.is_some() {
                ui.disable();
            }
            self.header(&mut inside(ui, header), scale, document, out);
            let mut column = inside(ui, own);
            drop_zone(&mut column, scale, job, out);
            column.add_space(gutter / 2.0);
            self.recent.show(&mut column, scale, recent, out);
            self.samples.show(&mut inside(ui, body.with_min_x(own.right() + gutter)), scale, out);
        });
    }

    fn header(&mut self, ui: &mut Ui, scale: Scale, document: &Document, out: &mut Vec<Command>) {
        let logo = self.logo.get_or_insert_with(|| {
            ui.ctx().load_texture("logo", ColorImage::from(&icon()), TextureOptions::LINEAR)
        });
        let logo = Image::new(&*logo).fit_to_exact_size(Vec2::splat(ui.available_height()));
        ui.horizontal_centered(|ui| {
            ui.add(logo);
            ui.add_space(scale.of(size::GAP / 2.0));
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = scale.of(2.0);
                ui.label(scale.strong("Last Train Studio", size::HEADLINE));
                ui.weak("See who cannot get home, move the last trains, and export a better timetable.");
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x *= 1.75;
                let button =
                    |text: &str| Button::new(text).min_size(vec2(0.0, scale.of(BUTTON_HEIGHT))).truncate();
                let name = &document.network().name;
                let tour = ui.add(button(ViewAction::StartTour.entry().label));
                if tour.on_hover_text(format!("Four short steps, on {name}")).clicked() {
                    out.push(ViewAction::StartTour.into());
                }
                if self.hides_a_project && ui.add(button(&format!("Back to {name}"))).clicked() {
                    out.push(ViewCommand::LeaveStart.into());
                }
            });
        });
    }
}

fn drop_zone(ui: &mut Ui, scale: Scale, job: &FileJob, out: &mut Vec<Command>) {
    ui.label(scale.strong("Plan your own network", size::HEADING));
    ui.add_space(scale.of(size::GAP / 2.0));
    let palette = palette(ui);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), scale.of(DROP_ZONE_HEIGHT)));
    ui.painter().rect_filled(rect, 0, rgb(palette.faded(palette.accent, 0.07)));
    let corners =
        [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
    let edge = Stroke::new(1.0, rgb(palette.faded(palette.accent, 0.7)));
    ui.painter().extend(Shape::dashed_line(&corners, edge, scale.of(6.0), scale.of(4.0)));
    inside(ui, rect.shrink(scale.of(size::MARGIN.into()))).vertical_centered(|ui| {
        ui.add_space(scale.of(size::GAP * 3.75));
        if job.is_opening() {
            // No spinner: with software rendering, its frames would starve the work.
            ui.set_opacity(1.0);
            ui.add_space(scale.of(BUTTON_HEIGHT));
            ui.add(Label::new(format!("{}…", job.doing)).wrap());
            return;
        }
        let text = scale.strong("Open a feed…", size::HEADING).color(rgb(palette.on_accent));
        let open = Button::new(text).fill(rgb(palette.accent));
        if ui.add_sized([scale.of(180.0), scale.of(BUTTON_HEIGHT + 4.0)], open).clicked() {
            out.push(FileAction::Open.into());
        }
        ui.add_space(scale.of(size::GAP / 2.0));
        ui.label("or drop it anywhere on this window");
        ui.label(small("A GTFS zip or folder, Excel or CSV timetables, or a .ron project"));
    });
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x *= 2.0;
        for action in [FileAction::OpenFolder, FileAction::Import, FileAction::NewNetwork] {
            if ui.link(action.entry().label).clicked() {
                out.push(action.into());
            }
        }
    });
}
