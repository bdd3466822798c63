//! The open project, with the selection, the clock and the figures that every view shares.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fixes::Fixes;
use super::history::{Drag, History};
use super::hover::ShownHover;
use super::map_source::MapSource;
use super::preview::{Footing, Preview, PreviewKind};
use super::pricing::ShownPrice;
use super::selection::Selection;
use crate::access::{Anchor, Assessment, Journey, Objective, Price, Reach};
use crate::drawing::{MapLayout, Projection, Tracks};
use crate::files::Source;
use crate::model::{
    Duration, Finding, IdVec, Network, Plan, Rules, StationId, Time, TripId, Vehicle, count_of, findings,
};
use crate::planner::{LiveAssessment, Scenario};
use crate::project::{FileProblem, PUBLISHED, Project, Renumbering};

pub struct Document {
    pub project: Project,
    /// Where Save writes.
    pub path: Option<PathBuf>,
    /// `None` for work that was restored.
    saved: Option<Project>,
    pub history: History,
    pub preview: Option<Preview>,
    pub(super) hover: Option<ShownHover>,
    pub(super) footing: Footing,
    pub(super) drag: Option<Drag>,
    /// How many steps the history had when the preview began.
    steps_before_preview: usize,
    /// The name of the plan that the one on show is compared with.
    pub against: String,
    /// Why the last edit of the network was refused.
    pub refusal: Option<String>,
    /// What the last change came to, for the status bar to take.
    pub news: Option<String>,
    /// What the planner must not miss, for the window to take.
    pub warnings: Vec<String>,
    pub findings: Vec<Finding>,
    pub selection: Selection,
    /// A plan with the trains by which the selection and the journeys are numbered.
    pub(super) numbering: Plan,
    /// Counts the times that other trains have come on show, but for edits by hand. No drag outlives one.
    pub renumberings: u64,
    /// Those of the added trains, worked out when first asked for.
    pub(super) vehicles: OnceCell<Vec<Vehicle>>,
    pub anchor: Anchor,
    /// While the clock plays: its exact seconds, of which the anchor has the whole minutes.
    pub playing: Option<f64>,
    pub objective: Objective,

    /// Counts the times that the figures have changed.
    pub revision: u64,
    pub layout: MapLayout,
    pub(super) map_source: MapSource,
    pub assessment: LiveAssessment,
    pub shown_price: ShownPrice,
    pub fixes: Fixes,
    pub reach: IdVec<StationId, Reach>,
    /// The last journey between the anchor and the selected station.
    pub journey: Option<Journey>,
    /// One that was picked in the Journeys view, until the plan or the pair changes.
    pub chosen_journey: Option<Journey>,

    pub(super) journey_between: Option<(StationId, StationId)>,
}

impl Document {
    pub fn new(project: Project, source: Option<&Source>) -> Self {
        let (network, assessment) = (&project.network, LiveAssessment::new(&project));
        let anchor = Anchor::first(network, assessment.published(), project.start_at);
        Self {
            path: source.and_then(Source::project_file).map(PathBuf::from),
            saved: Some(project.clone()),
            history: History::default(),
            preview: None,
            hover: None,
            footing: Footing::default(),
            steps_before_preview: 0,
            against: PUBLISHED.to_string(),
            refusal: None,
            news: None,
            warnings: Vec::new(),
            shown_price: ShownPrice::default(),
            fixes: Fixes::default(),
            drag: None,
            findings: findings(network),
            selection: Selection::Nothing,
            numbering: project.plan.clone(),
            renumberings: 0,
            vehicles: OnceCell::new(),
            playing: None,
            objective: Objective::default(),
            revision: 0,
            layout: MapLayout::of(
                network,
                Arc::new(Tracks::new(network)),
                Projection::default(),
                project.schematic.as_deref(),
            ),
            map_source: MapSource { drawn: project.schematic.clone(), automatic: None },
            reach: anchor.reach(network.stations.ids(), &assessment.figures.latest, assessment.published()),
            journey: None,
            chosen_journey: None,
            journey_between: None,
            anchor,
            assessment,
            project,
        }
    }

    /// That of the plan on show, which numbers its trips and calls.
    pub fn network(&self) -> &Network {
        self.plan().network(&self.project.network)
    }

    /// It numbers the rules and the findings, and is the one that the Network view edits.
    pub fn published(&self) -> &Network {
        &self.project.network
    }

