//! The line and the days that a title, or the name of a file or a sheet, speaks of.

use super::vocabulary::without_any;
use crate::files::table::{DayKind, Label, is_among, is_unspaced, mentions, words_of};
use crate::model::{letters_of, sentence};

const LINE: &str = "line route linie ligne linea linha lijn линия";
const ENDS_A_LINE: [char; 3] = ['线', '線', '선'];
/// They end as the name of a line does.
const NO_LINES: [&str; 15] = [
    "路線",
    "路线",
    "番線",
    "全線",
    "全线",
    "上り線",
    "下り線",
    "行线",
    "노선",
    "내선",
    "외선",
    "상선",
    "하선",
    "행선",
    "各線",
];
const OPERATORS: [&str; 7] = ["地下鉄", "地铁", "地鐵", "捷運", "メトロ", "轨道交通", "지하철"];
const DIRECTIONS: &str = "up down east west north south eastbound westbound northbound southbound inbound outbound \
    in out eb wb nb sb forward backward reverse return clockwise anticlockwise direction dir \
    上り 下り 上行 下行 東行 西行 南行 北行 东行 内回り 外回り 内环 外环 상행 하행 상선 하선 내선 외선";
const TOWARDS: &str = "to towards toward via nach vers hacia 方面 方向 开往 開往 往 行き ゆき 방면 방향";
const FILLERS: &str = "timetable timetables schedule schedules times time table sheet page data open opendata \
    working wtt train trains service services metro subway first last and for of the from valid copy final new \
    csv xlsx pasted fahrplan horaire horaires horario tabelle feuil hoja \
    時刻表 时刻表 ダイヤ シート 工作表 首末班车 首末班 时间表 时间 运行图 列車 列车 시간표 시각표 시트 열차";
/// Short forms of days that are no other word in the name of a file.
const SHORT_DAYS: &str = "wd wk wkd mf hol ph sa su fr";

fn pieces(text: &str) -> Vec<&str> {
    let is_gap = |c: char| !c.is_alphanumeric() && !"・·'’".contains(c);
    text.split(is_gap).filter(|piece| !piece.is_empty()).collect()
}

/// A footnote, whose days and lines are not the table's.
pub fn is_note(text: &str) -> bool {
    let first = words_of(text).into_iter().next().unwrap_or_default();
    text.starts_with(['*', '※', '†', '‡', '＊', '注', '▲', '△'])
        || is_among("note notes nb key 備考 备注 비고", &first)
}

pub fn is_title(text: &str) -> bool {
    let words = words_of(text);
    let has_direction = mentions(&words, TOWARDS) || words.len() == 1 && is_among(DIRECTIONS, &words[0]);
    line_in(text).is_some() || days_in(text, &[]).is_some() || has_direction
}

fn is_days(word: &str) -> bool {
    Label::read(word).is_some_and(|label| label.is_plain && !label.is_short)
        || is_among(SHORT_DAYS, &letters_of(word))
}

fn says_nothing(word: &str) -> bool {
    let letters = letters_of(word);
    let stem = letters.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_date = stem.is_empty() && letters.len() >= 4;
    is_date
        || is_days(word)
        || [DIRECTIONS, TOWARDS, FILLERS].iter().any(|list| is_among(list, stem) && !stem.is_empty())
}

/// Less the words for days that run into it, as in `平日海岸線`.
fn without_days(word: &str) -> String {
    let letters = Vec::from_iter(word.chars());
    let parts = (2..=4).rev().flat_map(|length| letters.windows(length)).map(String::from_iter);
    parts
        .filter(|part| is_unspaced(part) && is_days(part))
        .fold(word.to_string(), |word, part| word.replace(&part, ""))
}

/// `Line 3`, `Red Line`, `3号线` or `海岸線`.
pub fn line_in(text: &str) -> Option<String> {
    let pieces = pieces(text);
    pieces.iter().find_map(|piece| unspaced_line(piece)).or_else(|| spaced_line(&pieces))
}

fn unspaced_line(piece: &str) -> Option<String> {
    let mut ends = piece.match_indices(ENDS_A_LINE).map(|(at, end)| piece.split_at(at + end.len()));
    let (name, _) = ends.find(|(name, rest)| {
        // Many Korean names hold the syllable, so it must end the word.
        let is_end = !name.ends_with('선') || name.ends_with("호선") || rest.is_empty();
        is_end && !rest.starts_with('路') && !NO_LINES.iter().any(|other| name.ends_with(other))
    })?;
    let name = OPERATORS.iter().fold(name, |name, operator| name.rsplit(operator).next().unwrap_or(name));
    let numbered =
        name.find(|c: char| c.is_ascii_alphanumeric()).filter(|_| name.contains(['号', '號', '호']));
    Some(without_days(&name[numbered.unwrap_or(0)..])).filter(|name| name.chars().count() > 1)
}

