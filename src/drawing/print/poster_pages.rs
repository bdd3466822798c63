//! A poster on paper. Its type has a least size, so a large network takes more pages.

use super::flow::{Flow, Strip, height_of};
use super::page::{Ink, Page, Paper};
use super::poster::{LineRows, Poster, PosterRow, PosterType};
use super::wrapping::Style;
use crate::drawing::shape::Pixel;
use crate::drawing::theme::Palette;
use crate::drawing::typeface;
use crate::model::Colour;

const PALETTE: Palette = Palette::LIGHT;
/// Inside a band or a badge, and between columns.
const PADDING: f32 = 14.0;
const RADIUS: f32 = 7.0;

struct Setter {
    paper: Paper,
    sizes: PosterType,
    width: f32,
}

impl Poster {
    /// The largest type gives way a little: to keep a name on one line, to keep the last trains on one page,
    /// or to save a page.
    pub fn sizes(&self, paper: Paper, source: &str) -> PosterType {
        let fitted = |sizes: PosterType| {
            let width = paper.size().x - 2.0 * Paper::MARGIN - 2.0 * PADDING;
            let fitting = |text: &str, bold, room: f32| (room / typeface::measure(text, 1.0, bold).x).floor();
            let heading = |row: &PosterRow| {
                let time = typeface::measure(&row.until.words(), sizes.of_time(row.until), true).x;
                fitting(&row.place.join(" "), false, width - time)
            };
            let headings = self.trains.iter().flat_map(|line| &line.rows).map(heading);
            PosterType {
                station: fitting(&self.station, true, width).clamp(sizes.far * 1.25, sizes.station),
                train_heading: headings.fold(sizes.train_heading, f32::min).max(sizes.far),
                ..sizes
            }
        };
        let [roomy, compact] =
            [paper, Paper::A4].map(|like| Setter::new(paper, fitted(PosterType::on(like))));
        let is_roomy = roomy.opening(self, source).is_on_its_first_page()
            && roomy.pages(self, source).len() <= compact.pages(self, source).len();
        if is_roomy { roomy.sizes } else { compact.sizes }
    }

    /// `source` names the network and the date.
    pub fn pages(&self, paper: Paper, source: &str) -> Vec<Page<'static>> {
        Setter::new(paper, self.sizes(paper, source)).pages(self, source)
    }
}

impl Setter {
    fn new(paper: Paper, sizes: PosterType) -> Self {
        Self { paper, sizes, width: paper.size().x - 2.0 * Paper::MARGIN }
    }