    pub fn rules(&self) -> &Rules {
        &self.project.rules
    }

    /// The plan on show.
    pub fn plan(&self) -> &Plan {
        self.hover.as_ref().map_or(self.resting_plan(), |shown| &shown.hover.plan)
    }

    pub fn plan_title(&self) -> String {
        match &self.preview {
            Some(preview) if self.footing.is_merged => format!("{} with your changes", preview.kind.title()),
            Some(preview) => preview.kind.title(),
            None => self.project.plan_name.clone(),
        }
    }

    /// Of the plan on show.
    pub fn figures(&self) -> &Assessment {
        &self.assessment.figures
    }

    /// `None` while it is being worked out.
    pub fn price(&self) -> Option<&Price> {
        self.shown_price.price.as_deref().filter(|_| !self.shown_price.lags)
    }

    /// `None` also while another plan is the baseline.
    pub fn price_against_published(&self) -> Option<&Price> {
        self.price().filter(|_| self.baseline().1.is_empty())
    }

    /// The plan on show, to ask the planner about.
    pub fn scenario(&self) -> Scenario {
        self.assessment.scenario(&self.project, self.plan(), self.objective)
    }

    /// The plan to compare with, and its name. A plan is not compared with itself.
    pub fn baseline(&self) -> (&str, &Plan) {
        static NO_CHANGES: Plan = Plan::EMPTY;
        let is_other = self.against != self.project.plan_name || self.preview.is_some();
        self.project
            .find_plan(&self.against)
            .ok()
            .filter(|_| is_other)
            .unwrap_or((self.project.timetable_name(), &NO_CHANGES))
    }

