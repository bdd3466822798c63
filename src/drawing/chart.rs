//! Line charts for files: the closing curve and the trade-off.

use super::shape::{Pixel, Shape};
use super::sheet::{Align, Sheet};
use super::theme::Palette;
use crate::model::{Colour, Duration, Passengers, Time};
use crate::solve::{TradeOff, TradeOffAxis, TradeOffPoint};

const SIZE: Pixel = Pixel::new(1000.0, 520.0);

/// 1, 2 or 5 times a power of ten, and no less than `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|times| times * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// A step on a clock, in minutes, of no less than `least`.
pub fn clock_step(least: f64) -> i32 {
    [1, 2, 5, 10, 15, 30, 60, 120].into_iter().find(|&step| f64::from(step) >= least).unwrap_or(240)
}

/// A closing curve in minutes and percent, without the long flat start where only a rare pair of
/// the `reference` closes.
pub fn closing_points(curve: &[(Time, f64)], reference: &[(Time, f64)]) -> Vec<[f64; 2]> {
    let closing = reference.iter().find(|point| point.1 < reference[0].1 * 0.995);
    let first = closing.map(|point| point.0 - Duration::minutes(20));
    let shown = curve.iter().filter(|point| Some(point.0) >= first);
    shown.map(|point| [f64::from(point.0.seconds()) / 60.0, point.1 * 100.0]).collect()
}

struct Series {
    name: String,
    colour: Colour,
    points: Vec<[f64; 2]>,
}

struct Axis {
    /// Chooses the step between marks, given the least.
    step: fn(f64) -> f64,
    word: fn(f64) -> String,
}

impl Sheet {
    /// The plan compared with comes first.
    pub fn closing(subtitle: &str, curves: [(&str, Vec<(Time, f64)>); 2], palette: &Palette) -> Self {
        let mut series: Vec<Series> = (curves.iter().zip([palette.soft_ink, palette.gain]))
            .map(|((name, curve), colour)| Series {
                name: name.to_string(),
                colour,
                points: closing_points(curve, &curves[0].1),
            })
            .collect();
        series.dedup_by(|a, b| a.points == b.points);
        let axes = [
            Axis {
                step: |least| clock_step(least).into(),
                word: |minutes| Time::at(0, minutes as i32).brief(),
            },
            Axis { step: round_step, word: |share| format!("{share}%") },
        ];
        Self::chart(
            "Pairs of stations that can still set out, by departure time",
            subtitle,
            &axes,
            series,
            palette,
        )
    }

    pub fn trade_off(
        subtitle: &str,
        noun: &str,
        curve: &TradeOff,
        axis: TradeOffAxis,
        palette: &Palette,
    ) -> Self {
        let series = |name: &str, colour, points: &[TradeOffPoint]| Series {
            name: name.to_string(),
            colour,
            points: points.iter().map(|point| [axis.of(point), point.served.as_f64()]).collect(),
        };
        let series = vec![
            series("Everything later by the same amount", palette.soft_ink, &curve.even),
            series("Best found", palette.gain, curve.best_by(axis)),
        ];
        let count = || Axis {
            step: |least| round_step(least.max(1.0)),
            word: |count| Passengers::whole(count as i64).to_string(),
        };
        Self::chart(
            &format!("How many {noun} get home, by {}", axis.unit()),
            subtitle,
            &[count(), count()],
            series,
            palette,
        )
    }

    fn chart(title: &str, subtitle: &str, axes: &[Axis; 2], series: Vec<Series>, palette: &Palette) -> Self {
        let mut sheet = Self::new(title.to_string(), SIZE, palette);
        sheet.draw_title(subtitle);
        let [across, up] = [(0, 10.0), (1, 6.0)].map(|(axis, most)| {
            let values = series.iter().flat_map(|series| &series.points).map(|point| point[axis]);
            let (low, high) =
                (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(1.0));
            let step = (axes[axis].step)((high - low).max(1.0) / most);
            let (first, last) = ((low / step).floor() as i64, (high / step).ceil() as i64);
            (first..=last.max(first + 1))
                .map(|mark| (mark as f64 * step * 1e6).round() / 1e6)
                .collect::<Vec<f64>>()
        });
        let (origin, extent) = (
            Pixel::new(92.0, SIZE.y - Self::FOOT - 24.0),
            Pixel::new(SIZE.x - 132.0, Self::HEAD + Self::FOOT + 36.0 - SIZE.y),
        );
        let share =
            |marks: &[f64], value: f64| ((value - marks[0]) / (marks[marks.len() - 1] - marks[0])) as f32;
        let at =
            |[x, y]: [f64; 2]| origin + Pixel::new(extent.x * share(&across, x), extent.y * share(&up, y));
        for &x in &across {
            sheet.grid_line(at([x, up[0]]), at([x, up[up.len() - 1]]));
            sheet.note(&(axes[0].word)(x), at([x, up[0]]) + Pixel::new(0.0, 14.0), Align::Centre);
        }
        for &y in &up {
            sheet.grid_line(at([across[0], y]), at([across[across.len() - 1], y]));
            sheet.note(&(axes[1].word)(y), at([across[0], y]) - Pixel::new(8.0, 0.0), Align::Right);
        }
        for Series { colour, points, .. } in &series {
            sheet.shapes.push(Shape::Path {
                points: points.iter().copied().map(at).collect(),
                width: 2.5,
                colour: *colour,
            });
        }
        sheet.draw_strokes(series.into_iter().map(|series| ((series.colour, 2.5), series.name)));
        sheet
    }
}
