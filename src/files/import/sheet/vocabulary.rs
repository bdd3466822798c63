//! The words of timetables in several languages, as `letters_of` leaves them.

use crate::files::table::{is_among, is_unspaced, mentions, words_of};
use crate::model::letters_of;

/// What a row or a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Station,
    Platform,
    From,
    To,
    Train,
    Vehicle,
    Line,
    Direction,
    Days,
    Sequence,
    Arrival,
    Departure,
    First,
    Last,
    /// Nothing that is read.
    Skip,
}

/// The first train of the day, or the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    First,
    Last,
}

const ARRIVAL: &str = "arr arrive arrives arrival arriving ankunft an arrivee llegada chegada arrivo прибытие \
    着 到 到着 到达 到達 到站 到点 도착 착";
const DEPARTURE: &str = "dep dept depart departs departure departing leave leaves lv abfahrt ab salida partida \
    partenza отправление 発 发 發 开 開 出発 発車 出发 出發 发车 发点 离站 離站 출발 발";
const TIME: &str = "time times zeit heure hora ora время 时间 時間 时刻 時刻 시각 시간";
const FIRST: &str = "first erste erster premier primer primero primeiro primo первыи 首班 首车 首車 首末 头班 頭班 始発 初電 첫차";
const LAST: &str =
    "last letzte letzter dernier ultimo последнии 末班 末车 末車 尾班 終電 終発 終車 最終 막차";
/// Figures that can look like times.
const MEASURES: &str = "km distance mileage miles chainage running runtime duration headway interval dwell layover \
    travel mins 里程 距离 距離 キロ 営業キロ 所要 运行时分 运行时间 停站时间 间隔 間隔 거리 소요 간격";
const REMARKS: &str = "note notes remark remarks comment comments type class description duty crew cars operator \
    form forms formed connects connection connections 接続 連絡 次運用 前運用 \
    备注 備註 備考 記事 種別 类型 種類 両数 乗り入れ 비고 종별 등급";

/// For what holds no times. The first that a title mentions is its role, so `to_station` is not a station.
const TITLES: [(Role, &str); 12] = [
    (
        Role::Days,
        "day days daytype calendar weekday 曜日 日種 ダイヤ 平休 运营日 日期 星期 工作日 요일 주중 평일",
    ),
    (Role::Skip, REMARKS),
    (Role::Skip, MEASURES),
    (Role::Sequence, "sequence seq order 序号 序號 站序 顺序 順序 順番 停車順 순번 순서"),
    (Role::From, "from origin starts von 始发 始發 起点 起點 起始 出发站 始発 発駅 출발역 시발 기점"),
    (
        Role::Direction,
        "direction dir bound towards toward richtung sens sentido 方向 方面 上下 开往 방향 방면 상하 행선",
    ),
    (
        Role::To,
        "to next destination dest terminus headsign nach 终点 終點 终到 下一站 到达站 行先 行き先 終着 着駅 次駅 도착역 종착 다음역",
    ),
    (Role::Platform, "platform plat track gleis quai anden 站台 月台 股道 番線 ホーム のりば 승강장"),
    (
        Role::Station,
        "station stations stop stops stn location place point bahnhof haltestelle gare arret estacion \
        estacao stazione станция 站 駅 停車場 역 정거장",
    ),
    (
        Role::Vehicle,
        "run block vehicle diagram unit set rake working umlauf 车底 車底 车组 表号 服务号 交路 運用 運行番号 編成 편성 운용 다이아",
    ),
    (
        Role::Train,
        "train trip service journey headcode zug fahrt course tren trem treno поезд 车次 車次 班次 列车 列車 列番 便 열차 열번",
    ),
    (Role::Line, "line route linie ligne linea linha линия 线 線 호선 노선"),
];
/// Words that add nothing to a label.
const FILLERS: &str = "no nr num number id name code of at by the 号 號 番号 名 名称 名稱 명 번호";
/// A station may have such a name.
const ALSO_NAMES: &str = "terminus point place bound";

