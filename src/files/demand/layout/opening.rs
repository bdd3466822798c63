//! Opens a demand file at its first row. Of a workbook, it chooses the sheet.

use std::io::{Cursor, Read};
use std::path::Path;
use std::rc::Rc;

use jiff::civil::Date;

use super::guess::guess;
use super::layout::Layout;
use super::sample::names_a_day;
use crate::files::demand::days::{Candidate, choose};
use crate::files::demand::options::DemandOptions;
use crate::files::demand::when::read_date;
use crate::files::io::{Error, Result};
use crate::files::table::{Header, Label, MergedCells, Table, Workbook, open_as_csv};
use crate::project::DemandProblem;

/// A file, or one sheet of it, that can be read more than once.
pub struct Source<'a> {
    path: &'a Path,
    sheet: Option<Rc<[u8]>>,
    /// The sheet that is read, and then the others.
    sheets: Vec<String>,
    pub merged: MergedCells,
    pub notes: Vec<String>,
    pub doubts: Vec<DemandProblem>,
    /// The sheet, if it was chosen as a day.
    pub day: Option<String>,
}

pub struct Opened {
    pub layout: Layout,
    pub table: Table<'static>,
    is_demand: bool,
}

/// Whether its header is that of demand, whatever its rows hold.
pub fn looks_like_demand(path: &Path) -> bool {
    let options = DemandOptions::default();
    Source::new(path, &options, None)
        .and_then(|source| source.open(&options))
        .is_ok_and(|opened| opened.is_demand)
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, options: &DemandOptions, planned: Option<Date>) -> Result<Self> {
        let (sheets, merged, notes, doubts) = Default::default();
        let mut this = Self { path, sheet: None, sheets, merged, notes, doubts, day: None };
        let Some(mut book) = Workbook::open(path)? else { return Ok(this) };
        let mut why = String::new();
        let stated = options.sheet.as_deref().map(|sheet| book.find(sheet)).transpose()?;
        match stated.or_else(|| this.sheet_of_the_day(&book.shown, options, planned, &mut why)) {
            Some(name) => this.turn_to(&mut book, &name)?,
            None => this.turn_to_demand(&mut book, options)?,
        }
        let others = this.sheets[1..]
            .iter()
            .map(|name| if book.hidden.contains(name) { format!("{name} (hidden)") } else { name.clone() });
        let others = Vec::from_iter(others).join(", ");
        let others = if others.is_empty() { others } else { format!("; the others are {others}") };
        this.notes.push(format!("The sheet is \"{}\"{why}{others}.", this.sheets[0]));
        Ok(this)
    }

    fn turn_to(&mut self, book: &mut Workbook, name: &str) -> Result<()> {
        let sheet = book.read(name)?;
        (self.sheet, self.merged) = (Some(sheet.csv.into()), sheet.merged);
        let others = book.shown.iter().chain(&book.hidden).filter(|other| *other != name);
        self.sheets = std::iter::once(name.to_string()).chain(others.cloned()).collect();
        Ok(())
    }

    /// Passes over a cover or a page of notes. If no sheet looks like demand, it is the first.
    fn turn_to_demand(&mut self, book: &mut Workbook, options: &DemandOptions) -> Result<()> {
        let names = book.shown.clone();
        for name in names.iter().filter(|_| names.len() > 1) {
            self.turn_to(book, name)?;
            if self.open(options).is_ok_and(|opened| opened.is_demand) {
                return Ok(());
            }
        }
        self.turn_to(book, &names[0])
    }

    /// Where several sheets are named for days.
    fn sheet_of_the_day(
        &mut self,
        names: &[String],
        options: &DemandOptions,
        planned: Option<Date>,
        why: &mut String,
    ) -> Option<String> {
        let names = Vec::from_iter(names.iter().filter(|name| names_a_day(name)));
        let day = |(name, label): (&&String, Option<Label>)| {
            let date = read_date(name, options.date_order).ok();
            Candidate {
                date,
                text: name.to_string(),
                label: label.filter(|_| date.is_none()),
                rows: 1,
                ..Candidate::default()
            }
        };
        let days = Vec::from_iter(
            names.iter().zip(Label::read_all(names.iter().map(|name| name.as_str()))).map(day),
        );
        if days.len() < 2 {
            return None;
        }
        // A date that is asked for may be inside the sheet of its kind of day.
        let by_kind = DemandOptions { day: None, ..options.clone() };
        let choice = choose(&days, &by_kind, options.day.or(planned));
        let (first, alike) = choice.as_ref().map_or((0, 0), |choice| (choice.chosen[0], choice.chosen.len()));
        let name = names[first].clone();
        if let Ok(choice) = choice {
            self.doubts.extend(choice.doubt);
            if !choice.why.is_empty() {
                *why = format!(", {}", choice.why);
            }
        }
        if alike != 1 {
            self.doubts.push(DemandProblem::SheetGuessed { sheet: name.clone() });
        }
        self.day = Some(name.clone());
        Some(name)
    }

    /// Whether the sheet that is read is named for this date.
    pub fn is_sheet_of(&self, date: Date, options: &DemandOptions) -> bool {
        self.sheets.first().is_some_and(|name| read_date(name, options.date_order) == Ok(date))
    }

    pub fn open(&self, options: &DemandOptions) -> Result<Opened> {
        let bytes: Box<dyn Read> = match &self.sheet {
            Some(csv) => Box::new(Cursor::new(Rc::clone(csv))),
            None => open_as_csv(self.path)?,
        };
        let (table, (layout, is_demand)) = Table::open_with(self.path, bytes, |start| {
            let lines = Vec::from_iter(Header::candidates(start));
            let guess = guess(&lines, options).map_err(|cause| Error::new(self.path.display(), cause))?;
            Ok((guess.header.clone(), (guess.layout, guess.is_demand)))
        })?;
        Ok(Opened { layout: Layout { sheets: self.sheets.clone(), ..layout }, table, is_demand })
    }
}
