//! Reads the names of stops in other languages, from `translations.txt`.

use rustc_hash::FxHashMap;

use super::feed::Feed;
use crate::files::io::Result;
use crate::project::FileProblem;

pub const FILE: &str = "translations.txt";

struct Translation {
    language: String,
    name: String,
}

#[derive(Default)]
pub struct StopNames {
    by_id: FxHashMap<String, Vec<Translation>>,
    by_name: FxHashMap<String, Vec<Translation>>,
}

impl StopNames {
    pub fn read(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Self> {
        let mut this = Self::default();
        let Some(mut table) = feed.optional_table(FILE, &["translation"])? else { return Ok(this) };
        // Before the file was standard, a row translated a text wherever it stood.
        let is_old_form = table.header.has("trans_id") && !table.header.has("table_name");
        let missing = ["table_name", "field_name"].into_iter().find(|name| !table.header.has(name));
        if let Some(name) = missing.filter(|_| !is_old_form) {
            return Err(table.error(format_args!("no column called {name}")));
        }
        let [of_table, field, id, name] =
            table.columns(["table_name", "field_name", "record_id", "translation"]);
        let [original, language] =
            table.columns(if is_old_form { ["trans_id", "lang"] } else { ["field_value", "language"] });
        table.skipping_bad_rows(problems, |row| {
            let is = |column, word: &str| row.cell(column).eq_ignore_ascii_case(word);
            let is_of_a_stop = is_old_form || is(of_table, "stops") && is(field, "stop_name");
            if !is_of_a_stop || row.cell(name).is_empty() {
                return Ok(());
            }
            let (list, key) = match (row.cell(id), row.cell(original)) {
                ("", "") => return Err(row.error("nothing says which stop's name this translates")),
                ("", original) => (&mut this.by_name, original),
                (id, _) => (&mut this.by_id, id),
            };
            let (language, name) = (row.cell(language).to_lowercase(), row.cell(name).to_string());
            list.entry(key.to_string()).or_default().push(Translation { language, name });
            Ok(())
        })?;
        Ok(this)
    }

    /// In each language, a row that names the stop beats one that quotes its name.
    pub fn of(&self, id: &str, name: &str) -> impl Iterator<Item = &str> {
        let own = self.by_id.get(id).map_or(&[][..], Vec::as_slice);
        let quoted = self.by_name.get(name).into_iter().flatten();
        let quoted = quoted.filter(|row| own.iter().all(|own| own.language != row.language));
        own.iter().chain(quoted).map(|row| row.name.as_str())
    }
}
