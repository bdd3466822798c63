//! Every view, in the order of the tabs.

use super::access::AccessView;
use super::connections::ConnectionsView;
use super::diagram::DiagramView;
use super::journeys::JourneysView;
use super::map::MapView;
use super::network::NetworkView;
use super::optimize::OptimizeView;
use super::plans::PlansView;
use super::risk::RiskView;
use super::service::ServiceView;
use super::transfers::TransfersView;
use super::view::View;

pub fn all_views() -> Vec<Box<dyn View>> {
    vec![
        Box::<MapView>::default(),
        Box::<DiagramView>::default(),
        Box::<ConnectionsView>::default(),
        Box::<AccessView>::default(),
        Box::<ServiceView>::default(),
        Box::<OptimizeView>::default(),
        Box::<RiskView>::default(),
        Box::<TransfersView>::default(),
        Box::<JourneysView>::default(),
        Box::<PlansView>::default(),
        Box::<NetworkView>::default(),
    ]
}
