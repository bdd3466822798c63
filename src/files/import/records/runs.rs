//! From the rows of a list to trains: puts them in order, and cuts them where a vehicle leaves service.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::import::sheet::{
    Dial, LONGEST_STEP, Ledger, Meaning, Spots, Stamp, Train, Use, legs, train_of, visits,
};
use crate::files::table::{CellRef, DayKind, TextId};
use crate::model::small_hours::DAY;
use crate::model::{Duration, StationId, Time};

/// A call that is listed apart from its train lies no further than this from the rest.
const NEAR: Duration = Duration::minutes(15);

/// One row.
pub struct Record {
    pub label: TextId,
    /// Its arrival and its departure, of which it has at least one.
    pub times: [Option<(CellRef, Meaning)>; 2],
    pub sequence: Option<f64>,
    /// A remark says that it takes no passengers.
    pub is_empty: bool,
}

/// The rows under one number.
pub struct Piece {
    pub vehicle: Option<(TextId, Option<DayKind>)>,
    pub records: Vec<Record>,
}

/// Calls in one direction with no break.
struct Leg {
    piece: usize,
    stamps: Vec<Stamp>,
    /// Its piece also has rows where nobody boards.
    is_of_a_depot_move: bool,
}

impl Record {
    fn time(&self) -> Option<Time> {
        self.times.iter().flatten().find_map(|own| own.1.time())
    }
}

impl Piece {
    fn steps(&self) -> impl Iterator<Item = Duration> + Clone {
        let times = self.records.iter().filter_map(Record::time);
        times.clone().zip(times.skip(1)).map(|(from, to)| from.round_the_clock_to(to))
    }

    fn is_in_order(&self) -> bool {
        self.steps().all(|step| step >= Duration::ZERO)
    }

    /// The places of its rows by time, from the end of its longest pause round the clock.
    fn by_time(&self) -> Vec<usize> {
        let on_the_clock =
            |at: usize| self.records[at].time().map_or(0, |time| time.seconds() % DAY.seconds());
        let mut order = Vec::from_iter(0..self.records.len());
        order.sort_by_key(|&at| on_the_clock(at));
        let pause_before = |&at: &usize| {
            let pause = on_the_clock(order[at]) - on_the_clock(order[(at + order.len() - 1) % order.len()]);
            pause + if at == 0 { DAY.seconds() } else { 0 }
        };
        let first = (0..order.len()).max_by_key(pause_before).unwrap_or(0);
        order.rotate_left(first);
        order
    }

    fn reorder(&mut self, order: &[usize]) {
        let mut records = Vec::from_iter(self.records.drain(..).map(Some));
        self.records.extend(order.iter().filter_map(|&at| records[at].take()));
    }
}

/// Sorting by time would hide a slip of the pen, so rows keep their order unless the sorted ones run as others do.
fn put_in_order(pieces: &mut [Piece]) {
    let has_sequence = |piece: &Piece| piece.records.iter().all(|record| record.sequence.is_some());
    for piece in pieces.iter_mut().filter(|piece| has_sequence(piece) && !piece.is_in_order()) {
        let numbers =
            FxHashSet::from_iter(piece.records.iter().map(|record| record.sequence.map(f64::to_bits)));
        if numbers.len() * 2 >= piece.records.len() {
            piece
                .records
                .sort_by(|a, b| a.sequence.partial_cmp(&b.sequence).unwrap_or(std::cmp::Ordering::Equal));
        }
    }
    let ordered = pieces.iter().filter(|piece| piece.is_in_order());
    let known: FxHashSet<_> = ordered
        .clone()
        .flat_map(|piece| piece.records.windows(2))
        .map(|hop| [hop[0].label, hop[1].label])
        .collect();
    let others = pieces.len() - ordered.count();
    let is_by_something_else = others >= 3 && others * 4 >= pieces.len();
    for piece in pieces.iter_mut().filter(|piece| !piece.is_in_order()) {
        if has_sequence(piece) && !is_by_something_else {
            continue;
        }
        if piece.steps().all(|step| step <= Duration::ZERO) && piece.steps().count() > 1 {
            piece.records.reverse();
            continue;
        }
        let order = piece.by_time();
        let known_among = |order: &[usize]| {
            let hops = order.windows(2).map(|hop| [hop[0], hop[1]].map(|at| piece.records[at].label));
            hops.filter(|hop| known.contains(hop)).count()
        };
        if is_by_something_else || known_among(&order) > known_among(&Vec::from_iter(0..order.len())) {
            piece.reorder(&order);
        }
    }
}

