//! Random railways, in four languages, to write down and read back.

use encoding_rs::{EUC_KR, Encoding, GB18030, SHIFT_JIS, WINDOWS_1252};
use fastrand::Rng;

use super::*;
use crate::model::{Duration, Time};

pub struct Language {
    /// Two of them make a name.
    pub syllables: [&'static str; 2],
    pub lines: [&'static str; 3],
    /// Weekdays, the weekend and Friday.
    pub days: [&'static str; 3],
    pub directions: [&'static str; 2],
    pub events: [&'static str; 2],
    pub edges: [&'static str; 2],
    pub titles: Titles,
    /// For passing, and for not running.
    pub marks: [&'static str; 2],
    pub depot: &'static str,
    pub note: &'static str,
    pub encoding: &'static Encoding,
}

pub struct Titles {
    pub station: &'static str,
    pub train: &'static str,
    pub vehicle: &'static str,
    pub line: &'static str,
    pub days: &'static str,
    pub from: &'static str,
    pub to: &'static str,
}

static LANGUAGES: [Language; 4] = [
    Language {
        syllables: [
            "Ash Bel Cor Dun Elm Fär Gil Hol Ivy Kirk Lin Mor",
            "ford ton wick bury field gate mouth dale",
        ],
        lines: ["Line 1", "Red Line", "Line B"],
        days: ["Monday to Friday", "Weekend", "Friday"],
        directions: ["Eastbound", "Westbound"],
        events: ["arr", "dep"],
        edges: ["First train", "Last train"],
        titles: Titles {
            station: "Station",
            train: "Train No.",
            vehicle: "Run",
            line: "Line",
            days: "Days",
            from: "From",
            to: "To",
        },
        marks: ["|", "--"],
        depot: "North Depot",
        note: "Note: times may change at Christmas",
        encoding: WINDOWS_1252,
    },
    Language {
        syllables: ["白 青 龙 金 石 莲 松 桃 云 凤 梅 竹", "山 湖 桥 园 门 村 岗 湾"],
        lines: ["1号线", "2号线", "10号线"],
        days: ["工作日", "周末", "周五"],
        directions: ["上行", "下行"],
        events: ["到", "发"],
        edges: ["首班车", "末班车"],
        titles: Titles {
            station: "车站",
            train: "车次",
            vehicle: "车底",
            line: "线路",
            days: "运营日",
            from: "始发站",
            to: "终点站",
        },
        marks: ["↓", "—"],
        depot: "北郊车辆段",
        note: "注：时刻如有调整，以车站公告为准",
        encoding: GB18030,
    },
    Language {
        syllables: ["青 松 桜 梅 竹 藤 鶴 亀 森 若 長 高", "山 川 橋 町 台 丘 原 浜"],
        lines: ["中央線", "海浜線", "南北線"],
        days: ["平日", "土休日", "金曜"],
        directions: ["上り", "下り"],
        events: ["着", "発"],
        edges: ["始発", "終電"],
        titles: Titles {
            station: "駅名",
            train: "列車番号",
            vehicle: "運用",
            line: "路線",
            days: "曜日",
            from: "発駅",
            to: "行先",
        },
        marks: ["レ", "…"],
        depot: "北車両基地",
        note: "※年末年始は時刻が変わることがあります",
        encoding: SHIFT_JIS,
    },
    Language {
        syllables: ["가 남 대 마 봉 송 양 정 청 태 한 효", "산 천 동 림 곡 포 암 촌"],
        lines: ["1호선", "2호선", "7호선"],
        days: ["평일", "주말", "금요일"],
        directions: ["상행", "하행"],
        events: ["도착", "출발"],
        edges: ["첫차", "막차"],
        titles: Titles {
            station: "역명",
            train: "열차번호",
            vehicle: "편성",
            line: "호선",
            days: "요일",
            from: "출발역",
            to: "도착역",
        },
        marks: ["∥", "-"],
        depot: "북부차량기지",
        note: "※ 운행 시각은 사정에 따라 변경될 수 있습니다",
        encoding: EUC_KR,
    },
];

#[derive(Clone)]
pub struct Train {
    pub number: String,
    /// The arrival and the departure at each station of its table where it calls.
    pub calls: Vec<Option<[Time; 2]>>,
}

/// One direction of a line on one kind of day.
pub struct Table {
    pub line: &'static str,
    pub days: Option<&'static str>,
    /// A day of the week on which it runs.
    pub day: &'static str,
    pub direction: &'static str,
    /// One branch follows the other.
    pub stations: Vec<String>,
    /// Whether trains stand at each station, so that it has two times.
    pub stands: Vec<bool>,
    pub trains: Vec<Train>,
}

pub struct Railway {
    pub language: &'static Language,
    pub has_seconds: bool,
    pub tables: Vec<Table>,
}

/// Stations, and the time to each from the one before.
struct Line {
    stations: Vec<(String, Duration)>,
    /// The stations that only one branch, and only the other, has.
    branches: [std::ops::Range<usize>; 2],
}

impl Railway {
    /// Without `is_varied`, lines have no branches or loops, and trains stop everywhere.
    pub fn random(random: &mut Rng, is_varied: bool) -> Self {
        let (language, has_seconds) = (&LANGUAGES[random.usize(..LANGUAGES.len())], random.bool());
        let [starts, ends] = language.syllables.map(|syllables| syllables.split(' '));
        let mut names =
            Vec::from_iter(starts.flat_map(|start| ends.clone().map(move |end| format!("{start}{end}"))));
        random.shuffle(&mut names);
        let unit = Duration::from_seconds(if has_seconds { 15 } else { 60 });
        let kinds = [
            &[(None, "wed")][..],
            &[(Some(0), "wed"), (Some(1), "sat")],
            &[(Some(0), "wed"), (Some(1), "sat"), (Some(2), "fri")],
        ];
        let (kinds, mut tables, mut number) = (kinds[random.usize(..3)], Vec::<Table>::new(), 100);
        for name in &language.lines[..random.usize(1..=3)] {
            let count = random.usize(4..=10);
            let run = |random: &mut Rng| Duration::minutes(random.i32(2..=3)) + unit * random.i32(0..2);
            let mut stations = Vec::from_iter(names.drain(..count).map(|name| (name, run(random))));
            if let Some(other) = tables.last() {
                stations[1].0 = other.stations[other.stations.len() - 3].clone();
            }
            let has_branches = is_varied && count >= 7 && random.bool();
            let branches = if has_branches { [count - 4..count - 2, count - 2..count] } else { [0..0, 0..0] };
            if is_varied && !has_branches && count >= 6 && random.u8(..3) == 0 {
                stations[count - 1].0 = stations[0].0.clone();
            }
            let line = Line { stations, branches };
            for &(days, day) in kinds {
                for (side, direction) in language.directions.into_iter().enumerate() {
                    let order =
                        Vec::from_iter((0..count).map(|at| if side == 0 { at } else { count - 1 - at }));
                    let stands = Vec::from_iter(
                        (0..count).map(|at| is_varied && at % 3 == 1 && count.is_multiple_of(2)),
                    );
                    let trains = line.trains(random, &order, &stands, is_varied, &mut number);
                    let stations = order.iter().map(|&at| line.stations[at].0.clone()).collect();
                    let days = days.map(|at: usize| language.days[at]);
                    tables.push(Table { line: name, days, day, direction, stations, stands, trains });
                }
            }
        }
        Self { language, has_seconds, tables }
    }

    /// As [`Read::trips_on`] gives them.
    fn trips_on(&self, day: &str) -> Vec<String> {
        let tables = self.tables.iter().filter(|table| table.day == day);
        sorted(tables.flat_map(|table| table.trains.iter().map(|train| table.in_words(train))))
    }

    #[track_caller]
    pub fn assert_is(&self, read: &Read) {
        self.assert_has_the_trips_of(read);
        self.assert_has_the_lines_of(read);
    }

    #[track_caller]
    pub fn assert_has_the_trips_of(&self, read: &Read) {
        for table in &self.tables {
            let [own, found] = [self.trips_on(table.day), read.trips_on(table.day)];
            let [lost, extra] = [[&own, &found], [&found, &own]]
                .map(|[one, other]| one.iter().find(|trip| !other.contains(trip)));
            assert!(own == found, "on {}: lost {lost:?}, extra {extra:?}\n{}", table.day, read.problems());
        }
    }

    #[track_caller]
    pub fn assert_has_the_lines_of(&self, read: &Read) {
        let mut lines = sorted(self.tables.iter().map(|table| table.line.to_string()));
        lines.dedup();
        assert_eq!(
            sorted(read.imported.timetable.routes.iter().map(|route| route.name().to_string())),
            lines
        );
        // Random names may well be near misses.
        assert!(
            read.problems().lines().all(|problem| problem.contains("nearly alike")),
            "{}",
            read.problems()
        );
    }
}

impl Line {
    fn trains(
        &self,
        random: &mut Rng,
        order: &[usize],
        stands: &[bool],
        is_varied: bool,
        number: &mut u32,
    ) -> Vec<Train> {
        let (count, mut start) = (random.usize(4..=14), Time::at(5, random.i32(0..50)));
        let close = Time::at(23, random.i32(20..90));
        let train = |at: usize| {
            let closing = count - 1 - at;
            start = if closing < 3 { close - Duration::minutes(17) * closing as i32 } else { start };
            let mut served =
                Vec::from_iter(order.iter().map(|station| !self.branches[at % 2].contains(station)));
            match random.u8(..6) {
                _ if !is_varied || at < 2 || order.len() < 5 => {}
                0 => served[0] = false,
                1 => served[order.len() - 1] = false,
                2 => served[2] = false,
                _ => {}
            }
            let ends = [served.iter().position(|&own| own), served.iter().rposition(|&own| own)];
            let mut clock = start;
            let call = |row: usize| {
                let hop = order[row].max(order[row.saturating_sub(1)]);
                let arrival = clock + self.stations[hop].1 * i32::from(row > 0);
                clock = arrival + Duration::minutes(i32::from(stands[row] && !ends.contains(&Some(row))));
                served[row].then_some([arrival, clock])
            };
            let calls = (0..order.len()).map(call).collect();
            start = start + Duration::minutes(random.i32(6..80));
            *number += 1;
            Train { number: number.to_string(), calls }
        };
        (0..count).map(train).collect()
    }
}

impl Table {
    pub fn calls<'a>(&'a self, train: &'a Train) -> impl DoubleEndedIterator<Item = (&'a str, [Time; 2])> {
        self.stations.iter().zip(&train.calls).filter_map(|(name, call)| Some((name.as_str(), (*call)?)))
    }

    pub fn in_words(&self, train: &Train) -> String {
        Vec::from_iter(self.calls(train).map(|(name, times)| call_in_words(name, times))).join(" ")
    }

    pub fn title(&self) -> String {
        Vec::from_iter([Some(self.line), self.days, Some(self.direction)].into_iter().flatten()).join(" ")
    }
}
