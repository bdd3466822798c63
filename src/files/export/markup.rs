//! Text on its way into HTML or SVG.

use std::io::Write;
use std::path::Path;

use crate::drawing::Palette;
use crate::files::io::{Result, write_atomically};

/// Control characters become spaces, as XML has no way to write them.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\'' => safe += "&#39;",
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}

/// A page that needs no other file, and runs no script. `body` is markup.
pub fn write_page(path: &Path, title: &str, style: &str, body: &str) -> Result<()> {
    let Palette { ink, soft_ink, rule, panel, canvas, gain, loss, .. } = Palette::LIGHT;
    let colours = [
        ("ink", ink),
        ("soft", soft_ink),
        ("rule", rule),
        ("panel", panel),
        ("canvas", canvas),
        ("gain", gain),
        ("loss", loss),
    ];
    let colours: String =
        colours.iter().map(|(name, colour)| format!("--{name}:#{};", colour.digits())).collect();
    write_atomically(path, |out| {
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n\
             <style>\n:root{{{colours}}}\n{}{style}</style>\n</head>\n<body>\n{body}</body>\n</html>",
            escaped(title),
            include_str!("page.css"),
        )
    })
}
