//! The trains that a plan runs, with the network that they make. It is built when it is first needed.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::model::network::{Network, Service};

/// Its service is never empty.
#[derive(Clone)]
pub(super) struct PlannedService {
    pub published: Arc<Network>,
    pub service: Arc<Service>,
    network: Arc<OnceLock<Arc<Network>>>,
}

impl PlannedService {
    pub fn new(published: &Arc<Network>, service: Arc<Service>) -> Option<Self> {
        (!service.is_empty()).then(|| Self {
            published: Arc::clone(published),
            service,
            network: Arc::default(),
        })
    }

    #[inline]
    pub fn network(&self) -> &Arc<Network> {
        // Building it takes no other thread, so one that waits here is never needed for it.
        self.network.get_or_init(|| Arc::new(Network::under(&self.published, &self.service)))
    }

    pub fn forget_network(&mut self) {
        self.network = Arc::default();
    }
}

impl PartialEq for PlannedService {
    fn eq(&self, other: &Self) -> bool {
        self.service == other.service
    }
}

impl Eq for PlannedService {}

impl fmt::Debug for PlannedService {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.service.fmt(f)
    }
}
