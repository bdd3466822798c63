use proptest::prelude::*;

use super::*;
use crate::files::open::open_project;
use crate::files::options::OpenOptions;
use crate::files::ron::save_project;
use crate::files::source::Source;
use crate::model::{
    Duration, Id, LineId, Point, StationId, random_demand, random_plan, random_timetable, seeded, time,
};
use crate::project::{Clock, NetworkEdit, Project, Seconds};

fn sample(name: &str) -> Project {
    open_project(&Source::Sample(name.to_string()), &OpenOptions::default()).unwrap()
}

fn saved_and_opened(project: &Project) -> Project {
    let folder = tempfile::tempdir().unwrap();
    save_project(&folder.path().join("saved.ron"), project).unwrap();
    open(folder.path().join("saved.ron")).unwrap()
}

#[test]
fn a_rewritten_line_runs_as_before_when_its_times_were_even() {
    let folder = tempfile::tempdir().unwrap();
    exported(&sample("shenzhen-2013"), &folder.path().join("feed.zip")).unwrap();
    let mut project = open(folder.path().join("feed.zip")).unwrap();
    project.plan.set_shift(project.network.last_trains[Id::new(0)][0], Duration::minutes(5));
    let mut rewritten = project.clone();
    for _ in 0..5 {
        let dropped;
        (rewritten, dropped) = rewritten.edited(&NetworkEdit::Rewrite(LineId::new(0))).unwrap();
        assert!(dropped.is_empty());
    }
    assert_eq!(fingerprint(&rewritten), fingerprint(&project));
    let written = rewritten.written_lines.iter().map(|line| (line.trips.len(), line.headways.len()));
    assert_eq!(Vec::from_iter(written), [(0, 8); 5]);
    assert_mentions(
        exported(&rewritten, &folder.path().join("new.zip")).unwrap().remarks.join(" "),
        &["a new feed"],
    );
}

#[test]
fn a_new_last_train_takes_over_the_window_and_the_lost_change_is_reported() {
    let mut project = sample("shenzhen-2013");
    for group in project.rules.groups.iter_mut() {
        group.window.latest = Duration::minutes(7);
    }
    for group in project.rules.groups.iter() {
        project.plan.set_shift(group.trips[0], Duration::minutes(1));
    }
    let mut line = project.written_line(LineId::new(0));
    line[0].headways[3].last = Clock(time("22:54"));
    let (edited, dropped) = project.edited(&NetworkEdit::SetLine(line[0].id.clone(), line)).unwrap();
    assert_eq!((dropped, edited.plan.len()), (vec!["2 planned changes".to_string()], 8));
    let mut movable: Vec<_> = edited.rules.movable_trips().collect();
    movable.sort();
    assert_eq!(movable, edited.network.last_trains.concat());
    assert!(edited.rules.groups.iter().all(|group| group.window.latest == Duration::minutes(7)));
}

#[test]
fn a_station_is_put_into_a_line_and_taken_out_again() {
    let mut line = sample("shenzhen-2013").written_line(LineId::new(3)).remove(0);
    line.run_back = Some(line.run.iter().rev().map(|run| Seconds(run.0 * 3)).collect());
    for at in [0, 1, 5, line.stations.len() - 1, line.stations.len()] {
        let mut longer = line.clone();
        longer.insert_station(at, "new".to_string());
        assert!(longer.run.len() == line.stations.len() && longer.stations[at] == "new");
        longer.remove_station(at);
        assert_eq!(longer, line);
    }
}

#[test]
fn a_merged_station_is_still_found_by_its_old_names() {
    let project = Feed::new().open();
    let find = |project: &Project, name: &str| StationFinder::new(&project.network).find(name).unwrap();
    let edit = NetworkEdit::Merge { keep: find(&project, "East"), other: find(&project, "North") };
    let merged = saved_and_opened(&project.edited(&edit).unwrap().0);
    assert_eq!(["North", "n"].map(|name| find(&merged, name)), [find(&merged, "East"); 2]);
    assert_eq!(latest(&merged, "East", "South").as_deref(), Some("23:00"));
    assert_mentions(
        project.edited(&NetworkEdit::RemoveStation(find(&project, "East"))).unwrap_err(),
        &["Line A calls there"],
    );
}