const DEPOTS: &str = "depot siding sidings turnback stabling reversing headshunt betriebshof cochera cocheras депо \
    车辆段 車輛段 停车场 车场 车库 折返 存车线 機廠 車庫 車両基地 車両所 検車区 引上 留置 기지 주박 회차선";
const EMPTY: &str = "ecs deadhead empty nonrevenue notinservice outofservice pullout pullin leerfahrt 回送 試運転 空驶 \
    空车 不载客 不載客 轧道 회송 시운전";
const LOOPS: &str = "clockwise anticlockwise counterclockwise inner outer 内环 外环 內環 内圈 外圈 内回り 外回り 右回り 左回り 내선 외선";

impl Role {
    pub const ALL: [Self; 15] = [
        Self::Station,
        Self::Platform,
        Self::From,
        Self::To,
        Self::Train,
        Self::Vehicle,
        Self::Line,
        Self::Direction,
        Self::Days,
        Self::Sequence,
        Self::Arrival,
        Self::Departure,
        Self::First,
        Self::Last,
        Self::Skip,
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Self::Station => "stations",
            Self::Platform => "platforms",
            Self::From => "where from",
            Self::To => "where to",
            Self::Train => "train numbers",
            Self::Vehicle => "vehicles",
            Self::Line => "lines",
            Self::Direction => "directions",
            Self::Days => "days",
            Self::Sequence => "the order of calls",
            Self::Arrival => "arrivals",
            Self::Departure => "departures",
            Self::First => "first trains",
            Self::Last => "last trains",
            Self::Skip => "nothing to read",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Station => "station",
            Self::Platform => "platform",
            Self::From => "from",
            Self::To => "to",
            Self::Train => "train",
            Self::Vehicle => "vehicle",
            Self::Line => "line",
            Self::Direction => "direction",
            Self::Days => "days",
            Self::Sequence => "sequence",
            Self::Arrival => "arrival",
            Self::Departure => "departure",
            Self::First => "first",
            Self::Last => "last",
            Self::Skip => "skip",
        }
    }

    pub fn holds_times(self) -> bool {
        matches!(self, Self::Arrival | Self::Departure | Self::First | Self::Last)
    }

    /// Of a column of text.
    pub fn of_title(title: &str) -> Option<Self> {
        let words = words_of(title);
        TITLES.iter().find(|(_, list)| mentions(&words, list)).map(|entry| entry.0)
    }

    /// Of a column of times. One that speaks of both first and last trains does not tell.
    pub fn of_time_title(title: &str) -> Option<Self> {
        let words = words_of(title);
        match [FIRST, LAST].map(|list| mentions(&words, list)) {
            [true, false] => Some(Self::First),
            [false, true] => Some(Self::Last),
            [true, true] => None,
            _ => [(Self::Skip, MEASURES), (Self::Departure, DEPARTURE), (Self::Arrival, ARRIVAL)]
                .into_iter()
                .find(|(_, list)| mentions(&words, list))
                .map(|entry| entry.0)
                .or(mentions(&words, TIME).then_some(Self::Departure)),
        }
    }

    pub fn names_both_edges(title: &str) -> bool {
        let words = words_of(title);
        mentions(&words, FIRST) && mentions(&words, LAST)
    }

    /// Of a label that says nothing else, as `Train no.` does and `Trainyard Road` does not.
    pub fn of_label(label: &str) -> Option<Self> {
        let lists = || TITLES.iter().map(|entry| entry.1).chain([FILLERS, TIME, ARRIVAL, DEPARTURE]);
        let is_known = |word: &String| match is_unspaced(word) {
            true => without_any(word, lists()).is_empty(),
            false => lists().any(|list| is_among(list, word)),
        };
        let words = words_of(label);
        let role = || Self::of_event(label).or_else(|| Self::of_title(label));
        (words.iter().all(is_known) && !is_among(ALSO_NAMES, &words.concat())).then(role)?
    }

    /// `arr`, `Departure time` or `発`.
    pub fn of_event(label: &str) -> Option<Self> {
        let word = letters_of(label);
        let word = TIME.split(' ').find_map(|time| word.strip_suffix(time)).unwrap_or(&word);
        let is = |list: &str, letter: &str| word == letter || is_among(list, word);
        is(ARRIVAL, "a").then_some(Self::Arrival).or(is(DEPARTURE, "d").then_some(Self::Departure))
    }
}