fn legs_of(at: usize, piece: &Piece, spots: &Spots, ledger: &mut Ledger<'_>) -> Vec<Leg> {
    let spot_of = |record: &Record| spots.get(&record.label).copied().filter(|_| !record.is_empty);
    let is_of_a_depot_move = piece.records.iter().any(|record| spot_of(record).is_none());
    let is_in_order = piece.is_in_order();
    let (mut runs, mut run, mut has_left) = (Vec::new(), Vec::<Stamp>::new(), false);
    for record in &piece.records {
        let Some(spot) = spot_of(record) else {
            for &(cell, _) in record.times.iter().flatten() {
                ledger.mark(cell, Use::SetAside);
            }
            has_left = true;
            continue;
        };
        let is_new = run.last().is_some_and(|last| {
            let turns_back = last.spot.station == spot.station && (has_left || last.spot != spot);
            let pause = last.meaning.time().zip(record.time()).map(|(from, to)| from.round_the_clock_to(to));
            turns_back || is_in_order && pause > Some(if has_left { NEAR } else { LONGEST_STEP })
        });
        if is_new {
            runs.push(std::mem::take(&mut run));
        }
        has_left = false;
        run.extend(record.times.iter().flatten().map(|&(cell, meaning)| Stamp { spot, cell, meaning }));
    }
    runs.push(run);
    let legs = runs.iter().filter(|run| !run.is_empty()).flat_map(|run| legs(run));
    legs.map(|stamps| Leg { piece: at, stamps: stamps.to_vec(), is_of_a_depot_move }).collect()
}

impl Leg {
    fn stations(&self) -> Vec<StationId> {
        visits(&self.stamps).map(|visit| visit[0].spot.station).collect()
    }

    /// Whether the two are one train, of which one has a single call.
    fn leads_into(&self, next: &Self) -> bool {
        let (own, others) = (self.stations(), next.stations());
        let times = self
            .stamps
            .last()
            .and_then(|last| last.meaning.time())
            .zip(next.stamps.first().and_then(|first| first.meaning.time()));
        self.piece != next.piece
            && own.len().min(others.len()) == 1
            && own.iter().all(|station| !others.contains(station))
            && times.is_some_and(|(from, to)| (Duration::ZERO..=NEAR).contains(&from.round_the_clock_to(to)))
    }
}

/// A working timetable lists the first call of a train with the move from the depot that ends there.
fn join_single_calls(pieces: &[Piece], legs: &mut [Leg]) {
    let mut of_vehicles = FxHashMap::<_, Vec<usize>>::default();
    for (at, leg) in legs.iter().enumerate() {
        if let Some(vehicle) = pieces[leg.piece].vehicle {
            of_vehicles.entry(vehicle).or_default().push(at);
        }
    }
    for run in of_vehicles.values_mut() {
        run.sort_by_key(|&at| legs[at].stamps[0].meaning.time().map(Time::at_night));
        for pair in run.windows(2) {
            let Ok([leg, next]) = legs.get_disjoint_mut([pair[0], pair[1]]) else { continue };
            if leg.leads_into(next) {
                if next.stations().len() == 1 {
                    next.piece = leg.piece;
                }
                next.stamps.splice(0..0, leg.stamps.drain(..));
            }
        }
    }
}

/// Each with the place of its piece.
pub fn trains(pieces: &mut [Piece], spots: &Spots, ledger: &mut Ledger<'_>) -> Vec<(usize, Train)> {
    put_in_order(pieces);
    let mut legs = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        let own = legs_of(at, piece, spots, ledger);
        ledger.empty_trains += usize::from(own.is_empty() && !piece.records.is_empty());
        legs.extend(own);
    }
    join_single_calls(pieces, &mut legs);
    let mut trains = Vec::new();
    for leg in legs.iter().filter(|leg| !leg.stamps.is_empty()) {
        if leg.is_of_a_depot_move && visits(&leg.stamps).count() == 1 {
            for stamp in &leg.stamps {
                ledger.mark(stamp.cell, Use::SetAside);
            }
            ledger.empty_trains += 1;
            continue;
        }
        trains.extend(train_of(&leg.stamps, Dial::Day, ledger).map(|train| (leg.piece, train)));
    }
    trains
}
