//! What the products of GTFS-Fares v2 cost in each currency and with each medium.

use crate::model::Network;
use crate::model::fares::{LegFares, Price};

#[derive(Clone, Copy, PartialEq)]
pub enum Media {
    /// Only prices that name no medium.
    Unnamed,
    /// A place in `LegFares::media`.
    One(usize),
    /// Each leg by its cheapest, for a journey that no one medium covers. That loses a medium's transfers.
    Several,
}

/// What each rule's product costs, paid in one way. `None` if it cannot be had so.
pub struct PriceList {
    /// A place in `Fares::currencies`.
    pub currency: usize,
    pub media: Media,
    pub legs: Vec<Option<f64>>,
    pub transfers: Vec<Option<f64>>,
    /// Of all legs in the currency.
    pub dearest: f64,
}

pub fn lowest(prices: impl Iterator<Item = f64>) -> Option<f64> {
    prices.reduce(f64::min)
}

impl PriceList {
    pub fn all(network: &Network, fares: &LegFares) -> Vec<Self> {
        let (names, mut lists) = (fares.media(), Vec::new());
        let mut ways = vec![Media::Unnamed];
        ways.extend((0..names.len()).map(Media::One).chain((names.len() > 1).then_some(Media::Several)));
        for (number, currency) in network.fares.currencies().into_iter().enumerate() {
            let cost = |product: &String, media: Media| {
                let is_payable = |price: &&Price| match (&price.medium, media) {
                    _ if network.fares.currency_of(&price.currency) != currency => false,
                    (None, _) | (_, Media::Several) => true,
                    (Some(name), Media::One(medium)) => name == names[medium],
                    (Some(_), Media::Unnamed) => false,
                };
                lowest(fares.products.get(product)?.iter().filter(is_payable).map(|price| price.amount))
            };
            let legs = |media| Vec::from_iter(fares.legs.iter().map(|rule| cost(&rule.product, media)));
            let dearest = ways.iter().flat_map(|&media| legs(media)).flatten().fold(0.0, f64::max);
            for &media in &ways {
                let of_transfers = if media == Media::Several { Media::Unnamed } else { media };
                let transfers = fares.transfers.iter().map(|rule| {
                    rule.product.as_ref().map_or(Some(0.0), |product| cost(product, of_transfers))
                });
                lists.push(Self {
                    currency: number,
                    media,
                    legs: legs(media),
                    transfers: transfers.collect(),
                    dearest,
                });
            }
        }
        lists
    }
}