fn spaced_line(pieces: &[&str]) -> Option<String> {
    pieces.iter().enumerate().find_map(|(at, piece)| {
        let word = piece.trim_end_matches(|c: char| c.is_ascii_digit());
        if !is_among(LINE, &letters_of(word)) {
            return None;
        }
        let next = Some(&piece[word.len()..]).filter(|number| !number.is_empty());
        let next = next.or(pieces.get(at + 1).copied().filter(|next| !says_nothing(next)));
        let is_code = |next: &&str| next.chars().count() == 1 || next.contains(|c: char| c.is_ascii_digit());
        let before = pieces[..at].iter().rev().take(2).take_while(|piece| !says_nothing(piece)).count();
        let words = match next.filter(|next| is_code(next) || before == 0) {
            Some(next) => vec![word, next],
            None => pieces[at - before..=at].to_vec(),
        };
        (words.len() > 1).then(|| Vec::from_iter(words.into_iter().map(sentence)).join(" "))
    })
}

/// The same for `Line 3`, `line3`, `3号线` and `3`.
pub fn line_key(name: &str) -> String {
    let letters = letters_of(name);
    let words = LINE.split(' ').chain(["号线", "號線", "号線", "호선", "线", "線"]);
    let bare = words
        .filter_map(|word| letters.strip_prefix(word).or(letters.strip_suffix(word)))
        .find(|bare| !bare.is_empty());
    bare.map_or(if letters.is_empty() { name } else { &letters }, |bare| bare).to_string()
}

/// `stations` are the table's own, the longest first: `Sun Plaza` is no day.
fn without_stations(text: &str, stations: &[&str]) -> String {
    let found = stations.iter().filter(|name| name.chars().count() > 1);
    found.fold(text.to_string(), |text, name| {
        let is_whole = |&(at, _): &(usize, &str)| {
            let goes_on = text[at + name.len()..].starts_with(|c: char| c.is_ascii_alphanumeric());
            !goes_on && !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric())
        };
        match text.match_indices(name).find(is_whole) {
            Some((at, _)) => format!("{} {}", &text[..at], &text[at + name.len()..]),
            None => text.clone(),
        }
    })
}

pub fn days_in(text: &str, stations: &[&str]) -> Option<DayKind> {
    let text = without_stations(text, stations);
    let text = line_in(&text).map_or(text.clone(), |line| text.replace(&line, " "));
    let is_sure = |label: &Label, piece: &str| {
        let is_word = is_unspaced(piece) && piece.chars().count() > 1;
        !label.is_short || label.is_plain && (is_word || is_among(SHORT_DAYS, &letters_of(piece)))
    };
    let sure = |piece: &str| Label::read(piece).filter(|label| is_sure(label, piece)).map(|label| label.kind);
    // Among other words, the short `土` of `土・休日` would be passed over.
    let short = || {
        let pieces =
            pieces(&text).into_iter().map(|piece| without_any(piece, [DIRECTIONS, FILLERS].into_iter()));
        DayKind::union(
            pieces
                .filter(|piece| Label::read(piece).is_some_and(|label| label.is_short))
                .filter_map(|piece| sure(&piece)),
        )
    };
    DayKind::union(sure(&text).into_iter().chain(short()))
}

/// What is left of a text to name a line by, once days, directions and the like are taken out.
pub fn name_words(text: &str, stations: &[&str]) -> Vec<String> {
    let names_an_end = mentions(&words_of(text), TOWARDS);
    let text = if names_an_end { without_stations(text, stations) } else { text.to_string() };
    let words = pieces(&text).into_iter().filter(|piece| !says_nothing(piece));
    // What runs into `方面` is a place, whether or not it is spelt as the station is.
    let words = words.filter(|piece| !(is_unspaced(piece) && mentions(&words_of(piece), TOWARDS)));
    let words = words.map(|piece| without_any(&without_days(piece), [DIRECTIONS, FILLERS].into_iter()));
    words.filter(|word| !letters_of(word).is_empty() && !says_nothing(word)).collect()
}
