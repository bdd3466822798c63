//! Widgets, style, plots and the map canvas.

pub mod anchor_bar;
pub mod itinerary;
mod map_canvas;
pub mod plots;
mod station_picker;
pub mod style;
mod widgets;

pub use itinerary::{journey_card, sensitivity};
pub use map_canvas::{MapCanvas, Scene, Shown};
pub use station_picker::{matching, pick_station, station_row};
pub use style::{font, palette, pixel, rgb};
pub use widgets::{
    TABLE_ROW, card, change, choice, connection_list, connection_row, drop_down, duration_field, fix_button,
    headline_figures, icon_button, link_row, long_checkbox, padded, placeholder, primary_button,
    remove_button, run_button, search_field, section, side_panel, small, strong, swatch, tab, table,
    text_row, time_field, time_limit_field, toolbar, train_link, with_line,
};
