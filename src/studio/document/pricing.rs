//! The price of the plan on show, which is worked out in the background and so may lag.

use std::sync::Arc;

use crate::access::Price;

#[derive(Clone, Default)]
pub struct ShownPrice {
    /// The newest that is known for this network and demand.
    pub price: Option<Arc<Price>>,
    /// It is that of an earlier plan, baseline or set of rules.
    pub lags: bool,
}
