//! A plan with all six kinds of change scores the same as its export.

use std::collections::BTreeMap;

use super::*;
use crate::model::{Duration, Plan, random_service_plan, random_timetable, seeded};

fn kinds(project: &Project) -> [(&'static str, bool); 6] {
    let (plan, counts): (&Plan, _) = (&project.plan, project.plan.service_counts());
    [
        ("shift", plan.iter().any(|(_, retiming)| retiming.shift != Duration::ZERO)),
        ("hold", plan.iter().any(|(_, retiming)| retiming.holds().next().is_some())),
        ("add", counts.added > 0),
        ("extend", counts.extended > 0),
        ("cut", counts.cut > 0),
        ("cancel", counts.cancelled > 0),
    ]
}

/// `source` makes the project to plan on, from a random one and a folder to write in.
fn assert_exports_score_the_same(name: &str, source: impl Fn(Project, &std::path::Path) -> Project) {
    let (cases, mut checked) = (seeded(150).cases, BTreeMap::<&str, u32>::new());
    for seed in 0..cases {
        let (random, folder) = (&mut fastrand::Rng::with_seed(seed.into()), tempfile::tempdir().unwrap());
        let mut project = source(Project::new(random_timetable(random)), folder.path());
        project.plan = random_service_plan(&project.network, random);
        let out = folder.path().join(name);
        // A feed cannot say all that a plan knows about staying aboard, and the export then says so.
        if exported(&project, &out).unwrap().remarks.concat().contains("stay aboard") {
            continue;
        }
        let again = open(out).unwrap();
        let is_new_fault = |problem: &&FileProblem| !problem.is_notice() && name.ends_with(".zip");
        assert_eq!(again.problems.iter().find(is_new_fault), None, "seed {seed}");
        assert_eq!(fingerprint(&again), fingerprint(&project), "seed {seed}");
        for (kind, occurs) in kinds(&project) {
            *checked.entry(kind).or_default() += u32::from(occurs);
        }
        *checked.entry("all six").or_default() += u32::from(kinds(&project).iter().all(|kind| kind.1));
    }
    assert!(
        checked.len() == 7 && checked.values().all(|&count| count * 20 >= cases),
        "{checked:?} of {cases}"
    );
}

#[test]
fn a_plan_scores_the_same_as_a_new_feed_of_it() {
    assert_exports_score_the_same("out.zip", |project, _| project);
}

#[test]
fn a_plan_scores_the_same_as_its_source_feed_with_the_changes() {
    assert_exports_score_the_same("out.zip", |mut project, folder| {
        project.date = Some(jiff::civil::date(2026, 9, 16));
        exported(&project, &folder.join("source.zip")).unwrap();
        open(folder.join("source.zip")).unwrap()
    });
}

#[test]
fn a_plan_scores_the_same_as_its_exported_project() {
    assert_exports_score_the_same("out.ron", |project, _| project);
}
