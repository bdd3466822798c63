//! What form a demand file has, and what each of its columns holds.

mod across;
mod contents;
mod guess;
mod layout;
mod opening;
mod roles;
mod sample;
mod survey;
mod titles;

pub(super) use across::CountColumn;
pub use layout::Layout;
pub use opening::looks_like_demand;
pub(super) use opening::{Opened, Source};
pub use roles::{Form, Role};
pub(super) use sample::{flag_in, names_a_day};
pub(super) use survey::Survey;
