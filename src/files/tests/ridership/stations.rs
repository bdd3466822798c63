//! Stations by id, code, name or translation.

use super::*;

fn coded() -> Case {
    Case::on(WEDNESDAY).with_feed(|feed| {
        let stops = "stop_id,stop_code,stop_name,stop_lat,stop_lon,parent_station
            x,NS2/EW7,Cross,10,10,\nxa,,Cross A,10,10,x\nxb,,Cross B,10,10,x
            w,NS1,West Gate,10,9.99,\ne,007,East,10,10.01,\nn,,海港,10.01,10,\ns,EW8,学院,9.99,10,";
        std::fs::remove_file(feed.path("stops.txt")).unwrap();
        feed.with("stops.txt", stops).with(
            "translations.txt",
            "table_name,field_name,language,translation,record_id\nstops,stop_name,fr,Porte de l'Ouest,w",
        )
    })
}

fn from(name: &str) -> String {
    format!("origin,destination,time,passengers\n\"{name}\",EW8,22:30,5")
}

#[test]
fn a_station_is_found_by_its_id_code_name_or_translation() {
    let names: [(&str, &[&str]); 4] = [
        ("w", &["w", "NS1", "ns1", "West Gate", "Porte de l’Ouest", "NS1 West Gate"]),
        ("x", &["xa", "NS2", "EW7", "EW7/NS2"]),
        ("e", &["007", "7"]),
        ("n", &["3号线海港", "地铁3号线-海港站", "Line 3 海港"]),
    ];
    let case = coded();
    for (id, names) in names {
        for name in names {
            assert_eq!(case.read(&from(name)).rows, [format!("{id} s 22:30+0 5")], "{name}");
        }
    }
}

#[test]
fn a_tab_or_a_line_break_inside_a_name_changes_nothing() {
    let case = coded();
    for name in ["West\tGate", "West\nGate", "West\r\nGate", "West\u{200b} Gate"] {
        assert_eq!(case.read(&from(name)).rows, ["w s 22:30+0 5"], "{name:?}");
        let matrix = case.read(&format!("from,\"{name}\",East\n\"{name}\",,3\nEast,4,"));
        assert_eq!((matrix.passengers().as_str(), matrix.tally()), ("7", [2, 0]), "{name:?}");
    }
    let outcome = case.read(&(from("w") + "\n\"Lost\nCity\",s,22:30,1"));
    assert_mentions(outcome.told(), &["no station is called \"Lost City\""]);
}

#[test]
fn the_line_before_a_name_tells_namesakes_apart() {
    let case = Case::on(WEDNESDAY).with_feed(|feed| {
        let feed = feed.replacing("routes.txt", "A,A,1\nB,B,1", "A,3号线,1\nB,2号线,1");
        feed.replacing("stops.txt", "West", "海港").replacing("stops.txt", "North", "海港")
    });
    let text = "origin,destination,time,passengers\n3号线海港,s,22:00,1\n2号线海港,s,22:00,2\n海港,s,22:00,4";
    let outcome = case.read(text);
    assert_eq!(
        (&outcome.rows, outcome.tally()),
        (&vec!["w s 22:00+0 1".into(), "n s 22:00+0 2".into()], [2, 1])
    );
}

#[test]
fn where_a_code_is_another_stations_id_the_rest_of_the_file_decides() {
    let case = coded().with_feed(|feed| feed.replacing("stops.txt", "w,NS1", "w,e"));
    assert_eq!(case.read(&from("e")).rows, ["w s 22:30+0 5"]);
    assert_eq!(case.read(&from("e").replace("EW8", "s")).rows, ["e s 22:30+0 5"]);
    assert_mentions(case.read(&from("e").replace("EW8", "学院")).told(), &["also another station's code"]);
}

#[test]
fn a_station_whose_name_sounds_like_a_total_or_a_day_is_still_a_station() {
    for name in ["Total", "Sunday", "All Saints"] {
        let case = Case::on(WEDNESDAY).with_feed(|feed| feed.replacing("stops.txt", "West", name));
        let outcome = case.read(&format!("origin,destination,time,passengers\n{name},s,22:00,5"));
        assert_eq!(outcome.rows, ["w s 22:00+0 5"], "{name}");
    }
}
