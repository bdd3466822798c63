//! A sheet as the readers of timetables see it: what each cell means, and what became of it.

mod clock;
mod ledger;
mod sheet;
mod stamps;
mod station_list;
mod stations;
mod table;
mod titles;
mod view;
mod vocabulary;

pub use clock::{Meaning, Notation, Note};
pub use ledger::{Ledger, Use, Uses};
pub use sheet::{Sheet, SheetId};
pub use stamps::{Dial, LONGEST_STEP, Stamp, legs, train_of, visits};
pub use station_list::StationList;
pub use stations::{Spot, Spots, StationChoices, Stations};
pub use table::{Heading, Hop, Published, Table, Tables, Train, TrainCall};
pub use titles::{days_in, is_note, is_title, line_in, line_key, name_words};
pub use view::{StationsRun, Strip, View};
pub use vocabulary::{Edge, Role, is_depot_move, is_loop, runs_empty, tells_of_repeats, without_event};