#[test]
fn stops_joined_by_name_are_split_again() {
    let feed = Feed::new().replacing("stops.txt", "xa,Cross A,10,10,x", "xa,Old Town,10,10,");
    let joined = feed.replacing("stops.txt", "xb,Cross B,10,10,x", "xb,Old Town,10.002,10,").open();
    let stops = saved_and_opened(&joined).network.joined_stops[0].stops.clone();
    let split = saved_and_opened(&joined.edited(&NetworkEdit::Split(stops)).unwrap().0);
    assert_eq!([&joined, &split].map(|project| project.network.stations.len()), [5, 6]);
    assert_eq!([&joined, &split].map(|project| latest(project, "West", "South").is_some()), [true, false]);
    assert!(split.network.joined_stops.is_empty() && split.network.guessed_links[0].metres.round() == 222.0);
    assert_eq!(latest(&split, "xb", "South").as_deref(), Some("23:13"));
}

#[test]
fn a_station_that_stood_at_the_stop_split_off_goes_to_its_others() {
    let feed = Feed::new().replacing("stops.txt", "xa,Cross A,10,10,x", "xa,Cross A,10.004,10,x");
    let joined = feed.replacing("stops.txt", "xb,Cross B,10,10,x", "xb,Cross,10,10,").open();
    let split = joined.edited(&NetworkEdit::Split(joined.network.joined_stops[0].stops.clone())).unwrap().0;
    assert!(
        split.network.guessed_links.is_empty() && split.network.suggested_links[0].metres.round() == 445.0
    );
}

#[test]
fn a_time_in_the_small_hours_stays_in_its_morning() {
    let feed = Feed::new().with("trips.txt", "A,week,dawn,0").with(
        "stop_times.txt",
        "dawn,03:55:00,03:55:00,w,1,,\ndawn,04:05:00,04:05:00,xa,2,,\ndawn,04:15:00,04:15:00,e,3,,",
    );
    let rewritten = feed.open().edited(&NetworkEdit::Rewrite(LineId::new(0))).unwrap().0;
    assert_eq!(fingerprint(&saved_and_opened(&rewritten)), fingerprint(&rewritten));
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn whatever_is_edited_saves_and_opens_as_it_is(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut project = Project::new(random_timetable(random));
        (project.plan, project.demand) = (random_plan(&project.network, random), Arc::new(random_demand(&project.network, random)));
        for _ in 0..4 {
            let network = Arc::clone(&project.network);
            let [a, b] = [0; 2].map(|_| StationId::new(random.usize(..network.stations.len())));
            let line = LineId::new(random.usize(..network.lines.len()));
            let edit = match (random.u8(..6), project.written_line(line).first()) {
                (0, _) => NetworkEdit::Merge { keep: a, other: b },
                (1, _) => NetworkEdit::RemoveStation(a),
                (2, _) => NetworkEdit::AddStation(Point { x: 1.0, y: 2.0 }),
                (_, None) => NetworkEdit::Rewrite(line),
                (_, Some(entry)) => NetworkEdit::SetLine(entry.id.clone(), Vec::new()),
            };
            let runs = |project: &Project| {
                let mut runs: Vec<_> = project.network.trips.entries().map(|(id, trip)| (trip.start(), project.network.pattern_of(id).stations().collect::<Vec<_>>())).collect();
                runs.sort();
                runs
            };
            match (project.edited(&edit), &edit) {
                (Ok((edited, _)), NetworkEdit::Rewrite(_)) => {
                    prop_assert_eq!(runs(&edited), runs(&project));
                    project = edited;
                }
                (Err(refusal), NetworkEdit::Rewrite(_) | NetworkEdit::AddStation(_)) => prop_assert!(false, "{refusal}"),
                (edited, _) => project = edited.map_or(project, |edited| edited.0),
            }
            let opened = saved_and_opened(&project);
            prop_assert_eq!(fingerprint(&opened), fingerprint(&project));
            prop_assert_eq!(opened.rules, project.rules.clone());
        }
    }
}
