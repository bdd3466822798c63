//! The fare of one journey, and its wording.

use crate::model::Network;
use crate::model::fares::in_currency;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fare {
    pub price: f64,
    /// Some leg has no fare, and is counted at the dearest one. The price is for ranking, not for showing.
    pub is_assumed: bool,
    /// A place in `Fares::currencies`.
    pub(super) currency: usize,
    /// A place in `LegFares::media`, if the whole journey is paid with one.
    pub(super) medium: Option<usize>,
}

impl Fare {
    /// The price, if the network states it.
    pub fn stated(self) -> Option<f64> {
        (!self.is_assumed).then_some(self.price)
    }

    /// `None` unless the price is stated in one.
    pub fn currency(self, network: &Network) -> Option<&str> {
        let currency = network.fares.currencies().get(self.currency).copied();
        currency.filter(|currency| !self.is_assumed && !currency.is_empty())
    }

    /// Whose price it is and what it is paid with, where that matters: `Adult, Clipper`.
    pub fn terms(self, network: &Network) -> Option<String> {
        let by_leg = network.fares.by_leg.as_ref().filter(|_| !self.is_assumed)?;
        let medium = self.medium.and_then(|medium| by_leg.media().get(medium).copied());
        let terms: Vec<&str> = by_leg.rider.as_deref().into_iter().chain(medium).collect();
        (!terms.is_empty()).then(|| terms.join(", "))
    }

    /// `12.00 INR`, or `2.50 USD (Adult, Clipper)`.
    pub fn describe(self, network: &Network) -> String {
        let Some(price) = self.stated() else { return "no fare stated".to_string() };
        let terms = self.terms(network).map(|terms| format!(" ({terms})"));
        in_currency(price, self.currency(network).unwrap_or_default()) + &terms.unwrap_or_default()
    }
}
