//! The dialog for a later closing.

use super::*;
use crate::model::{Demand, Gravity, Steps, time};
use crate::studio::document::Edit;

#[test]
fn chosen_lines_run_later_with_generated_demand_as_one_step() {
    let mut user = User::at("four-lines");
    let network = user.project().network;
    let demand =
        Gravity::by_lines(&network, Steps::closing_hours(&network).period(), 500, 0).generate(&network);
    user.send(Edit::Demand(Arc::new(demand), Vec::new()));
    let before = user.project();
    user.ask("run later");
    user.click("None");
    assert!(user.sees("Choose a line"));
    user.click("Line 1");
    user.type_into("Until", "22:00");
    user.wait_for("No further train fits");
    user.type_into("Until", "01:30");
    user.type_into("every", "15");
    user.wait_for("get home with these trains");
    assert!(user.sees("The generated demand now lasts until 25:30") && user.project().is_same_work(&before));
    user.click("Add the trains");
    let (plan, line) = (user.plan(), network.find_line("Line 1").unwrap());
    let added = Vec::from_iter(plan.service().added_trips(&network));
    assert!(added.iter().all(|&trip| plan.network(&network).line_of(trip) == line));
    let last = added.iter().map(|&trip| plan.start(&network, trip)).max().unwrap();
    assert!(time("25:15") < last && last <= time("25:30"), "{last}");
    assert!(user.sees("every 15 minutes until 25:30") && user.sees("repeats until 25:30"));
    user.undo_to(&before, 1);
    assert!(!user.sees("until 25:30"));
}

#[test]
fn the_optimiser_aligns_the_added_trains() {
    let mut user = User::at("four-lines");
    let steps = Steps::closing_hours(&user.project().network);
    user.send(Edit::Demand(Arc::new(Demand::EveryPair(steps)), Vec::new()));
    user.0.state_mut().solvers.optimiser.request.time_limit = Some(WallTime::from_secs(3));
    user.click("Service");
    user.click("Run later…");
    user.wait_for("get home with these trains");
    user.click("Add and optimise");
    user.wait_for("not yet applied");
    let (document, added) = (&user.0.state().document, user.plan());
    let scenario = document.scenario();
    assert!(scenario.served(document.plan()) > scenario.served(&added));
    let network = document.published();
    let mut trips = added.service().added_trips(network);
    assert!(trips.any(|trip| !added.agrees_on(network, document.plan(), trip)));
}
