//! Chooses between GTFS-Fares v2 and v1. The reference recommends v2 where a feed has both.

use jiff::civil::Date;

use super::{leg_fares, tickets};
use crate::files::gtfs::feed::Feed;
use crate::files::io::Error;
use crate::model::Timetable;
use crate::model::fares::Fares;
use crate::project::{FareProblem, FileProblem, FileProblemKind};

pub fn read(feed: &mut Feed, timetable: &Timetable, date: Date, problems: &mut Vec<FileProblem>) -> Fares {
    let left_out = |error: Error| {
        error.into_problem(|cause| FileProblemKind::Fares(FareProblem::FaresLeftOut { cause }))
    };
    let newer = leg_fares::read(feed, timetable, date, problems);
    if !matches!(newer, Ok(Some(_))) {
        problems.retain(|problem| {
            !matches!(problem.kind, FileProblemKind::Fares(FareProblem::RiderTaken { .. }))
        });
    }
    let fares = match newer {
        Ok(Some(fares)) => Ok(Some(fares)),
        Ok(None) => tickets::read(feed, timetable, problems),
        Err(error) => match tickets::read(feed, timetable, problems) {
            Ok(None) => Err(error),
            Ok(older) => {
                problems.push(
                    error.into_problem(|cause| FileProblemKind::Fares(FareProblem::OlderFaresUsed { cause })),
                );
                Ok(older)
            }
            Err(second) => {
                problems.push(left_out(error));
                Err(second)
            }
        },
    };
    let fares = fares.map(Option::unwrap_or_default).unwrap_or_else(|error| {
        problems.push(left_out(error));
        Fares { unknown: true, ..Fares::default() }
    });
    if let currencies @ [_, _, ..] = &fares.currencies()[..] {
        let currencies = currencies.iter().map(ToString::to_string).collect();
        problems.push(FileProblemKind::Fares(FareProblem::SeveralCurrencies { currencies }).in_general());
    }
    fares
}
