//! Parsers for the values of flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::model::{Duration, LineId, Network, Time};

/// For a table, which must not pass for a file that only `export` writes.
pub fn table_path(text: &str) -> Result<PathBuf, String> {
    match [".zip", ".ron", ".xlsx"].into_iter().find(|extension| text.to_lowercase().ends_with(extension)) {
        Some(extension) => Err(format!(
            "this writes a CSV table, not {extension}; see `lasttrain export` for feeds and projects"
        )),
        None => Ok(text.into()),
    }
}

pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|choice| choice.0)).map(move |name| {
        choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&name)).unwrap_or(&choices[0]).1
    })
}

pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| format!("\"{text}\" is not a number"))
}

pub fn wall_time(text: &str) -> Result<std::time::Duration, String> {
    std::time::Duration::try_from_secs_f64(number(text)?).map_err(|error| error.to_string())
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds: u32 =
        text.trim().parse().map_err(|_| format!("\"{text}\" is not a whole number of seconds"))?;
    Duration::checked(seconds.into())
}

/// Reads `LINE=TIME`, or a time alone for every line.
pub fn lines_and_time(network: &Network, text: &str) -> Result<(Vec<LineId>, Time), String> {
    let (lines, time) = match text.rsplit_once('=') {
        Some((line, time)) => (vec![network.find_line(line.trim())?], time),
        None => (network.lines.ids().collect(), text),
    };
    Ok((lines, Time::parse_typed(time)?))
}
