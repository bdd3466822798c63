//! Problems as they are saved, which is as words. Reading gives back what kind and place it can.

use crate::model::Network;
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

pub(super) fn saved_problems(problems: &[FileProblem]) -> Vec<String> {
    problems.iter().filter(|problem| !problem.is_notice()).map(FileProblem::to_string).collect()
}

/// Without their flags, which are for opening a feed.
pub(super) fn saved_notices(problems: &[FileProblem]) -> Vec<String> {
    problems.iter().filter(|problem| problem.is_notice()).map(FileProblem::without_remedy).collect()
}

pub(super) fn read_notice(words: String) -> FileProblem {
    FileProblemKind::Feed(FeedProblem::SavedNotice(words)).in_general()
}

pub(super) fn read_problem(words: String) -> FileProblem {
    let trip = words.split_once(" trip ").and_then(|(_, rest)| rest.split(' ').next()).map(String::from);
    FileProblemKind::Saved { words, trip }.in_general()
}

/// The saved problems, and each station that no train calls at, whether or not it was saved among them.
pub(super) fn read_network_problems(saved: Vec<String>, network: &Network) -> Vec<FileProblem> {
    let mut unserved: Vec<FileProblem> = (network.stations.entries())
        .filter(|&(id, _)| network.platforms_at[id].is_empty())
        .map(|(_, station)| {
            FileProblemKind::Unserved { station: station.id.clone(), name: station.name.clone() }.in_general()
        })
        .collect();
    let mut problems = Vec::new();
    for words in saved {
        problems.push(match unserved.iter().position(|problem| problem.to_string() == words) {
            Some(at) => unserved.remove(at),
            None => read_problem(words),
        });
    }
    problems.extend(unserved);
    problems
}
