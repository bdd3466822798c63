//! An operator's list of stations: positions, codes and other names, in whatever columns it has.

use rustc_hash::FxHashMap;

use super::clock::{Meaning, Notation};
use super::sheet::Sheet;
use super::vocabulary::tidy;
use crate::files::io::{Error, Result};
use crate::files::table::{CellRef, is_among, mentions, parse_number, words_of};
use crate::model::{LatLon, Station, StationId, Timetable, capacity, fold_name};
use crate::project::{FileProblem, SheetProblem};

const HEADER_WITHIN_ROWS: u32 = 30;
/// Platforms and exits of one station lie closer together than this.
const SAME_PLACE_METRES: f64 = 1000.0;

const LATITUDE: &str = "lat latitude breite breitengrad latitud широта 纬度 緯度 위도";
const LONGITUDE: &str = "lon lng long longitude lange langengrad longitud долгота 经度 經度 経度 경도";
const NOT_OF_A_STATION: &str = "line route city zone parent operator agency url desc type timezone address \
    线路 線路 路線 路线 城市 住所 地址 노선 호선 주소";
const CODE: &str =
    "code codes abbr abbreviation number no 编号 編號 代码 代碼 编码 コード 番号 ナンバリング 코드 번호";
const NAME: &str =
    "name names station stop nom nombre nome bahnhof название 站名 名称 名稱 车站 車站 站点 駅 역";
const OTHER_NAME: &str = "english en alias aliases alt other local romaji pinyin kana 英文 英語 拼音 别名 かな カナ よみ 영문 영어 한자";

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Name,
    /// Such as `name_fr`.
    NameInALanguage,
    OtherName,
    Id,
    Code,
    Latitude,
    Longitude,
    /// Both in one cell.
    Position {
        is_longitude_first: bool,
    },
}

#[derive(Default)]
pub struct StationList {
    /// Only its stations are filled in.
    pub listed: Timetable,
    /// A station with a row for each line or platform has an id in each.
    pub further_ids: FxHashMap<String, StationId>,
    by_name: FxHashMap<String, StationId>,
}

fn degrees(text: &str) -> Option<f64> {
    parse_number(&text.replace([',', '，'], "."), true).ok()
}

fn pair(text: &str) -> Option<[f64; 2]> {
    let bare = text.trim_matches(|c: char| !c.is_numeric() && !"-−".contains(c));
    let (first, second) = bare.split_once([',', ';', ' ', '，'])?;
    Some([degrees(first)?, degrees(second)?]).filter(|_| first.contains('.') && second.contains('.'))
}

fn field(title: &str, sample: &str) -> Option<Field> {
    let words = words_of(title);
    let says = |list: &str| mentions(&words, list);
    if pair(sample).is_some() {
        let first = &words[..words.len().min(1)];
        let is_longitude_first =
            mentions(first, LONGITUDE) || title.starts_with('经') || sample.starts_with("POINT");
        return Some(Field::Position { is_longitude_first });
    }
    let axis = |letter: &str| words.len() == 1 && is_among(letter, &words[0]);
    let ends_in_a_language = words.last().is_some_and(|word| word.len() == 2 && word.is_ascii());
    Some(match () {
        () if says(LATITUDE) || axis("y") => Field::Latitude,
        () if says(LONGITUDE) && !says("name") || axis("x") => Field::Longitude,
        () if says(NOT_OF_A_STATION) => return None,
        () if says(CODE) => Field::Code,
        () if says("id") || title.ends_with("ID") => Field::Id,
        () if says(OTHER_NAME) => Field::OtherName,
        () if says(NAME) && ends_in_a_language => Field::NameInALanguage,
        () if says(NAME) => Field::Name,
        () => return None,
    })
}

/// The row of titles, and the field of each column.
fn header(sheet: &Sheet) -> Option<(u32, Vec<Option<Field>>)> {
    let cells = &sheet.cells;
    let fields_under = |row: u32| {
        let of_column = |column: u32| {
            let mut below =
                (row + 1..row + HEADER_WITHIN_ROWS).map(|row| cells.text(CellRef { row, column }));
            let title = Some(cells.text(CellRef { row, column })).filter(|title| !title.is_empty())?;
            field(title, below.find(|text| !text.is_empty())?)
        };
        (row, Vec::from_iter((0..cells.width).map(of_column)))
    };
    let has_names = |fields: &[Option<Field>]| {
        fields
            .iter()
            .flatten()
            .any(|own| matches!(own, Field::Name | Field::NameInALanguage | Field::OtherName))
    };
    let candidates = (0..HEADER_WITHIN_ROWS).rev().map(fields_under).filter(|(_, fields)| has_names(fields));
    candidates.max_by_key(|(_, fields)| fields.iter().flatten().count())
}

