//! Titles, totals, units and the other things that reports hold.

use super::*;

const HEADER: &str = "origin,destination,time,passengers";

#[test]
fn columns_are_known_by_the_words_of_their_titles() {
    let headers = [
        "TIME_PER_HOUR,ORIGIN_PT_CODE,DESTINATION_PT_CODE,TOTAL_TRIPS",
        "Hour of Day,Origin Station Complex Name,Destination Station Complex Name,Estimated Average Ridership",
        "entryHour,boardingStop,alightingStop,numPassengers",
        "Stunde,Von,Nach,Fahrgäste",
        "小时,进站名称,出站名称,客流人次",
    ];
    for header in headers {
        assert_eq!(read(&format!("{header}\n22,w,s,5")).rows, ["w s 22:00+60 5"], "{header}");
    }
}

#[test]
fn a_row_of_totals_is_reported_and_not_counted() {
    let totals = [
        "Total,,,12",
        "Grand Total,,,12",
        ",,,12",
        ",,Total,12",
        "合计,,,12",
        "West Total,,,12",
        "w,All,22:00,12",
    ];
    for total in totals {
        for text in [
            format!("{HEADER}\nw,s,22:00,5\nw,e,22:00,7\n{total}"),
            format!("{HEADER}\n{total}\nw,s,22:00,5\nw,e,22:00,7"),
        ] {
            let outcome = read(&text);
            assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("12", [2, 1]), "{text}");
            assert_mentions(outcome.told(), &["it is a total; left out 1 row"]);
        }
    }
}

#[test]
fn units_a_repeated_header_and_remarks_are_reported() {
    let outcome = read(&format!(
        "{HEADER}\n,,hh:mm,persons\nw,s,22:00,5\n{HEADER}\nw,e,22:00,7\nSource: the gates' counters"
    ));
    assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("12", [2, 3]));
    assert_mentions(
        outcome.told(),
        &["line 2: it gives units", "line 4: it repeats", "line 6: it is a remark"],
    );
}

#[test]
fn counts_in_thousands_are_multiplied() {
    for header in [format!("{HEADER} (thousands)"), format!("{HEADER}\n(name),(name),(hh:mm),(000s)")] {
        let outcome = read(&format!("{header}\nw,s,22:00,1.5"));
        assert_eq!(outcome.passengers(), "1,500");
        assert_mentions(outcome.told(), &["multiplied by 1,000"]);
    }
}

#[test]
fn a_withheld_count_leaves_only_its_row_out() {
    for mark in ["-1", "<5", "*", "n/a", "-"] {
        let outcome = read(&format!("{HEADER}\nw,s,22:00,5\nw,s,22:30,{mark}"));
        assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("5", [1, 1]), "{mark}");
        assert_mentions(outcome.told(), &["line 3", mark]);
    }
    for damaged in ["-12", "1O"] {
        let text = format!("{HEADER}\nw,s,22:00,5\nw,s,22:30,{damaged}");
        assert_mentions(Case::on(WEDNESDAY).refusal(&text), &["line 3: passengers", damaged]);
    }
}

#[test]
fn hours_may_stand_side_by_side() {
    for titles in ["22,23,0", "22:00,23:00,00:00", "2200-2300,2300-2400,0000-0100"] {
        let outcome = read(&format!("origin,destination,{titles},Total\nw,s,5,6,7,18"));
        assert_eq!(outcome.rows, ["w s 22:00+60 5", "w s 23:00+60 6", "w s 24:00+60 7"], "{titles}");
        assert_eq!(outcome.tally(), [3, 1]);
    }
}

#[test]
fn the_fare_tells_a_tap_out_from_a_tap_in() {
    for (fares, side) in [(["0.00", "3.00"], "tap out"), (["2.50", ""], "tap in")] {
        let [entry, exit] = fares;
        let outcome = read(&format!(
            "卡号,日期,时间,站点,金额\n1,2026-09-16,22:10:00,w,{entry}\n1,2026-09-16,22:30:00,s,{exit}"
        ));
        assert_eq!(outcome.rows, ["w s 22:10+0 1"]);
        assert_mentions(outcome.told(), &[&format!("a tap with a fare was taken for a {side}")]);
    }
}

#[test]
fn taps_may_have_units_and_a_total_too() {
    let outcome = read("card,time,station,tap\nid,hh:mm,name,in/out\n1,22:00,w,in\n1,22:20,s,out\nTotal,,,2");
    assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("1", [2, 2]));
    assert_mentions(outcome.told(), &["line 2: it gives units", "line 5: it is a total"]);
}

#[test]
fn units_may_start_with_a_digit_and_a_total_may_stand_for_the_day() {
    let outcome =
        read("day,origin,destination,hour,trips\n,name,name,0-23,count\nWed,w,s,22,5\nTotal,w,s,,5");
    assert_eq!((outcome.passengers().as_str(), outcome.tally()), ("5", [1, 2]));
}
