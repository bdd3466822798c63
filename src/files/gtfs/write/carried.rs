//! Which files go into an export. A zip is the feed as published, but a folder also gathers what the
//! planner works with, such as card taps, and that must not be published with it.

use std::io::Read;

use crate::files::gtfs::feed::Feed;
use crate::files::io::Text;
use crate::files::table::Header;

const SPECIFIED: &str = "agency.txt areas.txt attributions.txt booking_rules.txt calendar.txt \
    calendar_dates.txt fare_attributes.txt fare_leg_join_rules.txt fare_leg_rules.txt fare_media.txt \
    fare_products.txt fare_rules.txt fare_transfer_rules.txt feed_info.txt frequencies.txt levels.txt \
    location_group_stops.txt location_groups.txt locations.geojson networks.txt pathways.txt \
    rider_categories.txt route_networks.txt routes.txt shapes.txt stop_areas.txt stop_times.txt stops.txt \
    timeframes.txt transfers.txt translations.txt trips.txt";
/// Words in the titles of ridership, plans and rules.
const PLANNERS_WORDS: &str = "alightings boardings card count customer destination entries entry exit exits \
    origin passenger passengers riders ridership shift smartcard tap taps transaction user";
const HEADER_BYTES: u64 = 1 << 12;

#[derive(Default)]
pub struct Carried {
    pub names: Vec<String>,
    /// Those of `names` that are tables beyond the specification.
    pub extensions: Vec<String>,
    pub left_out: Vec<String>,
}

pub fn carried_files(feed: &mut Feed) -> Carried {
    let mut carried = Carried::default();
    for name in feed.names().to_vec() {
        let lower = name.to_lowercase();
        let is_specified = SPECIFIED.split(' ').any(|known| known == lower);
        let is_text = !is_specified && lower.ends_with(".txt");
        let is_licence = matches!(lower.split('.').next(), Some("licence" | "license"));
        if !feed.is_folder() || is_specified || is_licence || is_text && is_like_a_feeds_table(feed, &name) {
            carried.extensions.extend(is_text.then(|| name.clone()));
            carried.names.push(name);
        } else {
            carried.left_out.push(name);
        }
    }
    carried
}

/// Its first line names fields as GTFS does, and none of them is about passengers or plans.
fn is_like_a_feeds_table(feed: &mut Feed, name: &str) -> bool {
    let Ok(Some(bytes)) = feed.bytes(name) else { return false };
    let mut start = Vec::new();
    let read = Text::decode(bytes).and_then(|text| text.reader.take(HEADER_BYTES).read_to_end(&mut start));
    let Some(header) = read.ok().and_then(|_| Header::candidates(&start).next()) else { return false };
    header.titles.iter().all(|title| {
        title.starts_with(|letter: char| letter.is_ascii_lowercase())
            && title.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
            && !title.split('_').any(|word| PLANNERS_WORDS.split(' ').any(|known| known == word))
    })
}