impl StationList {
    /// Says whether the sheet is a list. One `among_timetables` must have positions, and no times.
    pub fn add(
        &mut self,
        sheet: &Sheet,
        among_timetables: bool,
        problems: &mut Vec<FileProblem>,
    ) -> Result<bool> {
        let is_time =
            |text: &String| text.contains(':') && Meaning::of(text, Notation::Clock, false).time().is_some();
        if among_timetables && sheet.cells.texts.iter().filter(|text| is_time(text)).nth(2).is_some() {
            return Ok(false);
        }
        let Some((header, fields)) = header(sheet) else { return Ok(false) };
        let has_positions =
            fields.iter().flatten().any(|own| matches!(own, Field::Latitude | Field::Position { .. }));
        if among_timetables && !has_positions {
            return Ok(false);
        }
        for row in header + 1..sheet.cells.rows.len() as u32 {
            let cells = fields
                .iter()
                .zip(0..)
                .filter_map(|(field, column)| Some(((*field)?, CellRef { row, column })));
            let cells = Vec::from_iter(cells.filter(|&(_, cell)| !sheet.cells.text(cell).is_empty()));
            let mut report = |cell: CellRef, problem| problems.push(sheet.problem(Some(cell), problem));
            let Some(mut station) = named(sheet, &cells) else { continue };
            station.lat_lon = position(sheet, &cells).unwrap_or_else(|cell| {
                report(cell, SheetProblem::NoPosition { text: sheet.cells.text(cell).to_string() });
                None
            });
            if let Some(problem) = self.insert(station) {
                report(cells[0].1, problem);
            }
            capacity::STATIONS
                .allow(self.by_name.len())
                .map_err(|cause| Error::new(sheet.path.display(), cause))?;
        }
        Ok(true)
    }

    fn insert(&mut self, station: Station) -> Option<SheetProblem> {
        let stations = &mut self.listed.stations;
        let Some(&id) = self.by_name.get(&fold_name(&station.name)) else {
            self.by_name.insert(fold_name(&station.name), stations.push(station));
            return None;
        };
        let known = &mut stations[id];
        self.further_ids.insert(station.id, id);
        for (own, more) in [(&mut known.codes, station.codes), (&mut known.other_names, station.other_names)]
        {
            let new = Vec::from_iter(more.into_iter().filter(|text| !own.contains(text)));
            own.extend(new);
        }
        known.lat_lon = known.lat_lon.or(station.lat_lon);
        let is_far = known.lat_lon?.metres_to(station.lat_lon?) > SAME_PLACE_METRES;
        is_far.then_some(SheetProblem::ListedTwice { name: station.name })
    }
}

fn named(sheet: &Sheet, cells: &[(Field, CellRef)]) -> Option<Station> {
    let texts =
        |wanted: Field| cells.iter().filter(move |own| own.0 == wanted).map(|own| sheet.cells.text(own.1));
    let others = texts(Field::OtherName).flat_map(|names| names.split([';', '|']));
    let mut names = texts(Field::Name)
        .chain(texts(Field::NameInALanguage))
        .chain(others)
        .map(tidy)
        .filter(|name| !name.is_empty());
    let name = names.next()?;
    Some(Station {
        id: texts(Field::Id).chain(texts(Field::Code)).next().unwrap_or_default().to_string(),
        other_names: names.filter(|other| *other != name).collect(),
        codes: texts(Field::Code).map(String::from).collect(),
        name,
        ..Station::default()
    })
}

/// The error is the cell that holds no position.
fn position(sheet: &Sheet, cells: &[(Field, CellRef)]) -> Result<Option<LatLon>, CellRef> {
    let (mut lat, mut lon, mut place) = (None, None, None);
    for &(field, cell) in cells {
        let text = sheet.cells.text(cell);
        match field {
            Field::Latitude => lat = Some(degrees(text).filter(|lat| lat.abs() <= 90.0).ok_or(cell)?),
            Field::Longitude => lon = Some(degrees(text).ok_or(cell)?),
            Field::Position { is_longitude_first } => {
                let [first, second] = pair(text).ok_or(cell)?;
                let is_swapped = first.abs() > 90.0 || is_longitude_first && second.abs() <= 90.0;
                (lat, lon) =
                    if is_swapped { (Some(second), Some(first)) } else { (Some(first), Some(second)) };
            }
            _ => continue,
        }
        place = Some(cell);
    }
    let Some(cell) = place.filter(|_| (lat, lon) != (Some(0.0), Some(0.0))) else { return Ok(None) };
    lat.zip(lon).and_then(|(lat, lon)| LatLon::checked(lat, lon)).map(Some).ok_or(cell)
}
