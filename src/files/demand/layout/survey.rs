//! What only the whole file can tell. It is read ahead for no more than is in doubt.

use rustc_hash::FxHashSet;

use super::layout::Layout;
use super::opening::Source;
use super::roles::{Form, Role};
use crate::files::demand::options::{DateOrder, DemandOptions};
use crate::files::demand::when::{date_in, order_shown_by};
use crate::files::io::Result;
use crate::files::table::{Column, mentions, words_of};
use crate::model::StationMatcher;

/// Dates that need no order are taken for the file's habit after this many rows.
const ROWS_OF_PLAIN_DATES: usize = 100;
const MOST_NAMES: usize = 10_000;

pub struct Survey<'a> {
    pub source: &'a Source<'a>,
    pub layout: &'a Layout,
    pub options: &'a DemandOptions,
}

impl Survey<'_> {
    /// From the first date that can be read only one way, as `16/09/2026` can.
    pub fn date_order(&self) -> Result<Option<DateOrder>> {
        let Self { source, layout, options } = self;
        let titles = layout.counts.iter().filter_map(|column| column.day.as_ref()).chain(&layout.sheets);
        let shown = titles.chain(&layout.title_day).find_map(|title| order_shown_by(date_in(title)).ok()?);
        let columns = [Role::Time, Role::Hour, Role::Date, Role::Day].map(|role| layout.column(role));
        if options.date_order.or(shown).is_some() {
            return Ok(options.date_order.or(shown));
        }
        let (mut table, mut is_in_doubt, mut rows) = (source.open(options)?.table, false, 0);
        while (is_in_doubt || rows < ROWS_OF_PLAIN_DATES) && table.advance()? {
            rows += 1;
            for column in columns {
                match order_shown_by(date_in(table.cell(column))) {
                    Ok(Some(order)) => return Ok(Some(order)),
                    Ok(None) => {}
                    Err(()) => is_in_doubt = true,
                }
            }
        }
        Ok(None)
    }

    /// For a network in which one station's code is another's id: whether the file means codes, by
    /// the names that can only be one or the other, or else by its title. `None` if nothing tells.
    pub fn means_codes(&self, matcher: &StationMatcher<'_>) -> Result<Option<bool>> {
        let Self { source, layout, options } = self;
        let (mut names, mut table) = (FxHashSet::default(), source.open(options)?.table);
        let mut columns =
            [Role::Origin, Role::Destination, Role::Station].map(|role| layout.column(role)).to_vec();
        if layout.form == Form::Matrix {
            columns.push(Column::at(Some(layout.stub), "station"));
        }
        while names.len() < MOST_NAMES && table.advance()? {
            names.extend(columns.iter().map(|&column| table.cell(column).to_string()));
        }
        let only = |code: bool| {
            let is = |name: &&String| {
                matcher.with_code(name).is_some() == code && matcher.with_id(name).is_some() != code
            };
            names.iter().filter(is).count()
        };
        let (codes, ids) = (only(true), only(false));
        let title = words_of(&[layout.title(Role::Origin), layout.title(Role::Station)].join(" "));
        let by_title =
            [("code 编码 代码", true), ("id", false)].into_iter().find(|(word, _)| mentions(&title, word));
        Ok((codes != ids).then_some(codes > ids).or(by_title.map(|(_, means_codes)| means_codes)))
    }
}
