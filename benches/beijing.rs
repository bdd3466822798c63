//! The figures of `docs/performance.md`, measured on the Beijing feed and cases in `../shared`.
//!
//! `cargo bench --features internals` runs them all; add `-- access`, `-- studio` or `-- solve`
//! for one part.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::{Duration as WallTime, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};
use lasttrain::internals::*;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn shared(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path)
}

fn source() -> Source {
    Source::Path(shared("feeds/beijing.zip"))
}

fn open(case: Option<&str>) -> Result<Project> {
    let table = |name: &str| case.map(|case| shared(&format!("cases/{case}/{name}.csv")));
    let (demand, rules) = (table("demand"), table("rules"));
    let options = OpenOptions {
        date: Some("2026-09-16".parse()?),
        link_radius_metres: Some(0.0),
        demand,
        rules,
        ..OpenOptions::default()
    };
    Ok(Project::open(&source(), &options)?)
}

/// Prints the median and the 95th percentile of so many runs.
fn time<T>(what: &str, runs: usize, mut work: impl FnMut(usize) -> T) {
    let mut once = |run: usize| {
        let started = Instant::now();
        black_box(work(run));
        started.elapsed()
    };
    let mut times: Vec<WallTime> = (0..runs).map(&mut once).collect();
    times.sort_unstable();
    println!("{what:66} {:>9.2?}  (p95 {:.2?})", times[runs / 2], times[runs * 95 / 100]);
}

/// Plans that shift every group at random within its window.
fn random_plans(rules: &Rules) -> Vec<Plan> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut plan = |_| {
        let mut plan = Plan::default();
        for group in rules.groups.iter() {
            let shift = group.window.step * random.i32(0..=group.window.latest.steps_of(group.window.step));
            group.trips.iter().for_each(|&trip| plan.set_shift(trip, shift));
        }
        plan
    };
    (0..50).map(&mut plan).collect()
}

/// Needs GNU time; without it the figure is left out.
fn peak_memory(what: &str, arguments: &str) {
    let mut command = Command::new("/usr/bin/time");
    command
        .current_dir(shared(""))
        .args(["-f", "%M", env!("CARGO_BIN_EXE_lasttrain")])
        .args(arguments.split(' '));
    let output = command.args(["feeds/beijing.zip", "--date", "2026-09-16", "--link-radius", "0"]).output();
    let output = output.ok().filter(|output| output.status.success());
    match output
        .and_then(|output| String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<f64>().ok())
    {
        Some(kibibytes) => println!("{what:66} {:>6.0} MB", kibibytes * 1.024e-3),
        None => println!("{what:66} not measured: it needs /usr/bin/time"),
    }
}

fn access() -> Result {
    let project = open(Some("beijing-56"))?;
    let (network, plans) = (&project.network, random_plans(&project.rules));
    time("Open the feed, ready for the studio's first frame", 11, |_| {
        open(None).map(|p| Studio::new(p, source(), OpenOptions::default(), 0))
    });
    let (sweep, published) = (Sweep::new(Arc::clone(network)), Plan::default());
    time(&format!("All {} pairs by the sweep", sweep.latest(&published).pairs_reachable()), 300, |_| {
        sweep.latest(&published)
    });
    time("The same with every last train moved", 300, |run| sweep.latest(&plans[run % plans.len()]));
    let search = LabelSetting::new(network, &published);
    let towards = |to| {
        let labels = search.towards(to);
        network.stations.ids().filter_map(|from| labels.departure(from)).count()
    };
    time("All pairs by label setting, once for each destination", 11, |_| {
        network.stations.ids().map(towards).sum::<usize>()
    });
    peak_memory("Peak memory of `access`", "access");
    Ok(())
}

