//! The one place where bytes become text, whatever program saved them.

use std::io::{self, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::bounded::Bounded;
use crate::project::FileProblemKind;

/// The encoding is judged on this much of the file.
const SAMPLE_BYTES: u64 = 4 << 20;

pub struct Text<'a> {
    /// UTF-8 with no byte-order mark.
    pub reader: Box<dyn Read + 'a>,
    /// Set when the encoding had to be guessed.
    pub guess: Option<FileProblemKind>,
}

impl<'a> Text<'a> {
    pub fn decode(bytes: impl Read + 'a) -> io::Result<Self> {
        let (mut bytes, mut sample) = (Bounded::file(bytes), Vec::new());
        bytes.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
        let is_whole = (sample.len() as u64) < SAMPLE_BYTES;
        let evident = evident_encoding(&sample, is_whole);
        if evident.is_none_or(|encoding| encoding == UTF_8) && sample.contains(&0) {
            return Err(io::Error::other("this is not a text file; save a spreadsheet as CSV first"));
        }
        let encoding = evident.unwrap_or_else(|| {
            if is_damaged_utf8(&sample) {
                return UTF_8;
            }
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&sample, is_whole);
            detector.guess(None, Utf8Detection::Deny)
        });
        let reader = DecodeReaderBytesBuilder::new()
            .encoding((evident != Some(UTF_8)).then_some(encoding))
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(sample).chain(bytes));
        let guess = evident.is_none().then(|| match encoding == UTF_8 {
            true => FileProblemKind::DamagedText,
            false => FileProblemKind::EncodingGuessed(encoding.name()),
        });
        Ok(Self { reader: Box::new(reader), guess })
    }

    /// For a planner who knows better than the guess.
    pub fn decode_as(bytes: impl Read + 'a, encoding: &'static Encoding) -> Self {
        let reader = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(Bounded::file(bytes));
        Self { reader: Box::new(reader), guess: None }
    }

    pub fn into_string(mut self) -> io::Result<String> {
        let mut text = String::new();
        self.reader.read_to_string(&mut text)?;
        Ok(text)
    }
}

/// Text in a code page almost never has more letters that pass for UTF-8 than bytes that do not.
fn is_damaged_utf8(sample: &[u8]) -> bool {
    let letters: usize =
        sample.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    letters >= 3 * sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>()
}

fn evident_encoding(sample: &[u8], is_whole: bool) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(sample) {
        return Some(marked);
    }
    match sample {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => match std::str::from_utf8(sample) {
            Err(error) if is_whole || error.error_len().is_some() => None,
            _ => Some(UTF_8),
        },
    }
}
