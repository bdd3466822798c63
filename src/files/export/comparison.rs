//! A plan beside the one that it is compared with, and the drawings that show them.

use std::cell::OnceCell;

use super::options::{Content, ExportOptions};
use crate::access::{Anchor, Assessment, Assessor, Latest, Price};
use crate::drawing::{Corridor, DiagramSubject, MapLayout, MapSubject, Palette, Sheet};
use crate::model::{Id, LineId, Network, Passengers, Plan, Trip, Vehicle};
use crate::project::{PUBLISHED, Project};

pub struct Comparison<'a> {
    pub project: &'a Project,
    pub options: &'a ExportOptions,
    pub baseline_name: &'a str,
    pub baseline: &'a Plan,
    pub assessor: Assessor,
    pub figures: Assessment,
    layout: OnceCell<MapLayout>,
}

impl<'a> Comparison<'a> {
    pub fn new(project: &'a Project, options: &'a ExportOptions) -> Result<Self, String> {
        let (baseline_name, baseline) = project.find_plan(options.against.as_deref().unwrap_or(PUBLISHED))?;
        let mut assessor = Assessor::new(&project.network);
        assessor.compare_with(baseline);
        let figures = assessor.assess(&project.demand, &project.rules, &project.plan);
        Ok(Self { project, options, baseline_name, baseline, assessor, figures, layout: OnceCell::new() })
    }

    /// That of the plan, by which its trains and connections are numbered.
    pub fn network(&self) -> &'a Network {
        self.project.plan.network(&self.project.network)
    }

    /// Whether either plan adds, extends, cuts or cancels a train.
    pub fn has_service_changes(&self) -> bool {
        [self.baseline, &self.project.plan].iter().any(|plan| !plan.service().is_empty())
    }

    pub fn vehicles(&self) -> Vec<Vehicle> {
        Vehicle::of_added_trains(self.network(), &self.project.rules, &self.project.plan)
    }

    pub fn gain(&self) -> Passengers {
        self.figures.gain(self.options.objective)
    }

    pub fn price(&self) -> Price {
        let Project { demand, rules, plan, .. } = self.project;
        Price::new(&self.assessor.sweep, demand, rules, self.baseline, plan)
    }

    fn palette(&self) -> &'static Palette {
        if self.options.is_dark { &Palette::DARK } else { &Palette::LIGHT }
    }

    pub fn place_and_date(&self) -> String {
        place_and_date(self.project)
    }

    fn subtitle(&self) -> String {
        match self.project.plan.is_empty() && self.baseline.is_empty() {
            true => format!("{} · {}", self.place_and_date(), self.project.timetable_state()),
            false => format!(
                "{} · {} against {}",
                self.place_and_date(),
                self.project.plan_name,
                self.baseline_name
            ),
        }
    }

    pub fn map(&self, subtitle: &str, latest: &Latest, widest: f32) -> Sheet {
        let (network, options) = (&*self.project.network, self.options);
        let first = Anchor::first(network, &self.assessor.published, self.project.start_at);
        let (station, end) = options.station.unwrap_or((first.station, first.end));
        let anchor = Anchor { station, end, clock: options.clock.unwrap_or(first.clock) };
        let reach = anchor.reach(network.stations.ids(), latest, &self.assessor.baseline);
        let kept = self.project.schematic.as_deref();
        let layout = self.layout.get_or_init(|| MapLayout::complete(network, options.projection, kept));
        let outlook = Some((anchor, &reach)).filter(|_| !options.is_plain_map);
        let subject = MapSubject { network, layout, outlook, labels: options.labels };
        Sheet::map(subtitle, subject, widest, self.palette())
    }

    pub fn closing(&self) -> Sheet {
        let curves =
            [(self.baseline_name, &self.assessor.baseline), (&self.project.plan_name, &self.figures.latest)];
        Sheet::closing(
            &self.subtitle(),
            curves.map(|(name, latest)| (name, latest.closing_curve())),
            self.palette(),
        )
    }

    pub fn sheet(&self) -> Result<Sheet, String> {
        let (network, plan, options) = (self.network(), &self.project.plan, self.options);
        Ok(match options.content.unwrap_or(Content::Map) {
            Content::Map => self.map(&self.subtitle(), &self.figures.latest, f32::INFINITY),
            Content::Closing => self.closing(),
            Content::Diagram => {
                let first = || Corridor::of_line(network, LineId::new(0)).into_iter().next();
                let corridor =
                    options.corridor.clone().or_else(first).ok_or("the first line has no trains")?;
                let subject = DiagramSubject {
                    network,
                    plan,
                    connections: &self.figures.connections,
                    corridor: &corridor,
                    times: options.times.clone(),
                };
                Sheet::diagram(&self.subtitle(), subject, self.palette())
            }
            Content::TradeOff => {
                let curve = options.trade_off.as_ref().ok_or("find the trade-off curve first")?;
                Sheet::trade_off(
                    &self.place_and_date(),
                    options.objective.noun(),
                    curve,
                    options.trade_off_axis,
                    self.palette(),
                )
            }
            Content::Report | Content::Posters => {
                return Err("reports and posters are written as .pdf or .html".to_string());
            }
        })
    }
}

/// The network and its date.
pub fn place_and_date(project: &Project) -> String {
    let date = project.date.map(|date| format!(", {}", date.strftime("%A %-d %B %Y")));
    let has_generated = project.network.trips.iter().any(Trip::is_generated);
    let generated = if has_generated { " (trains between the first and last are generated)" } else { "" };
    format!("{}{}{generated}", project.network.name, date.unwrap_or_default())
}
