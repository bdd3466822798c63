use std::sync::Arc;

use fastrand::Rng;

use super::cheapest::PathQuery;
use super::cost::End;
use super::services::Services;
use crate::model::fares::{Fares, Ticket, Validity};
use crate::model::{Costs, Network, Plan, Time, Timetable, time, timetable};

/// For the networks of `random_timetable`. A third have none.
pub(super) fn random_fares(timetable: &Timetable, random: &mut Rng) -> Fares {
    let (stations, routes, by_leg) = (timetable.stations.len(), timetable.routes.len(), random.bool());
    let mut fares = Fares::default();
    for _ in 0..random.usize(..3) * 12 {
        let mut maybe = |prefix: &str, count: usize, odds: u8| {
            (random.u8(..odds) > 0).then(|| format!("{prefix}{}", random.usize(..count)))
        };
        let valid = vec![Validity {
            from: maybe("s", stations, 8),
            to: maybe("s", stations, 8),
            line: maybe("r", routes, 2),
        }];
        let changes = if by_leg { Some(0) } else { [None, None, Some(0), Some(1)][random.usize(..4)] };
        fares.tickets.push(Ticket {
            price: random.u8(..20).into(),
            changes,
            seconds: random.bool().then_some(400),
            valid,
        });
    }
    fares
}

#[test]
fn a_through_ticket_is_paid_once_even_if_it_is_cheaper_than_its_first_leg() {
    let mut timetable = timetable(
        "A/0 a: w 23:00, x 23:05
         B/0 b: x 23:09, s 23:15
         C/0 c: w 23:00, s 23:14",
    );
    let ticket = |price, to: &str, lines: &[&str]| {
        let valid = lines.iter().map(|line| Validity {
            from: Some("w".to_string()),
            to: Some(to.to_string()),
            line: Some(line.to_string()),
        });
        Ticket { price, changes: None, seconds: None, valid: valid.collect() }
    };
    timetable.fares.tickets =
        vec![ticket(50.0, "x", &["A"]), ticket(2.0, "s", &["A", "B"]), ticket(20.0, "s", &["C"])];
    let network = Arc::new(Network::new(timetable));
    let ends = ["w", "s"].map(|name| End::find(&network, &[], name).unwrap());
    let (found, _) = Services::new(network, Plan::default()).cheapest(
        PathQuery {
            ends: ends.each_ref(),
            at: time("23:00"),
            arrive_by: Time::END,
            costs: &Costs::default(),
            patience: None,
        },
        1,
    );
    assert_eq!((found[0].0.legs.len(), found[0].1.fare.unwrap().price), (2, 2.0));
}
