//! `import`: a feed or a project from an operator's spreadsheets.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use crate::cli::flags::ImportFlags;
use crate::cli::output::{self, Report, Result};
use crate::files::import::{Imported, SheetKind, Use};
use crate::model::{count_of, thousands};
use crate::planner::Importer;
use crate::project::FileProblem;

const PROBLEMS_SHOWN: usize = 30;

#[derive(Args)]
pub struct Arguments {
    /// CSV files, workbooks, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A .zip (GTFS, with every kind of day) or a .ron (project, for one date)
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ImportFlags,
}

pub fn run(arguments: &Arguments) -> Result {
    Importer::check_name(&arguments.out)?;
    let importer = Importer::open(&arguments.files, &arguments.flags.options())?;
    let written = importer.write(&arguments.out)?;
    written.remarks.iter().for_each(output::tell);
    let imported = importer.network()?;
    let of_date = written.date.map(|date| imported.timetable_on(imported.calendar.kind_of(date)));
    let timetable = of_date.as_ref().unwrap_or(&imported.timetable);
    let generated = timetable.generated_trips();

    let mut report = Report::default();
    report.line("Written to", format_args!("{} ({})", arguments.out.display(), written.format));
    if let Some(date) = written.date {
        report.line("Date", date.strftime("%A %Y-%m-%d"));
    }
    report.field("out", arguments.out.display().to_string());
    report.field("date", written.date.map(|date| date.to_string()));
    let counts = [
        ("stations", timetable.stations.len()),
        ("lines", timetable.routes.len()),
        ("trips", timetable.trips.len()),
    ];
    for ((name, count), label) in counts.into_iter().zip(["Stations", "Lines", "Trips"]) {
        report.line(label, thousands(count as u64));
        report.field(name, count);
    }
    if generated > 0 {
        report.line("Generated trips", thousands(generated as u64));
    }
    report.field("generated_trips", generated);
    report_days(&mut report, imported);
    report_tables(&mut report, &importer);
    let (notes, problems): (Vec<_>, Vec<_>) =
        imported.problems.iter().partition(|problem| problem.is_notice());
    report_problems(&mut report, ["problems", "Problems"], &problems);
    report_problems(&mut report, ["notes", "Notes"], &notes);
    report.print(arguments.json)
}

fn report_days(report: &mut Report, imported: &Imported) {
    let services = imported.services();
    report
        .section("Days", services.iter().map(|own| vec![own.days.to_string(), count_of(own.trips, "trip")]));
    let service = services.iter().map(|own| json!({ "days": own.days.to_string(), "trips": own.trips }));
    report.field("days", Value::from_iter(service));
}

fn report_tables(report: &mut Report, importer: &Importer) {
    let (import, mut rows, mut fields) = (&importer.import, Vec::new(), Vec::new());
    let line = |route| import.network.timetable.routes[route].name();
    for (id, reading) in import.readings.entries() {
        let parts = &import.network.parts[id];
        let name = importer.sheets.name_of(id);
        let [used, set_aside, left_out, faults] =
            [Use::Time, Use::SetAside, Use::LeftOut, Use::Fault].map(|own| reading.uses.count(own));
        let counts = [(used, "used"), (set_aside, "set aside"), (left_out + faults, "left out")];
        let counts = counts
            .iter()
            .filter(|own| own.0 > 0)
            .map(|(count, fate)| format!("{} {fate}", thousands(*count as u64)));
        let counts = Vec::from_iter(counts).join(", ");
        if reading.kind != SheetKind::None || !counts.is_empty() {
            rows.push(vec![name.clone(), reading.describe(), format!("times: {counts}")]);
        }
        for part in parts {
            rows.push(vec![
                String::new(),
                format!("{}, {}", line(part.route), part.days),
                count_of(part.trains, "trip"),
            ]);
        }
        let part = parts.iter().map(
            |part| json!({ "line": line(part.route), "days": part.days.to_string(), "trips": part.trains }),
        );
        fields.push(json!({
            "table": name, "kind": reading.kind.name(), "stations_run": reading.stations_run.name(),
            "times": reading.times.name(), "times_used": used, "times_set_aside": set_aside,
            "times_left_out": left_out + faults, "parts": Value::from_iter(part),
        }));
    }
    report.section("Tables", rows);
    report.field("tables", fields);
}

fn report_problems(report: &mut Report, [field, title]: [&str; 2], problems: &[&FileProblem]) {
    let words = Vec::from_iter(problems.iter().map(ToString::to_string));
    let more = words.len().checked_sub(PROBLEMS_SHOWN).filter(|&more| more > 0);
    let more = more.map(|more| format!("and {} more, which --json lists", thousands(more as u64)));
    report.section(title, words.iter().take(PROBLEMS_SHOWN).cloned().chain(more).map(|words| vec![words]));
    report.field(field, words);
}
