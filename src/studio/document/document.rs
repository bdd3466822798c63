//! The open project, with the selection, the clock and the figures that every view shares.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::History;
use super::snapshot::Snapshot;
use crate::access::{Anchor, Assessment, Assessor, Journey, LabelSetting, Objective, Reach, Score};
use crate::drawing::{MapLayout, Projection};
use crate::files::Source;
use crate::model::{
    Duration, Finding, GroupId, IdVec, Network, Plan, Rules, StationId, Time, TripId, Window, findings,
};
use crate::project::{FileProblem, PUBLISHED, Project, Renumbering};
use crate::studio::command::Selection;

/// The title of the one preview that is a trial: it is no work, and is never applied to the plan.
pub const DELAYED_NIGHT: &str = "The delayed night";

pub struct Document {
    pub project: Project,
    /// Where Save writes.
    pub path: Option<PathBuf>,
    /// `None` for work that was restored.
    saved: Option<Project>,
    pub history: History,
    /// A plan that is shown in place of the project's until it is applied or discarded, and its title.
    pub preview: Option<(String, Plan)>,
    /// How many steps the history had when the preview began.
    steps_before_preview: usize,
    /// The name of the plan that the one on show is compared with.
    pub against: String,
    /// Why the last edit of the network was refused.
    pub refusal: Option<String>,
    pub findings: Vec<Finding>,
    pub selection: Selection,
    pub anchor: Anchor,
    /// While the clock plays: its exact seconds, of which the anchor has the whole minutes.
    pub playing: Option<f64>,
    pub objective: Objective,

    /// Counts the times that the figures have changed.
    pub revision: u64,
    pub layout: MapLayout,
    pub assessor: Assessor,
    pub figures: Assessment,
    pub published: Score,
    pub baseline_score: Score,
    pub total: Score,
    pub reach: IdVec<StationId, Reach>,
    /// The last journey between the anchor and the selected station.
    pub journey: Option<Journey>,
    /// One that was picked in the Journeys view, until the plan or the pair changes.
    pub chosen_journey: Option<Journey>,
    /// What the figures were worked out for.
    assessed: Snapshot,
    assessed_against: Option<Plan>,
    assessed_as_trial: bool,
    journey_between: Option<(StationId, StationId)>,
}

impl Document {
    pub fn new(project: Project, source: Option<&Source>) -> Self {
        let Project { network, demand, rules, plan, .. } = project.clone();
        let mut assessor = Assessor::new(&network);
        let figures = assessor.assess(&demand, &rules, &plan);
        let anchor = Anchor::first(&network, &assessor.published, project.start_at);
        let published = assessor.published.score(&demand);
        Self {
            path: source.and_then(Source::project_file).map(PathBuf::from),
            against: PUBLISHED.to_string(),
            refusal: None,
            findings: findings(&network),
            baseline_score: published,
            assessed_against: Some(Plan::default()),
            assessed_as_trial: false,
            saved: Some(project.clone()),
            history: History::default(),
            preview: None,
            steps_before_preview: 0,
            playing: None,
            revision: 0,
            selection: Selection::Nothing,
            objective: Objective::default(),
            layout: MapLayout::new(&network, Projection::default()),
            published,
            total: Score::total(&demand, network.stations.len()),
            reach: anchor.reach(network.stations.ids(), &figures.latest, &assessor.published),
            journey: None,
            chosen_journey: None,
            assessed: Snapshot {
                sweep: Arc::clone(&assessor.sweep),
                demand,
                rules,
                plan,
                plan_name: project.plan_name.clone(),
                objective: Objective::default(),
            },
            journey_between: None,
            project,
            anchor,
            assessor,
            figures,
        }
    }

    pub fn network(&self) -> &Network {
        &self.project.network
    }

    pub fn rules(&self) -> &Rules {
        &self.project.rules
    }

    /// The plan on show.
    pub fn plan(&self) -> &Plan {
        self.preview.as_ref().map_or(&self.project.plan, |(_, plan)| plan)
    }

    pub fn plan_title(&self) -> &str {
        self.preview.as_ref().map_or(&self.project.plan_name, |(title, _)| title)
    }

    /// The plan to compare with, and its name. A plan is not compared with itself.
    pub fn baseline(&self) -> (&str, &Plan) {
        static NO_CHANGES: Plan = Plan::EMPTY;
        let is_other = self.against != self.project.plan_name || self.preview.is_some();
        self.project.find_plan(&self.against).ok().filter(|_| is_other).unwrap_or((PUBLISHED, &NO_CHANGES))
    }

    /// Those that the network's own findings do not repeat.
    pub fn file_problems(&self) -> impl Iterator<Item = &FileProblem> {
        self.project
            .all_problems()
            .filter(|&problem| self.findings.iter().all(|found| !problem.is_also(found, self.network())))
    }

    pub fn snapshot(&self) -> Snapshot {
        let (sweep, demand) = (Arc::clone(&self.assessor.sweep), Arc::clone(&self.project.demand));
        Snapshot {
            sweep,
            demand,
            rules: self.rules().clone(),
            plan: self.plan().clone(),
            plan_name: self.project.plan_name.clone(),
            objective: self.objective,
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| {
            !self.project.is_same_work(saved) || *self.plan() != saved.plan && !self.is_trial()
        })
    }

    pub fn restored(project: Project, path: Option<PathBuf>) -> Self {
        Self { saved: None, path, ..Self::new(project, None) }
    }

