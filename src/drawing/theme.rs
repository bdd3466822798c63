//! Every colour and size of the product, in light and dark.
//!
//! Gains are blue and losses vermilion, which all common kinds of colour blindness tell apart.

use std::cmp::Ordering;

use crate::model::Colour;

pub mod size {
    pub const HEADLINE: f32 = 26.0;
    pub const TITLE: f32 = 20.0;
    pub const HEADING: f32 = 15.0;
    pub const BODY: f32 = 13.0;
    pub const SMALL: f32 = 11.5;
    pub const MAP_LABEL: f32 = 11.0;
    pub const MAP_BADGE: f32 = 10.0;
    pub const GAP: f32 = 8.0;
    pub const MARGIN: i8 = 12;
    pub const CORNER: u8 = 5;
    pub const TIMELINE_ROW: f32 = 21.0;
}

#[derive(Clone, Copy, PartialEq)]
pub struct Palette {
    pub is_dark: bool,
    /// Behind maps, timelines and plots.
    pub canvas: Colour,
    pub panel: Colour,
    /// Buttons and fields.
    pub control: Colour,
    pub control_hovered: Colour,
    pub rule: Colour,
    pub ink: Colour,
    pub soft_ink: Colour,
    pub faint_ink: Colour,
    pub accent: Colour,
    pub on_accent: Colour,
    pub gain: Colour,
    pub loss: Colour,
    pub caution: Colour,
    /// The inside of a station that can be reached.
    pub station: Colour,
    pub closing: Colour,
}

impl Palette {
    pub const LIGHT: Self = Self {
        is_dark: false,
        canvas: Colour::hex(0xFFFFFF),
        panel: Colour::hex(0xF5F6F8),
        control: Colour::hex(0xE5E8ED),
        control_hovered: Colour::hex(0xD7DBE3),
        rule: Colour::hex(0xDADDE3),
        ink: Colour::hex(0x171B24),
        soft_ink: Colour::hex(0x586070),
        faint_ink: Colour::hex(0x9299A6),
        accent: Colour::hex(0x2457D6),
        on_accent: Colour::hex(0xFFFFFF),
        gain: Colour::hex(0x0072B2),
        loss: Colour::hex(0xC8480A),
        caution: Colour::hex(0x9A6200),
        station: Colour::hex(0xFFFFFF),
        closing: Colour::hex(0xFFC531),
    };

    pub const DARK: Self = Self {
        is_dark: true,
        canvas: Colour::hex(0x0E1117),
        panel: Colour::hex(0x161A22),
        control: Colour::hex(0x262C38),
        control_hovered: Colour::hex(0x333B4A),
        rule: Colour::hex(0x282E3A),
        ink: Colour::hex(0xE9ECF2),
        soft_ink: Colour::hex(0x9BA4B5),
        faint_ink: Colour::hex(0x636C7E),
        accent: Colour::hex(0x3F72F0),
        on_accent: Colour::hex(0xFFFFFF),
        gain: Colour::hex(0x56B4E9),
        loss: Colour::hex(0xFF7A45),
        caution: Colour::hex(0xF0B73F),
        station: Colour::hex(0xFFFFFF),
        closing: Colour::hex(0xFFC531),
    };

    /// `colour` with only so much of its strength left against the canvas.
    pub fn faded(&self, colour: Colour, strength: f32) -> Colour {
        mix(self.canvas, colour, strength)
    }

    /// A line's own colour, moved just enough to show against the canvas.
    pub fn visible(&self, colour: Colour) -> Colour {
        let contrast = (brightness(colour) - brightness(self.canvas)).abs();
        mix(colour, self.ink, ((70.0 - contrast) / 200.0).max(0.0))
    }

    /// For text on a line's colour.
    pub fn ink_on(colour: Colour) -> Colour {
        if brightness(colour) > 155.0 { Self::LIGHT.ink } else { Self::LIGHT.canvas }
    }

    /// From dark blue at 0 to yellow at 1. It brightens all the way, so it reads without colour too.
    pub fn sequential(share: f32) -> Colour {
        const STOPS: [u32; 5] = [0x2C1A5C, 0x35548C, 0x21918C, 0x6CC75E, 0xFAE63C];
        let place = share.clamp(0.0, 1.0) * (STOPS.len() - 1) as f32;
        let below = (place as usize).min(STOPS.len() - 2);
        mix(Colour::hex(STOPS[below]), Colour::hex(STOPS[below + 1]), place - below as f32)
    }

    /// For a change that is good when positive.
    pub fn for_change(&self, change: Ordering) -> Colour {
        match change {
            Ordering::Greater => self.gain,
            Ordering::Equal => self.soft_ink,
            Ordering::Less => self.loss,
        }
    }
}

fn brightness(colour: Colour) -> f32 {
    colour.0.iter().zip([0.3, 0.59, 0.11]).map(|(&part, share)| f32::from(part) * share).sum()
}

fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    Colour(std::array::from_fn(|i| {
        (f32::from(from.0[i]) + (f32::from(to.0[i]) - f32::from(from.0[i])) * share).round() as u8
    }))
}
