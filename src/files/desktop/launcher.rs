//! The studio's entry in a Linux desktop's menu.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::files::io::{Error, Result, write_atomically};

const ENTRY: &str = include_str!("../../../assets/lasttrain.desktop");
const ICON: &[u8] = include_bytes!("../../../assets/icon.png");

/// Writes the entry and the icon under `data`, and returns their paths.
pub fn install_launcher(data: &Path, program: &Path) -> Result<[PathBuf; 2]> {
    // The menu's search path seldom has cargo's folder. Its format unescapes a command twice.
    let escape = |letter: char| match letter {
        '\\' => r"\\\\".to_string(),
        '"' | '`' | '$' => format!(r"\\{letter}"),
        '%' => "%%".to_string(),
        _ => letter.to_string(),
    };
    let command: String = program.display().to_string().chars().map(escape).collect();
    let entry = ENTRY.replace("Exec=lasttrain", &format!("Exec=\"{command}\""));
    let paths = ["applications/lasttrain.desktop", "icons/hicolor/128x128/apps/lasttrain.png"]
        .map(|path| data.join(path));
    for (path, bytes) in paths.iter().zip([entry.as_bytes(), ICON]) {
        path.parent().map(std::fs::create_dir_all).transpose().map_err(|error| Error::io(path, &error))?;
        write_atomically(path, |out| out.write_all(bytes))?;
    }
    Ok(paths)
}
