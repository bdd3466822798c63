//! Finds fonts of the system for the letters that our typeface lacks.

use std::collections::BTreeSet;

use resvg::usvg::fontdb::{Database, FaceInfo, Style};
use skrifa::{FontRef, MetadataProvider};

use crate::drawing::typeface;

/// The system's fonts are listed only once some letter needs them.
#[derive(Default)]
pub struct SystemFonts {
    pub database: Database,
    /// The letters asked for that no font has.
    missing: BTreeSet<char>,
}

impl SystemFonts {
    /// As few faces as the letters need: upright sans-serif ones of the nearest weight first.
    pub fn faces_for(&mut self, letters: impl Iterator<Item = char>, bold: bool) -> Vec<FaceInfo> {
        let mut letters = BTreeSet::from_iter(letters.filter(|letter| !letter.is_ascii()));
        letters.retain(|&letter| !typeface::has_letter(letter) && !letter.is_control());
        if !letters.is_empty() && self.database.is_empty() {
            self.database.load_system_fonts();
        }
        let mut faces: Vec<_> = self.database.faces().collect();
        faces.sort_by_key(|&face| {
            let named = |part: &str| face.families.iter().any(|family| family.0.contains(part));
            (
                face.style != Style::Normal,
                named("Serif") || named("Mono"),
                face.weight.0.abs_diff(if bold { 700 } else { 400 }),
                !named(" SC"),
                // The order in which a folder is listed must not decide.
                &face.post_script_name,
            )
        });
        faces.retain(|face| {
            let before = letters.len();
            if before > 0 {
                self.database.with_face_data(face.id, |bytes, index| {
                    if let Ok(charmap) = FontRef::from_index(bytes, index).map(|font| font.charmap()) {
                        letters.retain(|&letter| charmap.map(letter).is_none());
                    }
                });
            }
            letters.len() < before
        });
        self.missing.extend(letters);
        faces.into_iter().cloned().collect()
    }

    /// What to tell the user, if some letter has no font.
    pub fn remark(&self) -> Option<String> {
        self.missing.first().copied().map(typeface::missing_font_note)
    }
}
