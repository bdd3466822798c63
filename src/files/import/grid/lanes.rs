//! Reads the trains of one block, lane by lane.

use super::bands::role_of_row;
use super::blocks::Block;
use super::headers::LaneHeader;
use crate::files::import::sheet::{
    Dial, Ledger, Meaning, Role, Spots, Stamp, Stations, Train, Use, View, legs, train_of, visits,
};
use crate::files::table::TextId;
use crate::model::{Duration, Time};
use crate::project::SheetProblem;

pub struct Lanes<'a> {
    view: &'a View<'a>,
    rows: &'a [usize],
    /// For each row.
    labels: Vec<Option<TextId>>,
    spots: Spots,
    dial: Dial,
    has_some_read_upwards: bool,
}

/// For each row of times, the row that names its station: its own, or else the nearest above.
fn label_rows(view: &View<'_>, block: &Block) -> Vec<Option<usize>> {
    // A first station has no arrival, so its name may stand in a row with no times.
    let (mut label, mut from) = (None, block.rows[0].saturating_sub(1));
    let label_of = |&own: &usize| {
        for row in std::mem::replace(&mut from, own + 1)..=own {
            let text = view.text(row, block.stations);
            let is_ditto = !text.contains(char::is_alphanumeric);
            let is_event = label.is_some() && text.len() > 1 && Role::of_event(text).is_some();
            let is_header = row != own && role_of_row(view, row).is_some();
            if !(is_ditto || is_event || is_header) {
                label = Some(row);
            }
        }
        label
    };
    block.rows.iter().map(label_of).collect()
}

fn steps(times: impl Iterator<Item = Time> + Clone, dial: Dial) -> impl Iterator<Item = Duration> + Clone {
    times.clone().zip(times.skip(1)).map(move |(from, to)| dial.step(from, to))
}

impl<'a> Lanes<'a> {
    pub fn new(
        view: &'a View<'a>,
        block: &'a Block,
        dial: Dial,
        stations: &mut Stations<'_>,
        ledger: &mut Ledger<'_>,
    ) -> Self {
        let label_rows = label_rows(view, block);
        let labels =
            Vec::from_iter(label_rows.iter().map(|label| label.map(|row| view.id(row, block.stations))));
        let calls = block.lanes.iter().flat_map(|&lane| {
            let timed =
                block.rows.iter().zip(&labels).filter(move |&(&row, _)| {
                    !matches!(view.meaning(row, lane), Meaning::Blank | Meaning::Mark)
                });
            timed.filter_map(|(_, &label)| label)
        });
        let spots = stations.spots(&view.sheet.cells, calls);
        for &row in label_rows.iter().flatten() {
            if spots.contains_key(&view.id(row, block.stations)) {
                ledger.mark(view.cell(row, block.stations), Use::Station);
            }
        }
        let falls = |&&lane: &&usize| {
            let mut steps =
                steps(block.rows.iter().filter_map(move |&row| view.meaning(row, lane).time()), dial);
            steps.clone().any(|step| step < Duration::ZERO) && steps.all(|step| step <= Duration::ZERO)
        };
        let has_some_read_upwards = block.lanes.iter().filter(falls).count() * 4 > block.lanes.len().max(4);
        Self { view, rows: &block.rows, labels, spots, dial, has_some_read_upwards }
    }

    /// One, unless it turns back.
    pub fn trains(&self, lanes: &[usize], header: &LaneHeader<'_>, ledger: &mut Ledger<'_>) -> Vec<Train> {
        let (mut stamps, mut words, mut has_depot) = (Vec::new(), Vec::new(), false);
        for (&row, label) in self.rows.iter().zip(&self.labels) {
            for &lane in lanes {
                let (cell, meaning) = (self.view.cell(row, lane), self.view.meaning(row, lane));
                let is_meant_for_a_time = match meaning {
                    Meaning::Blank | Meaning::Mark => continue,
                    Meaning::Words => self.view.text(row, lane).starts_with(|c: char| c.is_ascii_digit()),
                    _ => true,
                };
                match label.map(|label| self.spots.get(&label)) {
                    _ if !is_meant_for_a_time => words.push((stamps.len(), cell)),
                    Some(Some(&spot)) => stamps.push(Stamp { spot, cell, meaning }),
                    Some(None) => {
                        ledger.mark(cell, Use::SetAside);
                        has_depot = true;
                    }
                    None => {}
                }
            }
        }
        if header.runs_empty || has_depot && visits(&stamps).count() < 2 {
            for stamp in stamps {
                ledger.mark(stamp.cell, Use::SetAside);
            }
            ledger.empty_trains += 1;
            return Vec::new();
        }
        for (stamps_above, cell) in words {
            let text = self.view.sheet.cells.text(cell).to_string();
            match (1..stamps.len()).contains(&stamps_above) {
                true => ledger.fault(cell, SheetProblem::TakenToPass { text }),
                false => ledger.note(cell),
            }
        }
        if self.is_read_upwards(&stamps) {
            stamps = Vec::from_iter(visits(&stamps))
                .into_iter()
                .rev()
                .flat_map(|visit| self.in_order(visit))
                .collect();
        }
        let legs = legs(&stamps);
        // The legs of one lane are one vehicle's.
        let own_vehicle =
            || (legs.len() > 1).then(|| format!("{} {}", self.view.sheet.label(), stamps[0].cell));
        let (number, vehicle) =
            (header.number.map(String::from), header.vehicle.map(String::from).or_else(own_vehicle));
        let trains = legs.into_iter().filter_map(|leg| train_of(leg, self.dial, ledger));
        trains.map(|train| Train { number: number.clone(), vehicle: vehicle.clone(), ..train }).collect()
    }

    fn is_read_upwards(&self, stamps: &[Stamp]) -> bool {
        let times = Vec::from_iter(visits(stamps).filter_map(|visit| visit[0].meaning.time()));
        let steps = steps(times.iter().copied(), self.dial);
        let [back, onward] = [Duration::lt, Duration::gt]
            .map(|is| steps.clone().filter(|step| is(step, &Duration::ZERO)).count());
        // A short train with one step back has a slip in it, unless others beside it run that way too.
        back > onward && (back > 1 || self.has_some_read_upwards)
    }

    /// The times of one call, the arrival first.
    fn in_order(&self, visit: &[Stamp]) -> Vec<Stamp> {
        let is_turned = steps(visit.iter().filter_map(|stamp| stamp.meaning.time()), self.dial)
            .any(|step| step < Duration::ZERO);
        if is_turned { visit.iter().rev().copied().collect() } else { visit.to_vec() }
    }
}
