//! The all-pairs sweep, compiled for one problem into a straight list of set unions.
//!
//! Each union belongs to a fixed train or to one candidate run. Scoring a plan switches its runs
//! on and plays the list, with no sorting, searching or branching on times. With several values of
//! a variable switched on at once, the score is a bound on every plan among them.

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::choices::Choices;
use super::graph::{Graph, Kind, NodeId};
use super::spares::Source;
use super::undecided::Block;
use super::variable::{Ranges, Value, Values};
use crate::access::StationSet;
use crate::model::IdVec;
use crate::solve::range::ValueRange;

type Register = u32;
/// Always holds the empty set.
const NOTHING: Register = 0;

#[derive(Clone, Copy)]
struct Union {
    into: Register,
    of: [Register; 3],
}

/// Journeys of equal worth whose destinations share one word of a register.
struct Tally {
    register: Register,
    word: u8,
    members: u64,
    worth: i64,
}

pub struct Tape {
    unions: Vec<Union>,
    /// One bit for each union, set for those of fixed trains.
    always: Vec<u64>,
    /// For each value of each variable, the bits of its unions as (word, mask).
    switches: Vec<Vec<(u32, u64)>>,
    registers: Vec<StationSet>,
    tallies: Vec<Tally>,
    /// The score of the journeys that no plan affects.
    pub settled: i64,
}

impl Tape {
    pub fn new(choices: &Choices) -> Self {
        let switches = vec![Vec::new(); choices.value_count()];
        Self {
            unions: Vec::new(),
            always: Vec::new(),
            switches,
            registers: vec![StationSet::EMPTY],
            tallies: Vec::new(),
            settled: 0,
        }
    }

    fn register(&mut self, holding: StationSet) -> Register {
        self.registers.push(holding);
        (self.registers.len() - 1) as Register
    }

    fn emit(&mut self, switch: Option<usize>, into: Register, of: [Register; 3]) {
        let (word, bit) = (self.unions.len() / 64, 1 << (self.unions.len() % 64));
        self.unions.push(Union { into, of });
        self.always.resize(word + 1, 0);
        match switch.map(|slot| &mut self.switches[slot]) {
            None => self.always[word] |= bit,
            Some(bits) => match bits.last_mut() {
                Some(last) if last.0 as usize == word => last.1 |= bit,
                _ => bits.push((word as u32, bit)),
            },
        }
    }

    /// A queue's places share one register that grows as time runs backwards, so whoever joins at a
    /// place copies it straight after that place's own union.
    pub fn add_block(&mut self, graph: &Graph, block: &Block, penalty: i64) {
        let nodes = &graph.nodes;
        let switch = |node: NodeId| nodes[node].run().map(|run| graph.runs[run]);
        let mut joiners = IdVec::<NodeId, Vec<NodeId>>::filled(nodes.len(), Vec::new());
        let mut followers = IdVec::<NodeId, Vec<NodeId>>::filled(nodes.len(), Vec::new());
        for (id, node) in nodes.entries().filter(|&(id, _)| !block.open(id).is_empty()) {
            for &place in node.joins.iter().filter(|&&place| block.uses(id, place)) {
                joiners[place].push(id);
            }
            if let Kind::Wait { later: Some(later), .. } = node.kind
                && block.uses(id, later)
            {
                followers[later].push(id);
            }
        }
        // What a node reaches beyond its sure destinations.
        let mut held = IdVec::<NodeId, Register>::filled(nodes.len(), NOTHING);
        let mut constants = FxHashMap::from_iter([(StationSet::EMPTY, NOTHING)]);
        for (id, node) in nodes.entries().filter(|&(id, _)| !block.open(id).is_empty()) {
            match node.kind {
                Kind::Ride { next: Some(next), .. } if held[id] == NOTHING => held[id] = held[next],
                Kind::Ride { next: Some(next), .. } if held[next] != NOTHING => {
                    self.emit(switch(id), held[id], [held[id], held[next], NOTHING])
                }
                Kind::Wait { board: Some(ride), .. } if block.uses(id, ride) => {
                    if held[id] == NOTHING {
                        held[id] = self.register(StationSet::EMPTY);
                        self.emit(None, held[id], [NOTHING; 3]);
                    }
                    let sure =
                        *constants.entry(block.sure[ride]).or_insert_with_key(|&set| self.register(set));
                    self.emit(switch(ride), held[id], [held[id], held[ride], sure]);
                }
                _ => {}
            }
            let copies = match followers[id][..] {
                [only] => {
                    held[only] = held[id];
                    &[]
                }
                _ => &followers[id][..],
            };
            let source = held[id];
            for &joiner in joiners[id].iter().chain(copies).filter(|_| source != NOTHING) {
                let so_far = held[joiner];
                if so_far == NOTHING {
                    held[joiner] = self.register(StationSet::EMPTY);
                }
                self.emit(switch(joiner), held[joiner], [so_far, source, NOTHING]);
            }
        }
        self.add_tallies(block, &held, penalty);
    }

    fn add_tallies(&mut self, block: &Block, held: &IdVec<NodeId, Register>, penalty: i64) {
        let mut open = FxHashMap::<(Register, u8, i64), usize>::default();
        for row in &block.rows {
            let (register, word, worth) = (held[row.start], (row.member / 64) as u8, row.worth.with(penalty));
            let bit = 1 << (row.member % 64);
            match open.get(&(register, word, worth)).map(|&at| &mut self.tallies[at]) {
                Some(tally) if tally.members & bit == 0 => tally.members |= bit,
                _ => {
                    open.insert((register, word, worth), self.tallies.len());
                    self.tallies.push(Tally { register, word, members: bit, worth });
                }
            }
        }
    }
}

