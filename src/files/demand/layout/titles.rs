//! What a column holds, by its title: first by the whole title, and then by the words in it.

use std::collections::BTreeMap;

use super::roles::Role;
use crate::files::table::{mentions, words_of};
use crate::model::letters_of;

const FROM: &str =
    "origin orig from entry boarding origine origen origem quelle 起点 进站 出发 進站 乗車 出発 승차 출발";
const TO: &str = "destination dest to exit alighting destino ziel 终点 出站 到达 目的 降車 到着 하차 도착";
const HOURS: &str = "hour hr stunde 小时";
const TIMES: &str = "time timestamp datetime uhrzeit zeit heure hora 时间 時間 時刻 时刻 时段 시간";
const DATES: &str = "date datum fecha 日期 日付 일자";
/// One of each makes a kind of day, as in `iso_weekday` or `day_type_code`.
const DAYS: &str = "day weekday dow daytype";
const SORTS: &str = "type kind class category code id iso index num number no nr";
const COUNTS: &str = "passengers pax riders ridership trips journeys boardings persons \
    fahrgaste voyageurs viajeros viajes pasajeros 客流 人数 人次 人員 승객";
/// These make it another time than that of setting out, or another thing than a station or a count.
const OTHER_TIMES: &str = "travel journey trip ride wait waiting duration elapsed mean avg average end arrival \
    zone created updated export report 旅行 乘车 所要 结束";
const OTHER_THINGS: &str = "lat latitude lon lng longitude point line route zone type gate borough district \
    share percent km miles 线路 路線";

/// The whole titles that a role goes by, the surest first, as `letters_of` leaves them.
fn titles_of(role: Role) -> &'static str {
    match role {
        Role::Origin => {
            "origin originid originstation originstationid originname originstop originstopid from fromstation \
             fromstop fromstopid entrystation entry startstation source o von desde 起点 起点站 进站站点 进站车站 进站 \
             起站 発駅"
        }
        Role::Destination => {
            "destination destinationid destinationstation destinationstationid destinationname destinationstop \
             destinationstopid dest to tostation tostop tostopid exitstation exit endstation target d nach hasta \
             终点 终点站 出站站点 出站车站 出站 迄站 着駅"
        }
        Role::Time => {
            "time departuretime departure entrytime starttime start timestamp datetime taptime transactiontime \
             dealtime dealdate interval period timeslot timeband 时间 进站时间 交易时间 刷卡时间 时段"
        }
        Role::Hour => "hour hourofday hr 小时 時段 時間帯 시간대",
        Role::End => "end endtime until intervalend periodend totime timeto endhour tohour hourto 结束时间",
        Role::Passengers => {
            "passengers passengercount ridership estimatedaverageridership riders pax count trips journeys volume \
             flow demand anzahl 客流 客流量 人数"
        }
        Role::Date => {
            "date servicedate traveldate businessdate serviceday operatingday betriebstag 日期 运营日 営業日"
        }
        Role::Day => {
            "dayofweek dayoftheweek dow weekday dayname wochentag joursemaine jourdelasemaine diasemana \
             diadelasemana diadasemana 星期 曜日 요일 daytype typeofday daykind daycategory daygroup tagestyp tagesart \
             tagtyp typejour typedejour catjour tipodia tipodedia tipogiorno dagtype dagsoort 日期类型 日类型 日型 \
             曜日区分 平休 平休区分 요일구분 day days tag jour dia giorno dag 日"
        }
        Role::Month => "month yearmonth monat mois mes 月份 年月 月",
        Role::Year => "year jahr annee ano 年份 年",
        Role::Zone => "timezone tz utcoffset zeitzone 时区",
        Role::Card => "card cardno cardid cardnumber smartcardid ticketid userid passengerid 卡号",
        Role::Station => "station stationname stationid stop stopname stopid location 站点 车站 站名",
        Role::Tap => {
            "tap taptype dealtype transactiontype event eventtype inout entryexit type status direction action \
             交易类型 进出站"
        }
        Role::Fare => "fare amount price charge fareamount dealmoney 金额 交易金额 票价 运赁 運賃",
    }
}

/// As in `TIME_PER_HOUR`, `ORIGIN_PT_CODE` or `Entry time (UTC)`.
fn role_by_words(title: &str) -> Option<Role> {
    let words = words_of(title);
    let has = |list: &str| mentions(&words, list);
    let is_when = has(HOURS) || has(TIMES) || has(DATES);
    match (has(FROM), has(TO)) {
        _ if has(COUNTS) => (!has(OTHER_THINGS)).then_some(Role::Passengers),
        (_, true) if is_when => None,
        _ if is_when && has(OTHER_TIMES) => None,
        _ if has(HOURS) => Some(Role::Hour),
        _ if has(TIMES) => Some(Role::Time),
        _ if has(DATES) => Some(Role::Date),
        _ if has(DAYS) && has(SORTS) => Some(Role::Day),
        _ if has(OTHER_THINGS) => None,
        (true, true) => Some(Role::Tap),
        (true, false) => Some(Role::Origin),
        (false, true) => Some(Role::Destination),
        _ if has("card 卡号") => Some(Role::Card),
        _ => has("station 站点 车站").then_some(Role::Station),
    }
}

pub(super) fn guess_roles(titles: &[String]) -> BTreeMap<Role, usize> {
    let plain: Vec<String> = titles.iter().map(|title| letters_of(title)).collect();
    let position = |role: Role| {
        titles_of(role).split(' ').find_map(|known| plain.iter().position(|title| title == known))
    };
    let mut roles: BTreeMap<_, _> =
        Role::ALL.into_iter().filter_map(|role| Some((role, position(role)?))).collect();
    let is_free = |at: &usize| !roles.values().any(|own| own == at);
    let mut by_words = BTreeMap::<Role, Vec<usize>>::new();
    for at in (0..titles.len()).filter(is_free) {
        if let Some(role) = role_by_words(&titles[at]).filter(|role| !roles.contains_key(role)) {
            by_words.entry(role).or_default().push(at);
        }
    }
    let has = |role: Role| roles.contains_key(&role) || by_words.contains_key(&role);
    if has(Role::Card) && !has(Role::Destination) {
        by_words.remove(&Role::Origin);
    }
    for (role, found) in by_words {
        // A station's name is surer than another system's id. Of two counts or times, neither is guessed.
        let named = found.iter().find(|&&at| mentions(&words_of(&titles[at]), "name 名"));
        let is_station = matches!(role, Role::Origin | Role::Destination | Role::Station);
        if is_station || found.len() == 1 {
            roles.insert(role, *named.unwrap_or(&found[0]));
        }
    }
    roles
}
