//! Opens a network, optimises its last trains until done or until Ctrl-C, and exports the result.
//!
//! `cargo run --example optimize -- NETWORK OUT [DEMAND]`, where NETWORK may be `sample:shenzhen-2013`.

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use lasttrain::planner::{OptimizeProgress, OptimizeRequest, Planner};

static CANCEL: AtomicBool = AtomicBool::new(false);

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match &arguments[..] {
        [network, out] => optimize(network, out, None),
        [network, out, demand] => optimize(network, out, Some(demand)),
        _ => Err("give NETWORK OUT [DEMAND], such as sample:shenzhen-2013 planned.zip".into()),
    };
    if let Err(error) = result {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn optimize(network: &str, out: &str, demand: Option<&str>) -> Result<(), Box<dyn std::error::Error>> {
    let mut planner = Planner::open(network)?;
    if let Some(demand) = demand {
        planner.load_demand(demand)?;
    }
    for warning in planner.warnings() {
        eprintln!("warning: {warning}");
    }

    ctrlc::set_handler(|| CANCEL.store(true, Ordering::Relaxed))?;
    let mut request = OptimizeRequest::default();
    request.time_limit = Some(Duration::from_secs(5));
    let shown_at = AtomicU64::new(u64::MAX);
    let once_a_second = |now: OptimizeProgress| {
        let second = now.elapsed.as_secs();
        if shown_at.swap(second, Ordering::Relaxed) != second {
            eprintln!("{second} s: {} get home, and no plan gets more than {}", now.served, now.bound);
        }
    };
    let found = planner.optimize(&request, once_a_second, &CANCEL)?;
    println!(
        "{} of {} get home, up from {}, for {} extra minutes on {} trips.",
        found.after.served, found.after.total, found.before, found.extra_minutes, found.trips_changed
    );

    for remark in planner.export(out)? {
        eprintln!("{remark}");
    }
    println!("Written to {out}");
    Ok(())
}
