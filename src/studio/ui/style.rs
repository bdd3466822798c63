//! Gives egui the product's theme, and paints drawings with it.

use std::sync::Arc;

use egui::epaint::{RectShape, TextShape};
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Painter, Pos2, Rect, Stroke, TextStyle,
    Theme, Ui, vec2,
};

use crate::drawing::{Palette, Pixel, Shape, size, typeface};
use crate::model::{Colour, Network};

const STRONG: &str = "strong";

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &Palette::DARK } else { &Palette::LIGHT }
}

pub fn rgb(Colour([red, green, blue]): Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn font(size: f32, bold: bool) -> FontId {
    FontId::new(size, if bold { FontFamily::Name(STRONG.into()) } else { FontFamily::Proportional })
}

/// The fonts take effect on the next frame.
pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for ((bold, name), bytes) in [(false, "Inter"), (true, "Inter SemiBold")].into_iter().zip(typeface::FACES)
    {
        fonts.font_data.insert(name.to_string(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(font(size::BODY, bold).family, [&[name.to_string()], &fallbacks[..]].concat());
    }
    ctx.set_fonts(fonts);
    ctx.style_mut_of(Theme::Light, |style| apply_palette(style, &Palette::LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| apply_palette(style, &Palette::DARK));
}

/// Says so if the system has no font for some letter of the network's names.
pub fn missing_font_note(ctx: &Context, network: &Network) -> Option<String> {
    let names = network
        .stations
        .iter()
        .flat_map(|station| station.names())
        .chain(network.lines.iter().map(|line| &line.name));
    let letters =
        names.flat_map(|name| name.chars()).filter(|letter| letter.is_alphabetic() && !letter.is_ascii());
    // One letter from each block of 256 stands for its script.
    let samples: std::collections::BTreeMap<u32, char> =
        letters.map(|letter| (u32::from(letter) >> 8, letter)).collect();
    let is_missing =
        |&letter: &char| !ctx.fonts_mut(|fonts| fonts.has_glyph(&font(size::BODY, false), letter));
    samples.into_values().find(is_missing).map(typeface::missing_font_note)
}

fn apply_palette(style: &mut egui::Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Heading, font(size::HEADING, true)),
        (TextStyle::Body, font(size::BODY, false)),
        (TextStyle::Button, font(size::BODY, false)),
        (TextStyle::Small, font(size::SMALL, false)),
    ]);
    style.spacing.item_spacing = vec2(size::GAP, size::GAP * 0.625);
    style.spacing.button_padding = vec2(size::GAP, size::GAP * 0.375);
    style.spacing.interact_size.y = 22.0;
    style.spacing.scroll = egui::style::ScrollStyle {
        dormant_handle_opacity: 0.45,
        floating_allocated_width: 6.0,
        ..egui::style::ScrollStyle::floating()
    };
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.25;

    let visuals = &mut style.visuals;
    let rule = Stroke::new(1.0, rgb(palette.rule));
    visuals.panel_fill = rgb(palette.panel);
    visuals.window_fill = rgb(palette.panel);
    visuals.window_stroke = rule;
    visuals.extreme_bg_color = rgb(palette.canvas);
    visuals.text_edit_bg_color = Some(rgb(palette.control));
    visuals.faint_bg_color = rgb(palette.faded(palette.control, 0.45));
    visuals.weak_text_color = Some(rgb(palette.soft_ink));
    visuals.hyperlink_color = rgb(palette.gain);
    visuals.selection.bg_fill = rgb(palette.accent);
    visuals.selection.stroke = Stroke::new(1.0, rgb(palette.on_accent));
    visuals.widgets.noninteractive.bg_stroke = rule;
    visuals.widgets.noninteractive.fg_stroke.color = rgb(palette.ink);
    let widgets = &mut visuals.widgets;
    for (widget, is_resting) in [
        (&mut widgets.inactive, true),
        (&mut widgets.hovered, false),
        (&mut widgets.active, false),
        (&mut widgets.open, false),
    ] {
        // Tick boxes and scroll bars need more contrast than buttons do.
        widget.bg_fill = rgb(palette.faded(palette.faint_ink, if is_resting { 0.55 } else { 0.8 }));
        widget.weak_bg_fill = rgb(if is_resting { palette.control } else { palette.control_hovered });
        widget.fg_stroke.color = rgb(palette.ink);
        widget.bg_stroke = Stroke::NONE;
        widget.corner_radius = size::CORNER.into();
        widget.expansion = 0.0;
    }
}

pub fn pixel(vector: egui::Vec2) -> Pixel {
    Pixel::new(vector.x, vector.y)
}

/// As much of a station's name as fits, and its size.
pub fn fitted_label(ui: &Ui, name: &str, bold: bool, width: f32) -> (String, Pixel) {
    let mut job =
        LayoutJob::simple_singleline(name.to_string(), font(size::MAP_LABEL, bold), Color32::PLACEHOLDER);
    job.wrap = TextWrapping::truncate_at_width(width);
    let galley = ui.painter().layout_job(job);
    (galley.rows.iter().map(|row| row.text()).collect(), pixel(galley.size()))
}

/// Paints a drawing whose top left corner is at `origin`.
pub fn paint(painter: &Painter, origin: Pos2, shapes: Vec<Shape>) {
    let at = |pixel: Pixel| origin + vec2(pixel.x, pixel.y);
    let text = |corner: Pixel, text: String, font: FontId, colour: Colour| {
        // With a placeholder colour, one laid-out text serves in every colour.
        TextShape::new(at(corner), painter.layout_no_wrap(text, font, Color32::PLACEHOLDER), rgb(colour))
    };
    let mut painted: Vec<egui::Shape> = Vec::with_capacity(shapes.len());
    for shape in shapes {
        match shape {
            Shape::Segment { ends, width, colour } => {
                painted.push(egui::Shape::line_segment(ends.map(at), Stroke::new(width, rgb(colour))))
            }
            Shape::Path { points, width, colour } => painted.push(egui::Shape::line(
                points.into_iter().map(at).collect(),
                Stroke::new(width, rgb(colour)),
            )),
            Shape::Disc { centre, radius, colour } => {
                painted.push(egui::Shape::circle_filled(at(centre), radius, rgb(colour)))
            }
            Shape::Ring { centre, radius, width, colour } => {
                painted.push(egui::Shape::circle_stroke(at(centre), radius, Stroke::new(width, rgb(colour))))
            }
            Shape::Pill { body: [from, to], radius, colour } if from == to => {
                painted.push(egui::Shape::circle_filled(at(from), radius, rgb(colour)))
            }
            // A rectangle, as egui would move a level line to whole pixels and leave its round ends behind.
            Shape::Pill { body: [from, to], radius, colour } => {
                let (run, side) = (to - from, 2.0 * radius);
                let rect = Rect::from_center_size(at((from + to) * 0.5), vec2(run.length() + side, side));
                let pill = RectShape::filled(rect, radius, rgb(colour)).with_round_to_pixels(false);
                painted.push(pill.with_angle(run.y.atan2(run.x)).into());
            }
            Shape::Text { corner, angle, text: words, size, bold, colour } => {
                painted.push(text(corner, words, font(size, bold), colour).with_angle(angle).into())
            }
            Shape::Wrapped { lines, size, bold, colour } => painted
                .extend(lines.map(|(corner, words)| text(corner, words, font(size, bold), colour).into())),
        }
    }
    painter.extend(painted);
}
