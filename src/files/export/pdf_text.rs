//! Turns a line of text into glyphs for a PDF, each of which knows the letters that it stands for.

use std::ops::Range;

use harfrust::{Direction, FontRef, ShapeOptions, ShaperData, UnicodeBuffer};
use krilla::Data;
use krilla::text::{Font, GlyphId, KrillaGlyph, Tag};
use skrifa::MetadataProvider;
use skrifa::charmap::Charmap;
use unicode_bidi::ParagraphBidiInfo;

use super::fonts::SystemFonts;
use crate::drawing::typeface;

/// The bytes of a font, and its place in them if they are a collection.
pub struct FontFile {
    data: Data,
    index: u32,
}

/// Our typeface in one weight, followed by the fonts for the letters that it lacks.
pub struct Typesetter<'a> {
    faces: Vec<Face<'a>>,
}

struct Face<'a> {
    embedded: Font,
    tables: FontRef<'a>,
    charmap: Charmap<'a>,
    shaping: ShaperData,
}

/// Glyphs of one font, from left to right. Lengths are in ems.
pub struct GlyphRun {
    pub font: Font,
    pub text: String,
    pub glyphs: Vec<KrillaGlyph>,
    pub width: f32,
}

impl FontFile {
    /// Ours, and those of the system that the letters need.
    pub fn all_for(letters: impl Iterator<Item = char>, bold: bool, system: &mut SystemFonts) -> Vec<Self> {
        let own = Self { data: typeface::FACES[usize::from(bold)].into(), index: 0 };
        let read = |bytes: &[u8], index| Self { data: bytes.to_vec().into(), index };
        let others = system.faces_for(letters, bold).into_iter();
        [own]
            .into_iter()
            .chain(others.filter_map(|face| system.database.with_face_data(face.id, read)))
            .collect()
    }
}

impl<'a> Typesetter<'a> {
    pub fn new(files: &'a [FontFile], bold: bool) -> Result<Self, String> {
        // A variable font's default is often its thinnest.
        let weight = [(Tag::new(b"wght"), if bold { 600.0 } else { 400.0 })];
        let face = |FontFile { data, index }: &'a FontFile| {
            let tables = FontRef::from_index(data.as_ref(), *index).ok()?;
            let variations = if tables.axes().is_empty() { &[][..] } else { &weight };
            let embedded = Font::new_variable(data.clone(), *index, variations)?;
            Some(Face { embedded, charmap: tables.charmap(), shaping: ShaperData::new(&tables), tables })
        };
        let faces = files.iter().map(face).collect::<Option<_>>();
        Ok(Self { faces: faces.ok_or("a font of the system that it needs cannot be read")? })
    }

    /// From left to right, whichever way each part is read.
    pub fn set(&self, text: &str) -> Vec<GlyphRun> {
        let text = text.replace(char::is_control, " ");
        let mut runs = Vec::new();
        if text.is_empty() {
            return runs;
        }
        let (levels, parts) =
            ParagraphBidiInfo::new(&text, Some(unicode_bidi::Level::ltr())).visual_runs(0..text.len());
        for part in parts {
            let is_reversed = levels[part.start].is_rtl();
            let mut pieces = self.by_face(&text[part.clone()]);
            if is_reversed {
                pieces.reverse();
            }
            let shape = |(face, piece): (usize, Range<usize>)| {
                self.faces[face].shape(&text[part.clone()][piece], is_reversed)
            };
            runs.extend(pieces.into_iter().map(shape));
        }
        runs
    }

    /// A letter that no face has is left blank, but can still be selected.
    fn by_face(&self, text: &str) -> Vec<(usize, Range<usize>)> {
        let mut pieces: Vec<(usize, Range<usize>)> = Vec::new();
        for (at, letter) in text.char_indices() {
            let face = self.faces.iter().position(|face| face.charmap.map(letter).is_some()).unwrap_or(0);
            let end = at + letter.len_utf8();
            match pieces.last_mut() {
                Some((last, piece)) if *last == face => piece.end = end,
                _ => pieces.push((face, at..end)),
            }
        }
        pieces
    }
}

impl Face<'_> {
    fn shape(&self, text: &str, is_reversed: bool) -> GlyphRun {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_reversed { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        let shaped = self.shaping.shaper(&self.tables).build().shape(buffer, ShapeOptions::new());
        let mut starts = Vec::from_iter(shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize));
        starts.sort_unstable();
        let em = |units: i32| units as f32 / self.embedded.units_per_em();
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(glyph, place)| {
            let start = glyph.cluster as usize;
            let end =
                starts.get(starts.partition_point(|&other| other <= start)).map_or(text.len(), |&end| end);
            let [advance, right, up] = [place.x_advance, place.x_offset, place.y_offset].map(em);
            KrillaGlyph::new(GlyphId::new(glyph.glyph_id), advance, right, up, 0.0, start..end, None)
        });
        GlyphRun {
            font: self.embedded.clone(),
            text: text.to_string(),
            glyphs: glyphs.collect(),
            width: em(shaped.glyph_positions().iter().map(|place| place.x_advance).sum()),
        }
    }
}