impl Tape {
    /// Reuses each register once it is dead, so that the
    /// working set fits the processor's cache. This is safe though unions are switched, because a
    /// run's register is written and read only under that run's own switch.
    pub fn reuse_registers(&mut self) {
        let mut is_written = vec![false; self.registers.len()];
        for union in &self.unions {
            is_written[union.into as usize] = true;
        }
        let mut new = vec![None; self.registers.len()];
        let mut registers = vec![StationSet::EMPTY];
        new[NOTHING as usize] = Some(NOTHING);
        let mut free = Vec::new();
        // Walking backwards, a register comes alive at its last use and is free before its first.
        let mut allocate = |old: Register, new: &mut [Option<Register>], free: &mut Vec<Register>| {
            *new[old as usize].get_or_insert_with(|| {
                free.pop_if(|_| is_written[old as usize]).unwrap_or_else(|| {
                    registers.push(self.registers[old as usize]);
                    registers.len() as Register - 1
                })
            })
        };
        for tally in &mut self.tallies {
            tally.register = allocate(tally.register, &mut new, &mut free);
        }
        for union in self.unions.iter_mut().rev() {
            let Union { into, of } = *union;
            union.into = allocate(into, &mut new, &mut free);
            if of[0] != into {
                free.push(union.into);
            }
            union.of = of.map(|source| allocate(source, &mut new, &mut free));
        }
        self.registers = registers;
    }
}

/// Plays a tape. Each thread has its own.
pub struct Scorer<'a> {
    tape: &'a Tape,
    choices: &'a Choices,
    registers: Vec<StationSet>,
    switched_on: Vec<u64>,
    /// What is switched on of each variable, follower and spare, in that order.
    ranges: Vec<Option<ValueRange<Value>>>,
    /// What each value of each variable takes off the score, if anything.
    tolls: &'a [f64],
    /// How many times the tape has been played.
    pub plays: u64,
}

impl<'a> Scorer<'a> {
    pub fn new(tape: &'a Tape, choices: &'a Choices) -> Self {
        let ranges =
            vec![None; choices.variables.len() + choices.followers.len() + choices.spares.trains.len()];
        Self {
            tape,
            choices,
            registers: tape.registers.clone(),
            switched_on: tape.always.clone(),
            ranges,
            tolls: &[],
            plays: 0,
        }
    }

    /// Its scores then only steer a search.
    pub fn with_tolls(self, tolls: &'a [f64]) -> Self {
        Self { tolls, ..self }
    }

    /// Exact for a legal plan.
    pub fn score(&mut self, values: &Values) -> i64 {
        let choices = self.choices;
        let led = choices.followers.iter().map(|follower| follower.value(values));
        let spares =
            (0..choices.spares.trains.len()).map(|spare| choices.option_at(Source::Spare(spare), values));
        let all = values.iter().copied().chain(led).map(Some).chain(spares);
        self.switch(all.map(|value| value.map(|value| ValueRange { low: value, high: value })));
        let tolls = values
            .entries()
            .map_while(|(variable, &value)| self.tolls.get(self.choices.slot(variable, value)));
        let toll = tolls.sum::<f64>().round() as i64;
        self.play() - toll
    }

    /// No legal plan within the ranges scores more.
    pub fn bound(&mut self, ranges: &Ranges) -> i64 {
        let choices = self.choices;
        let led = choices.followers.iter().map(|follower| follower.range(ranges));
        let spares = (0..choices.spares.trains.len())
            .map(|spare| choices.options_within(Source::Spare(spare), ranges));
        self.switch(ranges.iter().copied().chain(led).map(Some).chain(spares));
        self.play()
    }

    #[inline]
    fn switch(&mut self, ranges: impl Iterator<Item = Option<ValueRange<Value>>>) {
        let Choices { variables, followers, spares, .. } = self.choices;
        let first_slots = variables
            .iter()
            .map(|own| own.offset)
            .chain(followers.iter().map(|own| own.slot(0)))
            .chain(spares.trains.iter().map(|own| own.options.first_slot));
        for ((range, on), first_slot) in ranges.zip(&mut self.ranges).zip(first_slots) {
            let old = std::mem::replace(on, range);
            if old != range {
                for value in old.into_iter().chain(range).flat_map(|ValueRange { low, high }| low..=high) {
                    for &(word, bits) in &self.tape.switches[first_slot + usize::from(value)] {
                        self.switched_on[word as usize] ^= bits;
                    }
                }
            }
        }
    }

    fn play(&mut self) -> i64 {
        self.plays += 1;
        self.tape.settled
            + play(&self.tape.unions, &self.switched_on, &self.tape.tallies, &mut self.registers)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx2+bmi1+popcnt", "x86_64+avx2+bmi1+popcnt"))]
fn play(unions: &[Union], switched_on: &[u64], tallies: &[Tally], registers: &mut [StationSet]) -> i64 {
    for (unions, &word) in unions.chunks(64).zip(switched_on) {
        let mut word = word;
        while word != 0 {
            let Union { into, of: [a, b, c] } = unions[word.trailing_zeros() as usize];
            registers[into as usize] = registers[a as usize] | registers[b as usize] | registers[c as usize];
            word &= word - 1;
        }
    }
    let mut score = 0;
    for tally in tallies {
        let served = registers[tally.register as usize].0[usize::from(tally.word % 8)] & tally.members;
        score += i64::from(served.count_ones()) * tally.worth;
    }
    score
}
