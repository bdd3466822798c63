//! What an export is to show, by the names that a person would give.

use super::error::{NoAnswer, Result};
use super::opening::Planner;
use crate::access::AnchorEnd;
use crate::drawing::{Corridor, Paper};
use crate::files::{Content, ExportOptions};
use crate::model::StationFinder;

/// What a picture or a page shows. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportRequest {
    /// `None` for a diagram if `line` or `via` is set, and the map if `plain` is; otherwise the report in a `.pdf`
    /// or `.html`, and the map in a `.png` or `.svg`.
    pub content: Option<Content>,
    /// Only for a `.pdf` or `.html`. `None` puts posters on A3, the report on A4, and a picture on a page of
    /// its own size.
    pub paper: Option<Paper>,
    /// The name of the project's plan to compare with; `None` for the published timetable.
    pub against: Option<String>,
    /// The station that the map looks from, or the only one to get a poster.
    pub from: Option<String>,
    /// The station that the map looks to, unless `from` is set.
    pub to: Option<String>,
    /// The map shows the network alone, and not who can get where.
    pub plain: bool,
    /// The line of the diagram, along its longest branch.
    pub line: Option<String>,
    /// Two or more stations that the diagram's corridor runs through, unless `line` is set.
    pub via: Vec<String>,
    /// Draws maps and charts on a dark background.
    pub dark: bool,
}

impl Planner {
    /// Finds the stations and lines that it names. The trade-off curve is left for the caller to find.
    pub(crate) fn export_options(&self, request: &ExportRequest) -> Result<ExportOptions> {
        let network = self.project.plan.network(&self.project.network);
        let finder = StationFinder::new(network);
        let find = |name: &String| finder.find(name).map_err(NoAnswer::refused);
        let station = match (&request.from, &request.to) {
            (Some(name), _) => Some((find(name)?, AnchorEnd::Origin)),
            (None, Some(name)) => Some((find(name)?, AnchorEnd::Destination)),
            (None, None) => None,
        };
        let via = request.via.iter().map(find).collect::<Result<Vec<_>>>()?;
        let corridor = match &request.line {
            Some(line) => Corridor::of_line(network, network.find_line(line).map_err(NoAnswer::refused)?)
                .into_iter()
                .next(),
            None if via.is_empty() => None,
            None => Some(Corridor::through(network, &via).map_err(NoAnswer::refused)?),
        };
        Ok(ExportOptions {
            content: request
                .content
                .or(corridor.as_ref().map(|_| Content::Diagram))
                .or(request.plain.then_some(Content::Map)),
            paper: request.paper,
            against: request.against.clone(),
            station,
            corridor,
            is_plain_map: request.plain,
            is_dark: request.dark,
            ..ExportOptions::default()
        })
    }
}
