//! How the cells of a workbook look.

use rust_xlsxwriter::{Color, Format, FormatAlign};

use crate::drawing::Palette;
use crate::model::{Colour, Time};

pub struct Formats {
    pub title: Format,
    /// For a station above a narrow column.
    pub slanted: Format,
    pub time: Format,
    pub changed_time: Format,
    pub new_time: Format,
    /// Of a call that is no longer made.
    pub gone_time: Format,
}

impl Formats {
    pub fn new() -> Self {
        let (title, time) = (Format::new().set_bold(), Format::new().set_num_format("[hh]:mm:ss"));
        let palette = Palette::LIGHT;
        let tinted = |tint: Colour, strength| {
            time.clone().set_bold().set_background_color(colour(palette.faded(tint, strength)))
        };
        Self {
            slanted: title.clone().set_rotation(60).set_align(FormatAlign::Left),
            changed_time: tinted(palette.closing, 0.4),
            new_time: tinted(palette.gain, 0.25).set_italic(),
            gone_time: time
                .clone()
                .set_shrink()
                .set_font_strikethrough()
                .set_font_color(colour(palette.loss)),
            title,
            time,
        }
    }
}

pub fn colour(Colour([red, green, blue]): Colour) -> Color {
    Color::RGB(u32::from_be_bytes([0, red, green, blue]))
}

/// A time as a spreadsheet counts it.
pub fn days(time: Time) -> f64 {
    f64::from(time.seconds()) / 86_400.0
}
