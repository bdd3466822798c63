//! Adds services to a feed's calendar, each for a given set of dates.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::draft::{Draft, unused_id};
use super::table_edit::TableEdit;
use crate::files::gtfs::calendar::{Calendar, DATED, DATED_COLUMNS, WEEKDAYS, WEEKLY, format_date};
use crate::files::io::Result;
use crate::project::WeeklyPattern;

struct NewService {
    id: String,
    /// The name that was asked for.
    name: String,
    dates: Vec<Date>,
}

pub struct NewServices<'a> {
    calendar: &'a Calendar,
    services: Vec<NewService>,
}

impl<'a> NewServices<'a> {
    pub fn new(calendar: &'a Calendar) -> Self {
        Self { calendar, services: Vec::new() }
    }

    /// The id of a service for these dates, which are in order.
    pub fn add(&mut self, name: String, dates: &[Date]) -> String {
        if let Some(known) = self.services.iter().find(|known| known.name == name && known.dates == dates) {
            return known.id.clone();
        }
        let taken: BTreeSet<&str> = self.services.iter().map(|service| service.id.as_str()).collect();
        let id = unused_id(&name, |id| self.calendar.knows(id) || taken.contains(id));
        self.services.push(NewService { id: id.clone(), name, dates: dates.to_vec() });
        id
    }

    pub fn keep_only(&mut self, ids: &BTreeSet<&str>) {
        self.services.retain(|service| ids.contains(service.id.as_str()));
    }

    pub fn ids(&self) -> Vec<String> {
        self.services.iter().map(|service| service.id.clone()).collect()
    }

    /// A feed with no weekly calendar gets none.
    pub fn write(&self, draft: &mut Draft<'_>) -> Result<()> {
        let weekly = draft.edit(WEEKLY, &["service_id"])?;
        let (mut periods, mut exceptions) = (Vec::new(), Vec::new());
        for NewService { id, dates, .. } in &self.services {
            let mut except = |dates: &[Date], kind: &str| {
                let row = |&date: &Date| [id.clone(), format_date(date), kind.to_string()];
                exceptions.extend(
                    dates.iter().map(|date| Vec::from_iter(DATED_COLUMNS.into_iter().zip(row(date)))),
                );
            };
            let Some(pattern) = weekly.as_ref().and_then(|_| WeeklyPattern::fit(dates)) else {
                except(dates, "1");
                continue;
            };
            except(&pattern.added, "1");
            except(&pattern.removed, "2");
            let mut row = vec![
                ("service_id", id.clone()),
                ("start_date", format_date(pattern.first)),
                ("end_date", format_date(pattern.last)),
            ];
            row.extend(WEEKDAYS.into_iter().zip(pattern.weekdays.map(|runs| u8::from(runs).to_string())));
            periods.push(row);
        }
        if let Some(edit) = weekly {
            draft.keep(WEEKLY, edit.append(periods.iter().map(|cells| edit.row_of(cells)).collect())?);
        }
        let edit = match draft.edit(DATED, &DATED_COLUMNS)? {
            Some(edit) => edit,
            None => TableEdit::new(draft.feed.label(DATED), DATED_COLUMNS.join(",") + "\n", &DATED_COLUMNS)?,
        };
        draft.keep(DATED, edit.append(exceptions.iter().map(|cells| edit.row_of(cells)).collect())?);
        Ok(())
    }
}
