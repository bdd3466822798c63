//! What goes wrong on an ordinary night.

use serde::{Deserialize, Serialize};

/// Something that happens with a chance, by an amount that is exponentially distributed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Disturbance {
    pub percent: f64,
    pub mean: f64,
}

/// The defaults are assumptions, and not measurements of any metro.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Disturbances {
    /// For each train, in seconds.
    pub late_start: Disturbance,
    /// For each train at each stop, in seconds.
    pub long_stop: Disturbance,
    /// For each station on each night, in per cent of the walk.
    pub slow_walk: Disturbance,
}

impl Default for Disturbances {
    fn default() -> Self {
        Self {
            late_start: Disturbance { percent: 20.0, mean: 60.0 },
            long_stop: Disturbance { percent: 3.0, mean: 30.0 },
            slow_walk: Disturbance { percent: 30.0, mean: 20.0 },
        }
    }
}

impl Disturbance {
    pub const LARGEST_MEAN: f64 = 900.0;

    pub fn checked(self) -> Result<Self, String> {
        if !(0.0..=100.0).contains(&self.percent) {
            return Err(format!("a chance is from 0 to 100 per cent, not {}", self.percent));
        }
        match (0.0..=Self::LARGEST_MEAN).contains(&self.mean) {
            true => Ok(self),
            false => Err(format!("a mean is from 0 to {}, not {}", Self::LARGEST_MEAN, self.mean)),
        }
    }

    /// Always takes one random number, so that a change to one setting leaves the other draws alone.
    #[inline]
    pub fn draw(self, random: &mut fastrand::Rng) -> f64 {
        let luck = (1.0 - random.f64()) * 100.0;
        if luck < self.percent { self.mean * (self.percent / luck).ln() } else { 0.0 }
    }
}

impl Disturbances {
    pub fn checked(self) -> Result<Self, String> {
        let disturbances = [self.late_start, self.long_stop, self.slow_walk];
        disturbances.into_iter().try_for_each(|disturbance| disturbance.checked().map(drop)).map(|()| self)
    }

    pub fn describe(&self) -> String {
        let Self { late_start: start, long_stop: stop, slow_walk: walk } = self;
        format!(
            "{}% of trains start late, by {} s on average; {}% of stops overrun, by {} s; at {}% of stations walks are slower, by {}%",
            start.percent, start.mean, stop.percent, stop.mean, walk.percent, walk.mean
        )
    }
}
