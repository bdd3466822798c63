//! The open project, with the selection, the clock and the figures that every view shares.

use std::path::PathBuf;
use std::sync::Arc;

use super::command::{Edit, Selection};
use super::history::History;
use crate::access::{
    Anchor, Assessment, Assessor, Journey, LabelSetting, Objective, Reach, Score, Sense, Sweep,
};
use crate::figures::{MapLayout, Projection};
use crate::files::{Project, Source};
use crate::model::{
    Demand, Duration, GroupId, Id, IdVec, KeptConnection, Network, Plan, Rules, StationId, Time, TripId,
    Walking, Window,
};
use crate::solve::{Question, fix};

pub struct Document {
    pub project: Project,
    pub source: Source,
    /// Where Save writes.
    pub path: Option<PathBuf>,
    saved: Project,
    pub history: History,
    /// A plan that is shown in place of the project's until it is applied or discarded, and its title.
    pub preview: Option<(String, Plan)>,
    /// How many steps the history had when the preview began.
    steps_before_preview: usize,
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
    pub total: Score,
    pub reach: IdVec<StationId, Reach>,
    /// The last journey between the anchor and the selected station.
    pub journey: Option<Journey>,
    /// What the figures were worked out for.
    assessed: Snapshot,
    journey_between: Option<(StationId, StationId)>,
}

/// All that a solver needs, free to go to another thread.
#[derive(Clone)]
pub struct Snapshot {
    pub sweep: Arc<Sweep>,
    pub demand: Arc<Demand>,
    pub rules: Rules,
    pub plan: Plan,
    pub objective: Objective,
}

impl Snapshot {
    pub fn question(&self) -> Question<'_> {
        Question {
            sweep: &self.sweep,
            demand: &self.demand,
            rules: &self.rules,
            start: &self.plan,
            objective: self.objective,
        }
    }

    /// Whether scores under the two can be compared.
    pub fn scores_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sweep, &other.sweep)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.objective == other.objective
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.scores_like(other) && self.plan == other.plan && self.rules == other.rules
    }
}

