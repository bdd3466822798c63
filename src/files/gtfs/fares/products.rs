//! Reads `fare_products.txt` for the default rider, with `rider_categories.txt` and `fare_media.txt`.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{amount, currency, lookup, stated};
use crate::files::gtfs::feed::Feed;
use crate::files::io::Result;
use crate::files::table::Table;
use crate::model::fares::{LegFares, Price, checked_amount};
use crate::project::{FareProblem, FileProblem, FileProblemKind};

pub const FILE: &str = "fare_products.txt";
const RIDERS: &str = "rider_categories.txt";

struct ProductRow {
    id: String,
    rider: Option<String>,
    price: Price,
}

/// Fills `products` and `rider`.
pub fn read(feed: &mut Feed, fares: &mut LegFares, problems: &mut Vec<FileProblem>) -> Result<()> {
    let rows = read_rows(feed, problems)?;
    let categories: BTreeSet<Option<&String>> = rows.iter().map(|row| row.rider.as_ref()).collect();
    let mut taken: BTreeSet<&String> = categories.iter().flatten().copied().collect();
    if !taken.is_empty() {
        // Where all prices are for one category, there is no choice to make.
        let is_choice = categories.len() > 1;
        let defaults = default_riders(feed)?;
        taken.retain(|&id| !is_choice || defaults.contains(id));
        let names = lookup(feed, RIDERS, "rider_category_id", "rider_category_name")?;
        let names: BTreeSet<&str> = taken.iter().map(|&id| names.get(id).unwrap_or(id).as_str()).collect();
        fares.rider = Some(Vec::from_iter(names).join(" or ")).filter(|rider| !rider.is_empty());
        let problem = match &fares.rider {
            Some(rider) => is_choice.then(|| FareProblem::RiderTaken { rider: rider.clone() }),
            None => defaults.is_empty().then_some(FareProblem::NoDefaultRider),
        };
        problems.extend(problem.map(|problem| FileProblemKind::Fares(problem).in_file(feed.label(FILE))));
    }
    for row in &rows {
        let prices = fares.products.entry(row.id.clone()).or_default();
        if row.rider.as_ref().is_none_or(|rider| taken.contains(rider)) {
            prices.push(row.price.clone());
        }
    }
    Ok(())
}

fn read_rows(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Vec<ProductRow>> {
    let media = media_names(feed)?;
    let mut table = feed.table(FILE, &["fare_product_id", "amount", "currency"])?;
    let [id, rider, medium, cost, currency_code] =
        table.columns(["fare_product_id", "rider_category_id", "fare_media_id", "amount", "currency"]);
    let (mut rows, mut seen) = (Vec::new(), BTreeSet::new());
    table.skipping_bad_rows(problems, |row| {
        let (product, currency) = (row.filled(id)?, currency(row, currency_code));
        row.filled(currency_code)?;
        let price = Price {
            amount: amount(row, cost, currency.as_deref(), checked_amount)?,
            currency,
            medium: stated(row, medium).map(|id| media.get(&id).cloned().unwrap_or(id)),
        };
        if !seen.insert([id, rider, medium, currency_code].map(|column| stated(row, column))) {
            return Err(row.error(format_args!("product {product} is listed twice for one rider and medium")));
        }
        rows.push(ProductRow { id: product.to_string(), rider: stated(row, rider), price });
        Ok(())
    })?;
    Ok(rows)
}

/// Prices know a medium by its name, so one that two media share cannot be used.
fn media_names(feed: &mut Feed) -> Result<BTreeMap<String, String>> {
    let names = lookup(feed, "fare_media.txt", "fare_media_id", "fare_media_name")?;
    let is_unique = |name: &String| names.values().filter(|&other| other == name).count() == 1;
    Ok(names.clone().into_iter().filter(|(_, name)| is_unique(name)).collect())
}

/// Each agency of a feed may have its own.
fn default_riders(feed: &mut Feed) -> Result<BTreeSet<String>> {
    let mut defaults = BTreeSet::new();
    let Some(mut table) = feed.optional_table(RIDERS, &["rider_category_id"])? else { return Ok(defaults) };
    let [id, is_default] = table.columns(["rider_category_id", "is_default_fare_category"]);
    while table.advance()? {
        if table.unless_blank(is_default, Table::whole::<u8>)? == Some(1) {
            defaults.insert(table.filled(id)?.to_string());
        }
    }
    Ok(defaults)
}
