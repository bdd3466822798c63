//! The journey methods on Beijing, between random stations through the day.

use std::sync::Arc;

use lasttrain::internals::*;

use super::{Result, open, time};

const QUERIES: usize = 200;

pub fn journeys() -> Result {
    let (network, mut random) = (open(None)?.network, fastrand::Rng::with_seed(0));
    time("Index a plan for journeys", 11, |_| Services::new(Arc::clone(&network), Plan::default()));
    let (services, stations) =
        (Services::new(Arc::clone(&network), Plan::default()), Vec::from_iter(network.stations.ids()));
    let mut query = |_| {
        let from = random.usize(..stations.len());
        let (origin, destination) =
            (stations[from], stations[(from + random.usize(1..stations.len())) % stations.len()]);
        let at = Time::at(7, random.i32(0..14 * 60));
        RangeQuery { origin, destination, at, until: at + Duration::hours(1) }
    };
    let queries: Vec<_> = (0..QUERIES).map(&mut query).collect();
    time("Earliest arrival", QUERIES, |run| {
        services.earliest(queries[run].origin, queries[run].destination, queries[run].at)
    });
    let mut short = 0;
    time("K = 100 in an hour's window, filtered", QUERIES, |run| {
        short += usize::from(!services.distinct(queries[run], 100).1)
    });
    println!("    {short} of {QUERIES} reached the search's limit");
    let [dependent, expanded] = [
        ("time-dependent", Ranking::time_dependent(&services)),
        ("time-expanded", Ranking::time_expanded(&services)),
    ]
    .map(|(name, mut model)| {
        time(&format!("K = 100, unfiltered, {name}"), QUERIES, |run| model.earliest(queries[run], 100))
    });
    println!("    {:.1} times faster", expanded.div_duration_f64(dependent));
    for (what, kind, count, leave_within) in [
        ("The best path", QueryKind::Best, 1, 0),
        ("The best path, leaving home within an hour", QueryKind::Best, 1, 60),
        ("The five best paths", QueryKind::Best, 5, 0),
        ("The last way home", QueryKind::LastWays, 1, 0),
    ] {
        let mut costs = Costs::default();
        costs.leave_within = Duration::minutes(leave_within);
        time(what, QUERIES, |run| {
            let RangeQuery { origin, destination, at, .. } = queries[run];
            let ends = [origin, destination].map(|station| End::station(&network, station));
            services.answer(&Query {
                kind,
                ends,
                at,
                until: None,
                arrive_by: None,
                count,
                costs: costs.clone(),
                is_patience_stated: false,
            })
        });
    }
    Ok(())
}