    /// Those that the network's own findings do not repeat.
    pub fn file_problems(&self) -> impl Iterator<Item = &FileProblem> {
        self.project.all_problems().filter(|&problem| {
            self.findings.iter().all(|found| !problem.is_also(found, &self.project.network))
        })
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| {
            !self.project.is_same_work(saved) || *self.resting_plan() != saved.plan && !self.is_trial()
        })
    }

    pub fn restored(project: Project, path: Option<PathBuf>) -> Self {
        Self { saved: None, path, ..Self::new(project, None) }
    }

    /// The project with the plan on show in use.
    pub fn work(&self) -> Project {
        let mut project = self.project.clone();
        if let Some(Preview { plan, .. }) = &self.preview
            && !self.is_trial()
        {
            project.add_plan(&self.plan_title(), plan.clone());
        }
        project
    }

    /// Where the project or its feed is.
    pub fn folder(&self) -> Option<&Path> {
        let file = self.path.as_ref().or(self.project.feed.as_ref())?;
        file.parent().filter(|folder| folder.is_dir())
    }

    pub fn mark_saved(&mut self, project: Project, path: PathBuf) {
        (self.saved, self.path) = (Some(project), Some(path));
    }

    pub fn selected_train(&self) -> Option<TripId> {
        if let Selection::Train(trip) = self.selection { Some(trip) } else { None }
    }

    pub fn selected_station(&self) -> Option<StationId> {
        if let Selection::Station(station) = self.selection { Some(station) } else { None }
    }

    pub fn shown_journey(&self) -> Option<&Journey> {
        self.chosen_journey.as_ref().or(self.journey.as_ref())
    }

    /// After the network has changed, finds the selection in it and drops all that was numbered by the old one.
    pub fn follow_network(&mut self) {
        let (old, new) = (Arc::clone(self.assessment.network()), Arc::clone(&self.project.network));
        if Arc::ptr_eq(&old, &new) {
            return;
        }
        self.assessment = LiveAssessment::new(&self.project);
        self.layout.tracks = Arc::new(Tracks::new(&new));
        self.set_projection(self.layout.projection);
        (self.findings, self.refusal, self.preview) = (findings(&new), None, None);
        let now = Renumbering::new(&old, &new, None);
        let first = || Anchor::first(&new, self.assessment.published(), None).station;
        self.anchor.station = now.stations[self.anchor.station].unwrap_or_else(first);
        self.selection = match self.selection {
            Selection::Nothing => Selection::Nothing,
            Selection::Station(station) => now.stations[station].into(),
            Selection::Train(trip) => {
                let added = self.numbering.service().added(&old, trip);
                let found =
                    added.map_or_else(|| now.trips[trip], |added| self.plan().trip_with_id(&new, &added.id));
                found.map_or(Selection::Nothing, Selection::Train)
            }
        };
        (self.numbering, self.drag, self.vehicles) = (self.plan().clone(), None, OnceCell::new());
        self.renumberings += 1;
        (self.journey, self.chosen_journey, self.journey_between) = (None, None, None);
        self.shown_price = ShownPrice::default();
        self.revision += 1;
        self.refresh();
    }

    /// Brings every figure up to date. It does no work for what has not changed.
    pub fn refresh(&mut self) {
        self.follow_service();
        self.follow_schematic();
        let (scenario, baseline) = (self.scenario(), self.baseline().1.clone());
        let has_changed = self.assessment.update(&scenario, &baseline, self.is_trial());
        if has_changed {
            self.revision += 1;
            self.vehicles.take();
        }
        self.fixes.follow(&scenario);
        let between = self.selected_station().map(|station| self.anchor.pair(station));
        if has_changed || between != self.journey_between {
            self.journey = between.and_then(|(from, to)| scenario.last_journey(from, to));
            (self.chosen_journey, self.journey_between) = (None, between);
        }
        let stations = self.network().stations.ids();
        self.reach = self.anchor.reach(stations, &self.figures().latest, self.assessment.baseline());
    }

    /// Runs a playing clock on by so much real time. It stops when the last train has finished.
    pub fn play_on(&mut self, real_seconds: f32) {
        const SPEED: f64 = 150.0;
        let Some(seconds) = self.playing.map(|seconds| seconds + f64::from(real_seconds) * SPEED) else {
            return;
        };
        self.anchor.clock = Time::from_seconds(seconds as i32).floor_to(Duration::minutes(1));
        let is_running = |trip| self.plan().finish(self.network(), trip) > self.anchor.clock;
        let goes_on = self.network().running_trips().any(is_running);
        self.playing = goes_on.then_some(seconds);
    }

    /// Changes the project as one step of the history. Whatever the change, locked trains stay.
    pub fn change(&mut self, what: impl Into<String>, change: impl FnOnce(&mut Project)) {
        self.history.begin(what.into(), &self.project);
        let project = &mut self.project;
        let (network, plan_name) = (Arc::clone(&project.network), project.plan_name.clone());
        let (mut locked, before) = (Vec::from_iter(project.rules.locked_trips()), project.plan.clone());
        change(project);
        // Another plan has the trains where it has them, and another network numbers them anew.
        if project.plan_name == plan_name && Arc::ptr_eq(&project.network, &network) {
            locked.retain(|&trip| !project.plan.agrees_on(&network, &before, trip));
            if !locked.is_empty() {
                self.news = Some(format!("{} did not move", count_of(locked.len(), "locked train")));
            }
            for trip in locked {
                project.plan.take_train(&network, &before, trip);
            }
        }
    }

    pub fn show_preview(&mut self, preview: Preview) {
        self.steps_before_preview = self.history.steps();
        let (plan_name, plan) = (self.project.plan_name.clone(), self.project.plan.clone());
        self.footing = Footing { plan_name, under: plan.clone(), plan, is_merged: false };
        self.preview = (preview.plan != self.project.plan).then_some(preview);
    }

    /// Whether the preview is the latest thing that happened, and so the next to be undone.
    pub fn is_preview_newest(&self) -> bool {
        self.preview.is_some() && self.history.steps() <= self.steps_before_preview
    }

    /// A preview passes through the history on its way out, so that redo brings its plan back.
    pub fn undo(&mut self) {
        if self.is_trial() {
            return self.end_trial();
        }
        if self.is_preview_newest() {
            self.apply_preview();
        }
        self.history.undo(&mut self.project);
    }

    pub fn is_trial(&self) -> bool {
        self.preview.as_ref().is_some_and(|preview| preview.kind == PreviewKind::DelayedNight)
    }

    pub fn end_trial(&mut self) {
        if self.is_trial() {
            self.preview = None;
            self.refresh();
        }
    }

    pub fn apply_preview(&mut self) {
        self.end_trial();
        if let Some(Preview { plan, .. }) = self.preview.take() {
            self.history.close(&self.project);
            self.change("apply the plan", |project| project.plan = plan);
            self.history.close(&self.project);
        }
    }
}
