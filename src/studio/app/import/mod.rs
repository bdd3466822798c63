//! The preview of spreadsheets that are being imported or pasted. It stands in place of the views.

mod cell_menus;
mod corrections;
mod foot;
mod page;
mod panes;
mod problems;
mod reading;
mod sheet_view;
mod side;
mod trains;

pub use page::ImportPage;
