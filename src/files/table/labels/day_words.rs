//! The words for kinds of day, as `letters_of` leaves them. Up to three words are looked up as one.

/// A bit for each day from Monday, and the last for public holidays.
pub(super) const WORKING_DAYS: u8 = 0b0001_1111;
pub(super) const MONDAY_TO_THURSDAY: u8 = 0b0000_1111;
pub(super) const WEEKEND: u8 = 0b0110_0000;
pub(super) const HOLIDAY: u8 = 0b1000_0000;

pub(super) struct Entry {
    pub days: u8,
    pub words: &'static str,
    /// These are other words too, so they count only in a label of which every word is known.
    pub short: &'static str,
}

pub(super) const DAYS: [Entry; 15] = [
    Entry {
        days: 1,
        words: "monday mondays mon montag montags lundi lunes segunda lunedi maandag mandag poniedziałek pondeli \
                pazartesi понедельник 周一 週一 星期一 礼拜一 月曜 月曜日 월요일",
        short: "mo lun lu seg пн 一 月 월",
    },
    Entry {
        days: 1 << 1,
        words: "tuesday tuesdays tue tues dienstag dienstags mardi martes terca martedi dinsdag tisdag tirsdag \
                wtorek utery salı вторник 周二 週二 星期二 礼拜二 火曜 火曜日 화요일",
        short: "tu di mar ter вт 二 火 화",
    },
    Entry {
        days: 1 << 2,
        words: "wednesday wednesdays wed weds mittwoch mittwochs mercredi miercoles quarta mercoledi woensdag \
                onsdag sroda streda carsamba среда 周三 週三 星期三 礼拜三 水曜 水曜日 수요일",
        short: "we mi mer mie qua wo ср 三 水 수",
    },
    Entry {
        days: 1 << 3,
        words: "thursday thursdays thu thur thurs donnerstag donnerstags jeudi jueves quinta giovedi donderdag \
                torsdag czwartek ctvrtek persembe четверг 周四 週四 星期四 礼拜四 木曜 木曜日 목요일",
        short: "th do jeu jue qui gio чт 四 木 목",
    },
    Entry {
        days: 1 << 4,
        words: "friday fridays fri freitag freitags vendredi viernes sexta venerdi vrijdag fredag piatek patek \
                cuma пятница 周五 週五 星期五 礼拜五 金曜 金曜日 금요일",
        short: "fr ven vie sex vr пт 五 金 금",
    },
    Entry {
        days: 1 << 5,
        words: "saturday saturdays sat samstag samstags sonnabend samedi samedis sabado sabados sabato dissabte \
                zaterdag lordag lørdag sobota cumartesi суббота 周六 週六 星期六 礼拜六 土曜 土曜日 토요일",
        short: "sa sam sab za сб 六 土 토",
    },
    Entry {
        days: 1 << 6,
        words: "sunday sundays sun sonntag sonntags sonn dimanche dimanches domingo domingos domenica diumenge \
                zondag sondag søndag niedziela nedele pazar воскресенье 周日 週日 周天 星期日 星期天 礼拜天 日曜 \
                日曜日 일요일",
        short: "su so dim dom zo вс 日 일",
    },
    Entry {
        days: WORKING_DAYS,
        words: "weekday weekdays wkdy wkday workday workdays workingday workingdays businessday werktag werktage \
                werktags wochentag wochentags arbeitstag semaine ouvrable ouvrables ouvre ouvres laborable \
                laborables laboral habil entresemana feiner util uteis feriale feriali lavorativo werkdag \
                werkdagen vardag vardagar hverdag roboczy powszedni pracovni haftaici будни рабочии 工作日 平日 \
                평일 주중",
        short: "wd wk wkd mf lv mavr job johv",
    },
    Entry { days: MONDAY_TO_THURSDAY, words: "", short: "mtt mth" },
    Entry { days: 0b0000_1110, words: "midweek", short: "twt" },
    Entry {
        days: WEEKEND,
        words: "weekend weekends wknd wkend wochenende findesemana fimdesemana finesettimana helg vikend haftasonu \
                выходные выходнои 周末 週末 双休 双休日 주말",
        short: "",
    },
    Entry { days: WEEKEND | HOLIDAY, words: "休日 休息日 土休 土休日 휴일", short: "" },
    Entry { days: 1 << 6 | HOLIDAY, words: "festivo festivos festivi festiu", short: "djfp" },
    Entry {
        days: HOLIDAY,
        words: "holiday holidays feiertag feiertage feiertags ferie feries feriado feriados feestdag feestdagen \
                helgdag swieto праздник 节假日 節假日 假日 假期 祝日 祝祭日 공휴일",
        short: "hol ph 祝",
    },
    Entry {
        days: u8::MAX, words: "daily everyday taglich diario quotidien 每天 每日 毎日 매일", short: ""
    },
];

/// Codes of one letter, which count only as a whole label. `A` and `U` are from sAturday and sUnday.
pub(super) const LETTERS: [(&str, u8); 6] = [
    ("w", WORKING_DAYS),
    ("l", WORKING_DAYS),
    ("a s", 1 << 5),
    ("u", 1 << 6 | HOLIDAY),
    ("d", 1 << 6),
    ("h", HOLIDAY),
];

pub(super) const THROUGH: &str = "to thru through till until bis au a al tot 至 到 から";
pub(super) const EXCEPT: &str = "not non no nao except excl excluding ausser ohne sauf hors excepto 非 除";
/// Words that change nothing about a label.
pub(super) const FILLERS: &str = "day days dia dias jour jours giorno dzien den tag feira and or und et y e en de \
    is public bank avg average mean typical normal regular total service schedule od matrix trips journeys \
    passengers pax riders ridership count demand 及 和 与 客流 ダイヤ";
