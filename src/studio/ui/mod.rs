//! Widgets, style, plots and the map canvas.

pub mod anchor_bar;
mod calendar;
mod date_field;
mod fields;
mod fix;
mod gain_bars;
mod journey_card;
pub mod landmark;
mod legend;
mod links;
mod map_canvas;
pub mod meaning;
pub mod plots;
mod price;
mod room;
mod station_drag;
mod station_picker;
pub mod style;
mod table;
mod train_menu;
mod widgets;

pub use calendar::{CALENDAR_WIDTH, Calendar, calendar_legend};
pub use date_field::date_field;
pub use fields::{
    FARTHEST_SHIFT, HALF_MINUTE, duration_field, minutes_field, search_field, text_row, time_field,
    time_limit_field, typed_minutes, window_fields,
};
pub use fix::{FixView, fix_cost};
pub use gain_bars::{Gain, describe_best_gain, draw_gain_bars, gain_bars};
pub use journey_card::{journey_card, journey_legs, sensitivity};
pub use legend::{RingLegend, Sample, legend_entry, paint_sample};
pub use links::{connection_list, connection_row, offer_run, run_button, train_link};
pub use map_canvas::{MapCanvas, Scene, Shown};
pub use meaning::{Explained, Meaning};
pub use plots::NamedCurve;
pub use price::{gain_and_price, price_figures, price_lines};
pub use room::{Room, holds_two_parts, second_part};
pub use station_drag::{DragEvent, StationDrag, rubber_bands};
pub use station_picker::{matching, pick_station, station_row, station_tooltip};
pub use style::{font, palette, pixel, rgb};
pub use table::{ROW_OF_TWO_LINES, Sorting, TABLE_ROW, column, table, two_lines, up_to_two_lines, width_of};
pub use train_menu::{end_list, train_cursor, train_menu, wants_a_copy};
pub use widgets::{
    HeadlineFigure, card, change, choice, drop_down, headline_figures, icon_button, link_row, long_checkbox,
    next_step, outdated, padded, placeholder, primary_button, remove_button, section, side_panel,
    signed_minutes, small, strong, swatch, tab, toolbar, with_line,
};
