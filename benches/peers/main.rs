//! Our routing beside vulture's, in one run, on feeds from `../shared`.
//!
//! It answers one pair at a time, so its all-pairs figure is a sample's mean times the pairs.
//! Each router applies its own rules for changing, so the answers are close rather than equal.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration as WallTime, Instant};

use lasttrain::internals::{OpenOptions, Plan, Services, Source, Sweep, Time, open_project};
use vulture::gtfs::GtfsTimetable;
use vulture::{RaptorCache, SecondOfDay, Timetable};

const QUERIES: usize = 1000;

/// Prints the median time of a query and how many found a journey. Returns the median and the mean.
fn time(what: &str, mut finds: impl FnMut(usize) -> bool) -> (WallTime, WallTime) {
    let mut found = 0;
    let mut once = |query: usize| {
        let started = Instant::now();
        found += usize::from(black_box(finds(query)));
        started.elapsed()
    };
    let mut times: Vec<WallTime> = (0..QUERIES).map(&mut once).collect();
    times.sort_unstable();
    let (median, mean) = (times[QUERIES / 2], times.iter().sum::<WallTime>() / QUERIES as u32);
    println!("  {what:52} {median:>9.2?}  (mean {mean:.2?}; {found} of {QUERIES} found)");
    (median, mean)
}

fn compare(feed: &str, date: &str) -> Result<(), Box<dyn Error>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/feeds").join(feed);
    let options =
        OpenOptions { date: Some(date.parse()?), link_radius_metres: Some(0.0), ..OpenOptions::default() };
    let network = open_project(&Source::Path(path.clone()), &options)?.network;
    let (stations, mut random) = (Vec::from_iter(network.stations.ids()), fastrand::Rng::with_seed(0));
    let mut query = |_| {
        let from = random.usize(..stations.len());
        let to = (from + random.usize(1..stations.len())) % stations.len();
        ([stations[from], stations[to]], random.u32(7 * 60..21 * 60))
    };
    let queries: Vec<_> = (0..QUERIES).map(&mut query).collect();
    let ids = |query: usize| queries[query].0.map(|station| network.stations[station].id.as_str());
    println!("{feed}, {} stations", stations.len());

    let services = Services::new(Arc::clone(&network), Plan::default());
    let (ours, _) = time("One pair: lasttrain", |query| {
        let ([from, to], minute) = queries[query];
        services.earliest(from, to, Time::at(0, minute as i32)).is_some()
    });
    let sweep = Sweep::new(Arc::clone(&network));
    let (_, our_sweep) = time("All latest departures: lasttrain", |_| {
        black_box(sweep.latest(&Plan::default())).pairs_reachable() > 0
    });

    let timetable = GtfsTimetable::new(&gtfs_structures::Gtfs::from_path(&path)?, date.parse()?)?;
    let mut cache = RaptorCache::for_timetable(&timetable);
    let platforms = |id: &str| match timetable.station_stops(id) {
        [] => Vec::from_iter(timetable.stop_idx(id).map(|stop| (stop, vulture::Duration::ZERO))),
        stops => stops.to_vec(),
    };
    let ends: Vec<_> = (0..QUERIES).map(|query| ids(query).map(platforms)).collect();
    let mut vulture_finds = |query: usize, minute: u32| {
        let asked = timetable.query().from(&ends[query][0][..]).to(&ends[query][1][..]).max_transfers(10);
        !asked.depart_at(SecondOfDay(minute * 60)).run_with_cache(&mut cache).is_empty()
    };
    let (vulture_pair, vulture_mean) =
        time("One pair: vulture", |query| vulture_finds(query, queries[query].1));
    // It has no backward search, so the last minute with a journey is found by halving.
    let minutes = Vec::from_iter(21 * 60..25 * 60);
    let (_, vulture_latest) = time("One latest departure: vulture, by bisection", |query| {
        minutes.partition_point(|&minute| vulture_finds(query, minute)) > 0
    });
    let pairs = (stations.len() * (stations.len() - 1)) as u32;
    let (one, all) = (vulture_pair.div_duration_f64(ours), vulture_latest * pairs);
    let ratio = all.div_duration_f64(our_sweep);
    println!("  {one:.1} times as fast for one pair, and {ratio:.0} times for all {pairs} ({all:.1?})");
    let floor = (vulture_mean * pairs).div_duration_f64(our_sweep);
    println!("  If vulture needed only one query for each pair: {floor:.0} times");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    compare("delhi.zip", "2024-03-13")?;
    compare("beijing.zip", "2026-09-16")
}
