//! A file of several days gives the planned date's demand, never their sum.

use std::fmt::Write;

use super::*;

/// A row for each label, with 1, 2, 4, … passengers, so that the total tells which were used.
fn by_day(title: &str, labels: &[&str]) -> String {
    let rows = labels.iter().enumerate().map(|(at, label)| format!("\"{label}\",22,w,s,{}\n", 1 << at));
    format!("{title},hour,origin,destination,passengers\n{}", String::from_iter(rows))
}

fn rides(date: &str, count: usize) -> String {
    (0..count).fold(String::new(), |mut text, card| {
        writeln!(text, "c{card},{date} 22:00:00,w,in\nc{card},{date} 22:20:00,s,out").unwrap();
        text
    })
}

#[test]
fn a_column_of_day_types_gives_the_planned_dates_own() {
    let text = "day_type,hour,origin,destination,passengers
        Weekday,22,w,s,100\nSaturday,22,w,s,300\nSunday,22,w,s,50";
    let on = |date| Case::on(date).read(text).passengers();
    assert_eq!([WEDNESDAY, SATURDAY, SUNDAY].map(on), ["100", "300", "50"]);
    let outcome = read(text);
    assert_eq!(outcome.tally(), [1, 2]);
    assert_mentions(outcome.told(), &["Only \"Weekday\" is used", "another day; left out 2 rows with 350"]);
}

#[test]
fn kinds_of_day_are_known_by_their_words_under_any_title() {
    let cases: [(&str, &[&str], [&str; 3]); 9] = [
        ("DAY_TYPE", &["WEEKDAY", "WEEKENDS/HOLIDAY"], ["1", "1", "2"]),
        ("day", &["Mon-Thu", "Fri", "Sat", "Sun"], ["1", "2", "8"]),
        ("weekday", &["Tuesday", "Wednesday", "Friday", "Sunday"], ["2", "4", "8"]),
        ("service", &["Weekday", "Friday", "Weekend"], ["1", "2", "4"]),
        ("period", &["WD", "WE"], ["1", "1", "2"]),
        ("Tagesart", &["Mo-Fr", "Samstag", "Sonn- und Feiertag"], ["1", "1", "4"]),
        ("tipo", &["Laborable", "Sábado", "Festivo"], ["1", "1", "4"]),
        ("日期类型", &["非工作日", "工作日"], ["2", "2", "1"]),
        ("区分", &["平日", "土休日"], ["1", "1", "2"]),
    ];
    for (title, labels, expected) in cases {
        let on = |date| Case::on(date).read(&by_day(title, labels)).passengers();
        assert_eq!([WEDNESDAY, FRIDAY, SUNDAY].map(on), expected, "{labels:?}");
    }
}

#[test]
fn dates_give_the_planned_one_or_else_the_average_of_its_weekday() {
    assert_eq!(read(&by_day("date", &["2026-09-09", WEDNESDAY, SATURDAY])).passengers(), "2");
    let last_year = by_day("date", &["2025-09-10", "2025-09-11", "2025-09-13", "2025-09-17"]);
    let outcome = read(&last_year);
    assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("4.5", [2, 2]));
    assert_mentions(outcome.told(), &["2 days from 2025-09-10 to 2025-09-17 were averaged"]);
    assert_eq!(Case::on(SATURDAY).read(&last_year).passengers(), "4");
}

#[test]
fn another_kind_of_day_stands_in_only_with_a_warning() {
    let outcome = Case::on(SUNDAY).read(&by_day("day", &["Weekday", "Saturday"]));
    assert_eq!(outcome.passengers(), "2");
    assert_mentions(outcome.told(), &["is a Sunday, but it has no such day", "\"Saturday\""]);
}

#[test]
fn kinds_of_day_that_are_not_understood_must_be_chosen() {
    for (title, labels) in [("weekday_no", ["1", "2", "3"]), ("day_type", ["T1", "T2", "T3"])] {
        let text = by_day(title, &labels);
        assert_mentions(Case::on(WEDNESDAY).refusal(&text), &["is a Wednesday", labels[2], "--demand-day"]);
        let chosen = Case::on(WEDNESDAY).stating(|options| options.day_kind = Some(labels[1].to_string()));
        assert_eq!(chosen.read(&text).passengers(), "2");
    }
}