impl Document {
    pub fn new(project: Project, source: Source) -> Self {
        let Project { network, demand, rules, plan, .. } = project.clone();
        let mut assessor = Assessor::new(&network);
        let figures = assessor.assess(&demand, &rules, &plan);
        let stated = project.start_at.map(|(station, clock)| Anchor { station, sense: Sense::From, clock });
        let anchor = stated.or_else(|| Anchor::telling(&network, &assessor.published));
        let anchor = anchor.unwrap_or(Anchor {
            station: StationId::new(0),
            sense: Sense::From,
            clock: Time::at(23, 0),
        });
        Self {
            path: source.project_file().map(PathBuf::from),
            saved: project.clone(),
            history: History::default(),
            preview: None,
            steps_before_preview: 0,
            playing: None,
            revision: 0,
            selection: Selection::Nothing,
            objective: Objective::default(),
            layout: MapLayout::new(&network, Projection::default()),
            published: assessor.published.score(&demand),
            total: Score::total(&demand, network.stations.len()),
            reach: anchor.reach(network.stations.ids(), &figures.latest, &assessor.published),
            journey: None,
            assessed: Snapshot {
                sweep: Arc::clone(&assessor.sweep),
                demand,
                rules,
                plan,
                objective: Objective::default(),
            },
            journey_between: None,
            project,
            source,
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

    pub fn snapshot(&self) -> Snapshot {
        let (sweep, demand) = (Arc::clone(&self.assessor.sweep), Arc::clone(&self.project.demand));
        Snapshot {
            sweep,
            demand,
            rules: self.rules().clone(),
            plan: self.plan().clone(),
            objective: self.objective,
        }
    }

    pub fn is_unsaved(&self) -> bool {
        !self.project.is_same_work(&self.saved) || *self.plan() != self.saved.plan
    }

    pub fn mark_saved(&mut self, project: Project, path: PathBuf) {
        (self.saved, self.path) = (project, Some(path));
    }

    pub fn selected_train(&self) -> Option<TripId> {
        if let Selection::Train(trip) = self.selection { Some(trip) } else { None }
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
        let others =
            network.last_trains.iter().flatten().copied().chain(self.plan().iter().map(|(trip, _)| trip));
        let leads = self.rules().groups.iter().map(|group| group.lead(network));
        let mut rows: Vec<TripId> =
            leads.chain(others.filter(|&trip| self.group_of(trip).is_none())).collect();
        rows.sort_by_key(|&trip| (network.direction_of(trip), network.trips[trip].start(), trip));
        rows.dedup();
        rows
    }

    /// Brings every figure up to date. It does no work for what has not changed.
    pub fn refresh(&mut self) {
        let network = Arc::clone(&self.project.network);
        if !Arc::ptr_eq(self.assessor.sweep.network(), &network) {
            (self.assessor, self.layout) =
                (Assessor::new(&network), MapLayout::new(&network, self.layout.projection));
        }
        let now = self.snapshot();
        if !now.scores_like(&self.assessed) {
            self.published = self.assessor.published.score(&now.demand);
            self.total = Score::total(&now.demand, network.stations.len());
        }
        let is_stale = now != self.assessed;
        if is_stale {
            self.revision += 1;
            self.figures = self.assessor.assess(&now.demand, &now.rules, &now.plan);
        }
        let between = if let Selection::Station(station) = self.selection {
            Some(self.anchor.pair(station))
        } else {
            None
        };
        if is_stale || between != self.journey_between {
            self.journey = between
                .and_then(|(from, to)| LabelSetting::new(&network, &now.plan).towards(to).journey(from));
        }
        (self.assessed, self.journey_between) = (now, between);
        self.reach =
            self.anchor.reach(network.stations.ids(), &self.figures.latest, &self.assessor.published);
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
        if self.is_preview_newest() {
            self.apply_preview();
        }
        self.history.undo(&mut self.project);
    }

    pub fn apply_preview(&mut self) {
        if let Some((_, plan)) = self.preview.take() {
            self.history.close(&self.project);
            self.change("apply the plan", |project| project.plan = plan);
            self.history.close(&self.project);
        }
    }

    /// The error says why no legal change makes the connection.
    pub fn fix(&mut self, connection: KeptConnection) -> Result<(), String> {
        if let Some(broken) = self.figures.violations.first() {
            return Err(format!("the plan already breaks a rule, so mend that first: {}", broken.message));
        }
        let plan =
            fix(self.snapshot().question(), connection).map_err(|unsolvable| unsolvable.to_string())?;
        self.apply_preview();
        self.change("fix a connection", |project| project.plan = plan);
        self.selection = Selection::Train(connection.to.0);
        Ok(())
    }

    /// Editing a train of a previewed plan adopts that plan first, so what is seen is what changes.
    pub fn edit(&mut self, edit: Edit) {
        let network = Arc::clone(&self.project.network);
        let named = |verb: &str, trip: TripId| {
            format!("{verb} {}", network.direction_name(network.direction_of(trip)))
        };
        match edit {
            Edit::Shift(trip, _) | Edit::Hold(trip, ..) | Edit::PutBack(trip) if self.is_locked(trip) => {}
            Edit::Shift(trip, shift) => {
                self.apply_preview();
                let trips = self.companions(trip);
                let starts =
                    trips.iter().flat_map(|&trip| network.trips[trip].calls.first()).map(|call| call.arrival);
                let shift = shift
                    .clamp(-Duration::hours(12), Duration::hours(12))
                    .max(Time::START - starts.min().unwrap_or(Time::START));
                self.change(named("move", trip), |project| {
                    trips.iter().for_each(|&trip| project.plan.set_shift(trip, shift))
                });
            }
            Edit::Hold(trip, call, wait) => {
                self.apply_preview();
                self.change(named("hold", trip), |project| project.plan.set_hold(trip, call, wait));
            }
            Edit::PutBack(trip) => {
                self.apply_preview();
                let trips = self.companions(trip);
                self.change(named("put back", trip), |project| {
                    trips.iter().for_each(|&trip| project.plan.put_back(trip))
                });
            }
            Edit::Lock(trip, locked) => {
                self.apply_preview();
                if let Some(group) = self.group_of(trip) {
                    self.change(named(if locked { "lock" } else { "unlock" }, trip), |project| {
                        project.rules.groups[group].locked = locked
                    });
                }
            }
            Edit::Join(trip, other) => {
                self.apply_preview();
                let (shift, joining) = (self.plan().of(trip).shift, self.companions(other));
                if let Some((group, other)) = self.group_of(trip).zip(self.group_of(other)) {
                    self.change("move two trains together", |project| {
                        project.rules.join(group, other);
                        joining.iter().for_each(|&trip| project.plan.set_shift(trip, shift));
                    });
                }
            }
            Edit::Rules(what, rules) => self.change(what, |project| project.rules = *rules),
            Edit::RemoveLink(link) => {
                let removed_links = [&network.walking.removed_links[..], &[link]].concat();
                self.change("remove a guessed link", |project| {
                    project.set_walking(Walking { removed_links, ..network.walking.clone() })
                });
            }
            Edit::RestoreLinks => {
                let walking = Walking { removed_links: Vec::new(), ..network.walking.clone() };
                self.change("restore the guessed links", |project| project.set_walking(walking));
            }
        }
    }
}
