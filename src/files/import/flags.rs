//! The options of an import as a command line, which does again what was done in the preview.

use std::fmt;
use std::path::PathBuf;

use super::correction::Correction;
use super::options::ImportOptions;

#[derive(Clone, Debug, PartialEq)]
pub struct Flag {
    pub name: &'static str,
    pub value: String,
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let between = if self.value.starts_with('-') { '=' } else { ' ' };
        write!(f, "{}{between}{}", self.name, quoted(&self.value))
    }
}

/// Single quotes keep a text as it is, in PowerShell as in a Unix shell.
fn quoted(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_./:=".contains(c)) {
        return text.to_string();
    }
    format!("'{}'", text.replace('\'', if cfg!(windows) { "''" } else { r"'\''" }))
}

fn of_correction(correction: &Correction) -> Flag {
    Flag { name: correction.setting.flag(), value: correction.value() }
}

fn same(names: &[String; 2]) -> Flag {
    Flag { name: "--same-station", value: names.join("=") }
}

fn dropped(name: &str) -> Flag {
    Flag { name: "--drop-station", value: name.to_string() }
}

fn kept(name: &str) -> Flag {
    Flag { name: "--keep-station", value: name.to_string() }
}

impl ImportOptions {
    pub fn correction_flags(&self) -> Vec<Flag> {
        let choices = &self.station_choices;
        let flags = self.corrections.iter().map(of_correction).chain(choices.same.iter().map(same));
        let flags = flags.chain(choices.dropped.iter().map(|name| dropped(name)));
        flags.chain(choices.kept.iter().map(|name| kept(name))).collect()
    }

    pub fn take_back(&mut self, flag: &Flag) {
        self.corrections.retain(|own| of_correction(own) != *flag);
        let choices = &mut self.station_choices;
        choices.same.retain(|names| same(names) != *flag);
        choices.dropped.retain(|name| dropped(name) != *flag);
        choices.kept.retain(|name| kept(name) != *flag);
    }

    pub fn flags(&self) -> Vec<Flag> {
        let is_usual = self.headway == Self::default().headway;
        let general = [
            ("--stations", self.stations.as_ref().map(|path| path.display().to_string())),
            ("--headway", (!is_usual).then(|| self.headway.as_minutes().to_string())),
            ("--name", self.name.clone()),
            ("--time-zone", self.time_zone.clone()),
            ("--date", self.date.map(|date| date.to_string())),
            ("--holidays", Some(self.holiday_list()).filter(|list| !list.is_empty())),
            ("--valid", self.valid.as_ref().map(|dates| format!("{}..{}", dates.start(), dates.end()))),
        ];
        let general = general.into_iter().filter_map(|(name, value)| Some(Flag { name, value: value? }));
        general.chain(self.correction_flags()).collect()
    }

    pub fn command_line(&self, files: &[PathBuf]) -> String {
        let files = files.iter().map(|file| quoted(&file.display().to_string()));
        let words = Vec::from_iter(files.chain(self.flags().iter().map(Flag::to_string)));
        format!("lasttrain import {} --out feed.zip", words.join(" "))
    }
}
