//! A small GTFS feed, written in a few lines.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::*;

pub struct Feed(pub Scratch);

impl Feed {
    /// One trip a line: `route/direction trip [block]: a 23:00, b 23:05:30, c 23:10 shut`. Nobody gets
    /// on or off where a call is `shut`. Routes `R.1` and `R.2` are both called `R`.
    ///
    /// `places` holds rows of `stop_id,stop_name,metres north,parent_station,location_type`. Any other stop
    /// is named after its id, and stands 2 km from the next.
    pub fn new(trips: &str, places: &[&str]) -> Self {
        let (mut routes, mut stops) = (BTreeSet::new(), BTreeSet::new());
        let mut trip_rows = "route_id,service_id,trip_id,direction_id,block_id\n".to_string();
        let mut call_rows =
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
                .to_string();
        for line in trips.lines().map(str::trim) {
            let (head, calls) = line.split_once(": ").expect("a colon after the trip");
            let head: Vec<&str> = head.split([' ', '/']).collect();
            let (route, direction, trip, block) = (head[0], head[1], head[2], head.get(3).unwrap_or(&""));
            routes.insert(route);
            let _ = writeln!(trip_rows, "{route},day,{trip},{direction},{block}");
            for (sequence, call) in calls.split(", ").enumerate() {
                let call: Vec<&str> = call.split(' ').collect();
                let (stop, time, ban) = (call[0], &format!("{}:00", call[1])[..8], call.len() - 2);
                stops.insert(stop);
                let _ = writeln!(call_rows, "{trip},{time},{time},{stop},{sequence},{ban},{ban}");
            }
        }
        let mut stop_rows = "stop_id,stop_name,stop_lat,stop_lon,parent_station,location_type\n".to_string();
        for place in places {
            let cells: Vec<&str> = place.split(',').chain(["", ""]).collect();
            let latitude = 10.0 + cells[2].parse::<f64>().expect("metres") / 111_195.0;
            stops.remove(cells[0]);
            let _ = writeln!(stop_rows, "{},{},{latitude},10,{},{}", cells[0], cells[1], cells[3], cells[4]);
        }
        for (stop, place) in stops.into_iter().zip(1..) {
            let _ = writeln!(stop_rows, "{stop},{stop},10,{},,", 10.0 + f64::from(place) * 0.018);
        }
        let mut route_rows = "route_id,route_short_name,route_type\n".to_string();
        for route in routes {
            let _ = writeln!(route_rows, "{route},{},1", route.split('.').next().unwrap_or(route));
        }
        let feed = Self(Scratch::new());
        std::fs::create_dir(feed.path()).expect("the folder is made");
        feed.with("stops.txt", &stop_rows)
            .with("routes.txt", &route_rows)
            .with("trips.txt", &trip_rows)
            .with("stop_times.txt", &call_rows)
            .with("calendar_dates.txt", "service_id,date,exception_type\nday,20260916,1")
    }

    pub fn path(&self) -> String {
        self.0.path("feed")
    }

    pub fn with(self, name: &str, text: &str) -> Self {
        std::fs::write(format!("{}/{name}", self.path()), text).expect("the file is written");
        self
    }

    /// Rows of `from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id`.
    pub fn with_transfers(self, rows: &[&str]) -> Self {
        let header = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id";
        self.with("transfers.txt", &format!("{header}\n{}\n", rows.join("\n")))
    }

    /// Writes a file next to the feed, and returns its path.
    pub fn beside(&self, name: &str, text: &str) -> String {
        std::fs::write(self.0.path(name), text).expect("the file is written");
        self.0.path(name)
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        json(line, &[&self.path()])
    }

    /// Standard output, and then standard error.
    pub fn text(&self, line: &str) -> String {
        let output = run(line, &[&self.path()]);
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    }

    /// The latest departure, or `none`.
    #[track_caller]
    pub fn latest(&self, from: &str, to: &str) -> String {
        let found = self.json(&format!("access --from {from} --to {to}"));
        found["last_journey"]["departure"].as_str().unwrap_or("none").to_string()
    }
}
