//! A plan beside the one that it is compared with, and the figures that show them.

use std::ops::RangeInclusive;

use crate::access::{Anchor, Assessment, Assessor, Latest, Objective, Sense};
use crate::figures::{Corridor, LabelText, MapLayout, Palette, Projection, Sheet};
use crate::files::{PUBLISHED, Project};
use crate::model::{Id, LineId, Plan, StationId, Time};
use crate::solve::TradeOff;

const WIDEST_MAP: f32 = 4000.0;

/// What a picture or a page is of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Map,
    Diagram,
    Closing,
    TradeOff,
    Report,
    Posters,
}

/// What an export shows. Whatever is left out is chosen as the studio would first show it.
#[derive(Clone, Default)]
pub struct Showing {
    pub content: Option<Content>,
    /// The name of the plan to compare with.
    pub against: Option<String>,
    pub objective: Objective,
    /// The map looks from or to it, and it is the only station to get a poster.
    pub station: Option<(StationId, Sense)>,
    pub clock: Option<Time>,
    pub projection: Projection,
    pub labels: LabelText,
    pub corridor: Option<Corridor>,
    pub times: Option<RangeInclusive<Time>>,
    pub trade_off: Option<TradeOff>,
    pub is_dark: bool,
}

pub struct Study<'a> {
    pub project: &'a Project,
    pub showing: &'a Showing,
    pub baseline_name: &'a str,
    pub baseline: &'a Plan,
    pub assessor: Assessor,
    pub figures: Assessment,
}

impl<'a> Study<'a> {
    pub fn new(project: &'a Project, showing: &'a Showing) -> Result<Self, String> {
        let (baseline_name, baseline) = project.find_plan(showing.against.as_deref().unwrap_or(PUBLISHED))?;
        let mut assessor = Assessor::new(&project.network);
        assessor.compare_with(baseline);
        let figures = assessor.assess(&project.demand, &project.rules, &project.plan);
        Ok(Self { project, showing, baseline_name, baseline, assessor, figures })
    }

    fn palette(&self) -> &'static Palette {
        if self.showing.is_dark { &Palette::DARK } else { &Palette::LIGHT }
    }

    /// The network and its date.
    pub fn place_and_date(&self) -> String {
        let date = self.project.date.map(|date| format!(", {}", date.strftime("%A %-d %B %Y")));
        format!("{}{}", self.project.network.name, date.unwrap_or_default())
    }

    fn subtitle(&self) -> String {
        match self.project.plan.is_empty() && self.baseline.is_empty() {
            true => format!("{} · as published", self.place_and_date()),
            false => format!(
                "{} · {} against {}",
                self.place_and_date(),
                self.project.plan_name,
                self.baseline_name
            ),
        }
    }

    pub fn map(&self, subtitle: &str, latest: &Latest, widest: f32) -> Sheet {
        let (network, showing) = (&*self.project.network, self.showing);
        let first = Anchor::first(network, &self.assessor.published, self.project.start_at);
        let (station, sense) = showing.station.unwrap_or((first.station, first.sense));
        let anchor = Anchor { station, sense, clock: showing.clock.unwrap_or(first.clock) };
        let reach = anchor.reach(network.stations.ids(), latest, &self.assessor.baseline);
        let layout = MapLayout::new(network, showing.projection);
        Sheet::map(subtitle, (network, &layout), (anchor, &reach), (showing.labels, widest), self.palette())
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
        let (Project { network, plan, .. }, showing) = (self.project, self.showing);
        Ok(match showing.content.unwrap_or(Content::Map) {
            Content::Map => self.map(&self.subtitle(), &self.figures.latest, WIDEST_MAP),
            Content::Closing => self.closing(),
            Content::Diagram => {
                let first = || Corridor::of_line(network, LineId::new(0)).into_iter().next();
                let corridor =
                    showing.corridor.clone().or_else(first).ok_or("the first line has no trains")?;
                let times = showing.times.clone();
                Sheet::diagram(
                    &self.subtitle(),
                    (network, plan, &self.figures.connections),
                    (&corridor, times),
                    self.palette(),
                )
            }
            Content::TradeOff => {
                let curve = showing.trade_off.as_ref().ok_or("find the trade-off curve first")?;
                Sheet::trade_off(&self.place_and_date(), showing.objective.noun(), curve, self.palette())
            }
            Content::Report | Content::Posters => {
                return Err("reports and posters are written as .html".to_string());
            }
        })
    }
}