#[test]
fn the_planner_may_choose_another_day_or_the_average() {
    let text = by_day("day", &["Mon-Fri", "Sat"]);
    let asking = |day: &str| Case::on(WEDNESDAY).stating(|options| options.day_kind = Some(day.to_string()));
    assert_eq!(["saturday", "all"].map(|day| asking(day).read(&text).passengers()), ["2", "1.5"]);
    assert_mentions(asking("holiday").refusal(&text), &["no day is \"holiday\"", "\"Mon-Fri\" and \"Sat\""]);
}

#[test]
fn months_are_averaged_and_not_added_up() {
    let text = "YEAR_MONTH,DAY_TYPE,hour,origin,destination,trips
        2026-07,WEEKDAY,22,w,s,10\n2026-07,WEEKENDS/HOLIDAY,22,w,s,100\n2026-08,WEEKDAY,22,w,s,20";
    assert_eq!(read(text).passengers(), "15");
}

#[test]
fn days_may_be_columns_flags_or_headings() {
    let forms = [
        "origin,destination,hour,Weekday,Saturday,Sunday,Total\nw,s,22,10,30,5,45",
        "origin,destination,hour,2026-09-16,2026-09-19\nw,s,22,10,30",
        "origin,destination,hour,is_weekend,passengers\nw,s,22,0,10\nw,s,22,1,30",
        "origin,destination,hour,passengers\nWeekday\nw,s,22,10\nSaturday\nw,s,22,30",
        "Weekday\n,w,s\nw,,10\ns,,\n\nSaturday\n,w,s\nw,,30\ns,,",
        ",Weekday,,Saturday,\n,w,s,w,s\nw,,10,,30\ns,,,,",
        "dt,hour,origin,destination,passengers\n20260916,22,w,s,10\n20260919,22,w,s,30",
        "day,from,w,s\nWeekday,w,,10\nWeekday,s,,\nSaturday,w,,30\nSaturday,s,,",
    ];
    for text in forms {
        assert_eq!([WEDNESDAY, SATURDAY].map(|date| Case::on(date).read(text).passengers()), ["10", "30"]);
    }
}

#[test]
fn rows_that_differ_in_an_unread_column_are_added_up_with_a_warning() {
    let outcome = read(&by_day("ticket", &["Adult", "Child", "All"]));
    assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("3", [2, 1]));
    assert_mentions(outcome.told(), &["differ in \"ticket\" were added up", "it is a total"]);
}

#[test]
fn a_stray_ride_on_another_day_does_not_halve_the_demand() {
    for (day, stray) in [(WEDNESDAY, "2026-09-17"), ("2025-03-04", "2025-03-05"), ("2026-09-09", WEDNESDAY)] {
        let outcome = read(&format!("card,time,station,type\n{}{}", rides(day, 20), rides(stray, 1)));
        assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("20", [40, 2]), "{day}");
        assert_mentions(outcome.told(), &["too little to count; left out 2 taps"]);
    }
}

#[test]
fn the_small_hours_beside_calendar_dates_end_the_night_before() {
    let by_calendar = "date,hour,origin,destination,passengers
        2026-09-16,0,w,s,1\n2026-09-16,23,w,s,2\n2026-09-17,0,w,s,4\n2026-09-17,23,w,s,8";
    assert_eq!(read(by_calendar).rows, ["w s 23:00+60 2", "w s 24:00+60 4"]);
    let by_service = by_calendar.replacen("date", "service_date", 1);
    assert_eq!(read(&by_service).rows, ["w s 24:00+60 1", "w s 23:00+60 2"]);
}

#[test]
fn the_planned_dates_counts_are_used_however_few_they_are() {
    let busy = String::from_iter((5..24).map(|hour| format!("\n2026-09-17,{hour},w,s,100")));
    let outcome = read(&format!("date,hour,origin,destination,passengers\n2026-09-16,22,w,s,10{busy}"));
    assert_eq!(outcome.passengers(), "10");
    assert_mentions(outcome.told(), &["2026-09-16 has far less in it"]);
}

#[test]
fn a_caption_over_a_matrix_is_neither_a_header_nor_two_days() {
    for day in ["WEEKDAY", "SATURDAY"] {
        let outcome =
            read(&format!("Exit stations,Entry stations->,{day},2018-06-01\n,w,s,e\nw,,1,2\ns,4,,8"));
        assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("15", [4, 0]), "{day}");
    }
}