    fn pages(&self, poster: &Poster, source: &str) -> Vec<Page<'static>> {
        let mut flow = self.opening(poster, source);
        self.summary(&mut flow, Poster::ALL_NIGHT, &poster.open_all_night);
        self.onward(&mut flow, poster);
        flow.repeated = self.head(poster, "");
        self.summary(&mut flow, Poster::OUT_OF_REACH, &poster.out_of_reach);
        flow.finish(|number, count| self.foot(source, number, count))
    }

    /// The title and the last trains.
    fn opening(&self, poster: &Poster, source: &str) -> Flow<'static> {
        let mut flow = Flow::new(self.paper.size(), Paper::MARGIN, height_of(&self.foot(source, 1, 1)));
        let plain = Style::regular(self.sizes.far, PALETTE.canvas);
        let (name, others) =
            (Style::bold(self.sizes.station, PALETTE.canvas), poster.other_names.join(" · "));
        let mut title = self.band(
            &[(Poster::TITLE, plain), (&poster.station, name), (&others, plain)],
            PALETTE.ink,
            PADDING,
        );
        title[0].bookmark = Some(poster.station.clone());
        flow.add(title);
        let head = self.head(poster, "");
        for line in &poster.trains {
            self.last_trains(&mut flow, &head, line);
        }
        flow.repeated = head;
        if poster.trains.is_empty() {
            flow.skip(PADDING);
            flow.add(self.heading(Poster::NO_TRAINS));
        }
        flow
    }

    /// That of a further page. `over_times` says what they are.
    fn head(&self, poster: &Poster, over_times: &str) -> Vec<Strip<'static>> {
        let (name, plain) =
            (Style::bold(self.sizes.far, PALETTE.canvas), Style::regular(self.sizes.far, PALETTE.canvas));
        let left = self.width - PADDING - plain.width(over_times);
        let mut lines = Strip::paragraph(&poster.station, name, [PADDING, left - PADDING]);
        if let Some(last) = lines.last_mut().filter(|_| !over_times.is_empty()) {
            last.inks.push(plain.ink(over_times, Pixel::new(left, 0.0)));
        }
        [self.on_colour(lines, PALETTE.ink, 4.0), vec![Strip::gap(PADDING / 2.0)]].concat()
    }

    /// Texts on a colour, right across the page.
    fn band(&self, texts: &[(&str, Style)], colour: Colour, padding: f32) -> Vec<Strip<'static>> {
        let lines = texts
            .iter()
            .flat_map(|&(text, style)| Strip::paragraph(text, style, [PADDING, self.width - PADDING]));
        self.on_colour(lines.collect(), colour, padding)
    }

    fn on_colour(&self, lines: Vec<Strip<'static>>, colour: Colour, padding: f32) -> Vec<Strip<'static>> {
        let mut strips = [vec![Strip::gap(padding)], lines, vec![Strip::gap(padding)]].concat();
        let size = Pixel::new(self.width, height_of(&strips));
        strips[0].inks.push(Ink::Panel { corner: Pixel::default(), size, radius: RADIUS, colour });
        strips
    }

    fn line_band(&self, line: &LineRows, size: f32) -> Vec<Strip<'static>> {
        self.band(&[(&line.name, Style::bold(size, line.ink()))], line.colour, 2.0)
    }

    fn heading(&self, text: &str) -> Vec<Strip<'static>> {
        let mut strips = Strip::paragraph(text, Style::bold(self.sizes.far, PALETTE.ink), [0.0, self.width]);
        strips.push(Strip::gap(PADDING / 2.0));
        strips
    }

    fn badge(&self, line: &LineRows, left: f32, width: f32) -> [Ink<'static>; 2] {
        let style = Style::bold(self.sizes.far, line.ink());
        let (corner, size) = (Pixel::new(left, 0.0), Pixel::new(width, style.line_height()));
        [
            Ink::Panel { corner, size, radius: RADIUS, colour: line.colour },
            style.ink(&line.name, Pixel::new(left + (width - style.width(&line.name)) / 2.0, 0.0)),
        ]
    }

    /// The place from `left` on, the time at the right on the same baseline, and the detail below.
    fn row(&self, row: &PosterRow, left: f32, place: Style, time: Style) -> Vec<Strip<'static>> {
        let words = row.until.words();
        let time_left = self.width - time.width(&words);
        let lines = place.wrap_phrases(&row.place, time_left - PADDING - left);
        let mut strips = Strip::lines(&lines, place, left);
        let drop = time.baseline() - place.baseline();
        let mut first = Strip::of(drop, []);
        let at_the_right = time.ink(&words, Pixel::new(time_left, -drop));
        strips.first_mut().unwrap_or(&mut first).inks.push(at_the_right);
        strips.insert(0, first);
        let near = Style::regular(self.sizes.near, PALETTE.soft_ink);
        strips
            .extend(row.detail.iter().flat_map(|detail| Strip::paragraph(detail, near, [left, self.width])));
        strips
    }

    fn last_trains(&self, flow: &mut Flow<'static>, head: &[Strip<'static>], line: &LineRows) {
        let PosterType { train_heading, train_time, .. } = self.sizes;
        let band = self.line_band(line, train_heading);
        let row = |(at, row): (usize, &PosterRow)| {
            let time = Style::bold(self.sizes.of_time(row.until), PALETTE.ink);
            let mut strips = if at == 0 { band.clone() } else { Vec::new() };
            strips.push(Strip::gap((train_time - time.size) / 2.0));
            strips.extend(self.row(row, PADDING, Style::regular(train_heading, PALETTE.ink), time));
            strips.push(Strip::gap(PADDING * 0.6));
            strips.extend((at + 1 < line.rows.len()).then(|| self.rule()));
            strips
        };
        flow.skip(PADDING * 0.6);
        add_line(flow, head, &band, line.rows.iter().enumerate().map(row).collect());
    }

    fn rule(&self) -> Strip<'static> {
        Strip::rule([0.0, self.width], 0.75, PALETTE.faint_ink)
    }

    fn onward(&self, flow: &mut Flow<'static>, poster: &Poster) {
        let head = &self.head(poster, Poster::LEAVE_BY)[..];
        let (far, lines, column) = (self.sizes.far, &poster.onward, poster.badge_column(self.paper));
        let (place, time) = (Style::regular(far, PALETTE.ink), Style::bold(far, PALETTE.ink));

        let mut opening = self.heading(Poster::ONWARD);
        flow.skip(if lines.is_empty() { 0.0 } else { PADDING });
        for line in lines {
            let has_badge = line.badge_width(self.paper) <= column;
            let band = if has_badge { Vec::new() } else { self.line_band(line, far) };
            let left = if has_badge { column + PADDING } else { PADDING };
            let row = |(at, row): (usize, &PosterRow)| {
                let (mut strips, mut texts) =
                    (std::mem::take(&mut opening), self.row(row, left, place, time));
                if has_badge {
                    texts[0].inks.extend(self.badge(line, 0.0, column));
                } else if at == 0 {
                    strips.extend(band.clone());
                }
                strips.push(Strip::gap(4.0));
                strips.extend(texts);
                strips.push(Strip::gap(5.0));
                if has_badge || at + 1 < line.rows.len() {
                    strips.push(self.rule());
                }
                strips
            };
            add_line(flow, head, &band, line.rows.iter().enumerate().map(row).collect());
        }
    }

    /// A heading, and the lines that it holds for as badges side by side.
    fn summary(&self, flow: &mut Flow<'static>, words: &str, lines: &[LineRows]) {
        if lines.is_empty() {
            return;
        }
        let (mut strips, mut left) = (self.heading(words), f32::INFINITY);
        let (gap, height) = (PADDING / 2.0, Style::bold(self.sizes.far, PALETTE.ink).line_height());
        for line in lines {
            let width = line.badge_width(self.paper);
            if width > self.width {
                strips.extend(self.line_band(line, self.sizes.far).into_iter().chain([Strip::gap(gap)]));
                left = f32::INFINITY;
                continue;
            }
            if left + width > self.width {
                strips.push(Strip::gap(height + gap));
                left = 0.0;
            }
            if let Some(strip) = strips.last_mut() {
                strip.inks.extend(self.badge(line, left, width));
            }
            left += width + gap;
        }
        flow.skip(PADDING);
        flow.add(strips);
    }

    /// Its height does not depend on the numbers.
    fn foot(&self, source: &str, number: usize, count: usize) -> Vec<Strip<'static>> {
        let (soft, bold) =
            (Style::regular(self.sizes.near, PALETTE.soft_ink), Style::bold(self.sizes.near, PALETTE.ink));
        let mut strips = vec![Strip::gap(PADDING / 2.0)];
        strips.extend(Strip::paragraph(Poster::TERMS, soft, [0.0, self.width]));
        let page = format!("Page {number} of {count}");
        let at_the_right = bold.ink(&page, Pixel::new(self.width - bold.width(&page), 0.0));
        strips.push(Strip::of(0.0, (count > 1).then_some(at_the_right)));
        let room = self.width - bold.width("Page 000 of 000");
        strips.extend(Strip::paragraph(source, bold, [0.0, room]).into_iter().take(3));
        strips
    }
}

/// On one page if they fit one, so that someone who sees only that page misses none of a line's rows.
fn add_line<'a>(flow: &mut Flow<'a>, head: &[Strip<'a>], band: &[Strip<'a>], rows: Vec<Vec<Strip<'a>>>) {
    flow.repeated = head.to_vec();
    flow.keep_together(rows.iter().map(|row| height_of(row)).sum());
    for strips in rows {
        flow.add(strips);
        flow.repeated = [head, band].concat();
    }
}