    /// The project with the plan on show in use.
    pub fn work(&self) -> Project {
        let mut project = self.project.clone();
        self.preview
            .iter()
            .filter(|_| !self.is_trial())
            .for_each(|(title, plan)| project.add_plan(title, plan.clone()));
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

    pub fn group_of(&self, trip: TripId) -> Option<GroupId> {
        self.rules().group_of(trip)
    }

    /// The trips that move when this one does.
    pub fn companions(&self, trip: TripId) -> Vec<TripId> {
        self.group_of(trip).map_or(vec![trip], |group| self.rules().groups[group].trips.clone())
    }

    pub fn window_of(&self, trip: TripId) -> Window {
        self.group_of(trip).map(|group| self.rules().groups[group].window).unwrap_or_default()
    }

    pub fn is_locked(&self, trip: TripId) -> bool {
        self.group_of(trip).is_some_and(|group| self.rules().groups[group].locked)
    }

    /// The train that stands for each row of the timeline: each group, and each last or changed
    /// train that is in none.
    pub fn rows(&self) -> Vec<TripId> {
        let network = self.network();
        // A synchronised plan moves hundreds of daytime trains, which are no part of the night.
        let night = network
            .last_trains
            .iter()
            .flatten()
            .map(|&trip| network.trips[trip].start())
            .min()
            .unwrap_or(Time::START);
        let changed =
            self.plan().iter().map(|(trip, _)| trip).filter(|&trip| network.trips[trip].finish() >= night);
        let others = network.last_trains.iter().flatten().copied().chain(changed);
        let leads = self.rules().groups.iter().map(|group| group.lead(network));
        let mut rows: Vec<TripId> =
            leads.chain(others.filter(|&trip| self.group_of(trip).is_none())).collect();
        rows.sort_by_key(|&trip| (network.direction_of(trip), network.trips[trip].start(), trip));
        rows.dedup();
        rows
    }

    /// After the network has changed, finds the selection in it and drops all that was numbered by the old one.
    pub fn follow_network(&mut self) {
        let (old, new) = (Arc::clone(self.assessor.sweep.network()), Arc::clone(&self.project.network));
        if Arc::ptr_eq(&old, &new) {
            return;
        }
        (self.assessor, self.layout) = (Assessor::new(&new), MapLayout::new(&new, self.layout.projection));
        (self.findings, self.refusal, self.preview, self.assessed_against) =
            (findings(&new), None, None, None);
        let now = Renumbering::new(&old, &new, None);
        let first = || Anchor::first(&new, &self.assessor.published, None).station;
        self.anchor.station = now.stations[self.anchor.station].unwrap_or_else(first);
        self.selection = match self.selection {
            Selection::Nothing => Selection::Nothing,
            Selection::Station(station) => now.stations[station].into(),
            Selection::Train(trip) => now.trips[trip].map_or(Selection::Nothing, Selection::Train),
        };
        self.refresh();
    }

    /// Brings every figure up to date. It does no work for what has not changed.
    pub fn refresh(&mut self) {
        let (network, now) = (Arc::clone(&self.project.network), self.snapshot());
        let has_new_baseline = self.assessed_against.as_ref() != Some(self.baseline().1);
        if has_new_baseline {
            let baseline = self.baseline().1.clone();
            self.assessor.compare_with(&baseline);
            self.assessed_against = Some(baseline);
        }
        if has_new_baseline || !now.scores_like(&self.assessed) {
            [self.published, self.baseline_score] =
                [&self.assessor.published, &self.assessor.baseline].map(|latest| latest.score(&now.demand));
            self.total = Score::total(&now.demand, network.stations.len());
        }
        let is_stale = has_new_baseline || now != self.assessed || self.is_trial() != self.assessed_as_trial;
        self.assessed_as_trial = self.is_trial();
        if is_stale {
            self.revision += 1;
            self.figures = self.assessor.assess(&now.demand, &now.rules, &now.plan);
            if self.is_trial() {
                // A late train is no breach of its window.
                self.figures.violations.clear();
            }
        }
        let between = self.selected_station().map(|station| self.anchor.pair(station));
        if is_stale || between != self.journey_between {
            self.chosen_journey = None;
            self.journey = between
                .and_then(|(from, to)| LabelSetting::new(&network, &now.plan).towards(to).journey(from));
        }
        (self.assessed, self.journey_between) = (now, between);
        self.reach = self.anchor.reach(network.stations.ids(), &self.figures.latest, &self.assessor.baseline);
    }

    /// Runs a playing clock on by so much real time. It stops when the last train has finished.
    pub fn play_on(&mut self, real_seconds: f32) {
        const SPEED: f64 = 150.0;
        let Some(seconds) = self.playing.map(|seconds| seconds + f64::from(real_seconds) * SPEED) else {
            return;
        };
        self.anchor.clock = Time::from_seconds(seconds as i32).floor_to(Duration::minutes(1));
        let is_running = |trip| self.plan().finish(self.network(), trip) > self.anchor.clock;
        self.playing = self.network().trips.ids().any(is_running).then_some(seconds);
    }

    /// Changes the project as one step of the history.
    pub fn change(&mut self, what: impl Into<String>, change: impl FnOnce(&mut Project)) {
        self.history.begin(what.into(), &self.project);
        change(&mut self.project);
    }

    pub fn show_preview(&mut self, title: String, plan: Plan) {
        self.steps_before_preview = self.history.steps();
        self.preview = (plan != self.project.plan).then_some((title, plan));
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
        self.preview.as_ref().is_some_and(|(title, _)| title == DELAYED_NIGHT)
    }

    pub fn end_trial(&mut self) {
        if self.is_trial() {
            self.preview = None;
            self.refresh();
        }
    }

    pub fn apply_preview(&mut self) {
        self.end_trial();
        if let Some((_, plan)) = self.preview.take() {
            self.history.close(&self.project);
            self.change("apply the plan", |project| project.plan = plan);
            self.history.close(&self.project);
        }
    }
}
