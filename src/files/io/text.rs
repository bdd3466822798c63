//! The one place where bytes become text, whatever program saved them.

use std::io::{self, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use rustc_hash::FxHashSet;

use super::bounded::Bounded;
use crate::project::FileProblemKind;

/// The encoding is judged on this much of the file.
const SAMPLE_BYTES: u64 = 4 << 20;
/// In EUC-KR. Half of the Chinese letters start with a later byte.
const LAST_HANGUL_LEAD: u8 = 0xC8;
/// What the accented letters of other code pages become in Shift JIS.
const HALF_WIDTH_KANA: char = '\u{FF61}';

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
        let guessed = || if is_damaged_utf8(&sample) { UTF_8 } else { code_page(&sample, is_whole) };
        let encoding = evident.unwrap_or_else(guessed);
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

/// A few names in Chinese, Japanese or Korean can pass for Cyrillic or Greek, but their case is then wild.
fn code_page(sample: &[u8], is_whole: bool) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, is_whole);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let mut runs = sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    if !guess.is_single_byte() || runs.clone().count() < 3 || !is_garbled(&guess.decode(sample).0) {
        return guess;
    }
    if runs.clone().all(|run| run.len() % 2 == 0) {
        let is_hangul = runs.all(|run| run.iter().step_by(2).all(|&lead| lead <= LAST_HANGUL_LEAD));
        return detector.guess(Some(if is_hangul { b"kr" } else { b"cn" }), Utf8Detection::Deny);
    }
    let (text, _, has_faults) = SHIFT_JIS.decode(sample);
    let is_japanese = !has_faults && text.chars().all(|letter| letter < HALF_WIDTH_KANA);
    if is_japanese { SHIFT_JIS } else { guess }
}

fn is_garbled(text: &str) -> bool {
    let pairs = text.chars().zip(text.chars().skip(1));
    let pairs = FxHashSet::from_iter(pairs.filter(|(first, second)| !first.is_ascii() && !second.is_ascii()));
    let is_odd = |&&(first, second): &&(char, char)| {
        first.is_lowercase() && second.is_uppercase() || first.is_alphabetic() != second.is_alphabetic()
    };
    pairs.iter().filter(is_odd).count() * 8 > pairs.len().max(8)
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

#[test]
fn a_few_names_are_read_in_their_own_code_page() {
    use encoding_rs::{EUC_KR, GBK, WINDOWS_1251, WINDOWS_1252};
    for (encoding, text) in [
        (GBK, "白湖,↓\n金湖,↓\n凤门,↓\n云山,↓\n龙桥,↓"),
        (SHIFT_JIS, "森浜,1\n梅台,2\n梅丘,3\n藤原,4"),
        (EUC_KR, "정촌,1\n효암,2\n효동,3\n한동,4"),
        (WINDOWS_1251, "Парк,1\nСокол,2\nДинамо,3\n«Аэропорт»,4"),
        (WINDOWS_1252, "«École»,1\nEstação,2\nGröße,3\nSão Bento,4"),
    ] {
        assert_eq!(Text::decode(&*encoding.encode(text).0).unwrap().into_string().unwrap(), text);
    }
}