/// The whole frame on the CPU: input, every figure, layout and tessellation.
fn studio() -> Result {
    for (what, case, keys) in [
        ("map, beijing-56", Some("beijing-56"), &[][..]),
        ("map, every pair", None, &[]),
        ("map, beijing-56, solver running", Some("beijing-56"), &[Key::R, Key::Num1]),
        ("diagram, beijing-56", Some("beijing-56"), &[Key::Num2]),
        ("closing curve, beijing-56", Some("beijing-56"), &[Key::Num3]),
    ] {
        let mut project = open(case)?;
        project.plan = random_plans(&project.rules).swap_remove(0);
        let (ctx, mut studio) =
            (egui::Context::default(), Studio::new(project, source(), OpenOptions::default(), 0));
        let mut frame = |events: Vec<Event>| {
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
                events,
                ..RawInput::default()
            };
            let mut output = ctx.run_ui(input, |ui| studio.show(ui));
            output.textures_delta.clear();
            black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
            output.platform_output.accesskit_update
        };
        ctx.enable_accesskit();
        let nodes = (0..4).filter_map(|_| frame(Vec::new())).last().ok_or("no accessibility tree")?.nodes;
        ctx.disable_accesskit();
        let bars =
            nodes.iter().filter(|(_, node)| node.label().is_some_and(|label| label.starts_with("Drag ")));
        let bar = bars
            .filter_map(|(_, node)| node.bounds())
            .min_by(|a, b| a.y0.total_cmp(&b.y0))
            .ok_or("no train to drag")?;
        let grip = Pos2::new(bar.x0 as f32 + 20.0, bar.y0 as f32 + 10.0);
        let command = |key| Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::COMMAND,
        };
        for &key in keys {
            frame(vec![command(key)]);
        }
        frame(vec![Event::PointerMoved(grip)]);
        frame(vec![Event::PointerButton {
            pos: grip,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Modifiers::NONE,
        }]);
        // Each move is more than a step long, so every frame has a new plan to assess.
        let mut drag =
            |run: usize| frame(vec![Event::PointerMoved(grip + vec2(12.0 * (1 + run % 5) as f32, 0.0))]);
        time(&format!("A frame of a drag at 1920×1080 ({what})"), 300, &mut drag);
        if ctx.dragged_id().is_none() {
            return Err("the train was not being dragged".into());
        }
    }
    Ok(())
}

/// Prints when the run first reached `target` and a gap of 5%, and how it ended.
fn solve_case(case: &str, flags: &str, target: f64, seconds: u64) -> Result {
    let mut project = open(Some(case))?;
    project.rules.budget = flags.contains("--budget 120").then_some(Duration::minutes(120));
    project.rules.max_hold = Duration::minutes(if flags.contains("--max-hold 180") { 3 } else { 0 });
    let objective = if flags.contains("journeys") { Objective::Journeys } else { Objective::Passengers };
    let method = if flags.contains("lagrangian") { Method::Lagrangian } else { Method::Best };
    let sweep = &Sweep::new(Arc::clone(&project.network));
    let question =
        Question { sweep, demand: &project.demand, rules: &project.rules, start: &project.plan, objective };
    let reports = Mutex::new(Vec::new());
    let report = |progress: Progress| drop(reports.lock().map(|mut reports| reports.push(progress)));
    let settings = Settings { method, time_limit: Some(WallTime::from_secs(seconds)), ..Settings::default() };
    let outcome = optimize(question, settings, Watch { report: &report, cancel: &AtomicBool::new(false) })?;
    let reports = reports.into_inner()?;
    let first = |reached: &dyn Fn(&Progress) -> bool| {
        reports
            .iter()
            .find(|&now| reached(now))
            .map_or("never".to_string(), |now| format!("{:.2?}", now.elapsed))
    };
    println!(
        "{case} {flags}\n    {target} reached: {}; gap 5%: {}",
        first(&|now| now.served.as_f64() >= target),
        first(&|now| now.gap() <= 0.05)
    );
    for now in reports
        .iter()
        .rfind(|now| now.elapsed.as_secs() < 10)
        .filter(|_| outcome.after.elapsed.as_secs() > 10)
        .into_iter()
        .chain([&outcome.after])
    {
        println!("    after {:.2?}: {}, {}", now.elapsed, now.served, now.verdict());
    }
    Ok(())
}

fn solve() -> Result {
    let project = open(Some("beijing-56"))?;
    let (sweep, plans) = (&Sweep::new(Arc::clone(&project.network)), random_plans(&project.rules));
    let question = Question {
        sweep,
        demand: &project.demand,
        rules: &project.rules,
        start: &project.plan,
        objective: Objective::Passengers,
    };
    let problem = Problem::new(question)?;
    let mut score = problem.plan_scorer();
    time("Score one beijing-56 plan on the tape, all groups moved", 2000, |run| {
        score(&plans[run % plans.len()])
    });
    time("The same by the sweep", 300, |run| question.served(&plans[run % plans.len()]));
    solve_case("beijing-20", "", 21_392.0, 10)?;
    solve_case("beijing-20", "--objective journeys", 1217.0, 10)?;
    solve_case("beijing-20", "--method lagrangian", 21_392.0, 10)?;
    solve_case("beijing-20", "--method lagrangian --objective journeys", 1217.0, 10)?;
    solve_case("beijing-56", "", 78_491.0, 60)?;
    solve_case("beijing-56", "--budget 120", 73_876.0, 60)?;
    solve_case("beijing-56", "--budget 120 --max-hold 180", 73_876.0, 60)?;
    peak_memory(
        "Peak memory of `optimize` on beijing-56, 60 s",
        "optimize --time-limit 60 --demand cases/beijing-56/demand.csv --rules cases/beijing-56/rules.csv",
    );
    Ok(())
}

fn main() -> Result {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts = [("access", access as fn() -> Result), ("studio", studio), ("solve", solve)];
    parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|own| own == name))
        .try_for_each(|(_, part)| part())
}