/// The text less the words of the lists that are in scripts with no spaces, the longest first.
pub(super) fn without_any<'a>(text: &str, lists: impl Iterator<Item = &'a str>) -> String {
    let mut found = Vec::from_iter(
        lists.flat_map(|list| list.split(' ')).filter(|word| is_unspaced(word) && text.contains(word)),
    );
    found.sort_by_key(|word| std::cmp::Reverse(word.len()));
    found.into_iter().fold(text.to_string(), |text, word| text.replace(word, ""))
}

/// A station's name less the `arr`, `(dep.)` or `発` that some sheets put with it.
pub fn without_event(label: &str) -> &str {
    let is_gap = |c: char| c.is_whitespace() || "(（[:,/".contains(c);
    let bare = label.trim_end_matches([')', '）', ']', '.']);
    // `Avenue A`, `Tai An` and `An der Alster` are names.
    let is_event = |word: &str| {
        Role::of_event(word).is_some() && (word.chars().count() > 2 || !word.starts_with(char::is_uppercase))
    };
    let after = bare.rsplit_once(is_gap).filter(|(_, word)| is_event(word)).map(|(name, _)| name);
    let before =
        label.split_once(' ').filter(|(word, _)| is_event(word) && word.len() > 2).map(|(_, name)| name);
    let joined = || ["発", "着", "도착", "출발"].iter().find_map(|event| label.strip_suffix(event));
    let name = after.or(before).or_else(joined).map(|name| name.trim_matches(is_gap));
    name.filter(|name| !name.is_empty()).unwrap_or(label)
}

pub fn is_depot(name: &str) -> bool {
    let words = words_of(name);
    let last = words
        .iter()
        .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()))
        .rfind(|word| word.len() > 1);
    last.is_some_and(|word| mentions(&[word.to_string()], DEPOTS))
}

/// Whether a remark on a train says that it takes no passengers.
pub fn runs_empty(remark: &str) -> bool {
    let mut words = words_of(remark);
    let joined =
        Vec::from_iter([2, 3].into_iter().flat_map(|count| words.windows(count).map(<[String]>::concat)));
    words.extend(joined);
    mentions(&words, EMPTY)
}

/// Whether the name of a path says that it leads into or out of service.
pub fn is_depot_move(name: &str) -> bool {
    let words = words_of(name);
    mentions(&words, DEPOTS) || mentions(&words, "entry exit 出库 入库 出庫 入庫 出段 回段 출고 입고")
}

pub fn is_loop(direction: &str) -> bool {
    mentions(&words_of(direction), LOOPS)
}

/// A station's name with single spaces, and none that only spread Chinese or Japanese letters over a cell.
pub fn tidy(name: &str) -> String {
    let is_spread = |c: Option<char>| c.is_some_and(|c| ('\u{3040}'..'\u{a000}').contains(&c));
    name.split_whitespace().fold(String::new(), |mut name, word| {
        if !(name.is_empty() || is_spread(name.chars().next_back()) && is_spread(word.chars().next())) {
            name.push(' ');
        }
        name + word
    })
}

/// Whether it is a part of a remark such as `then every 10 minutes until`.
pub fn tells_of_repeats(text: &str) -> bool {
    mentions(
        &words_of(text),
        "then every until minutes mins alle toutes cada 每隔 間隔 间隔 分毎 この間 간격",
    )
}
