//! A number of passengers, exact to a thousandth: modelled and averaged demand is not whole.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

use crate::model::wording::thousands;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Passengers(i64);

impl Passengers {
    pub const ZERO: Self = Self(0);
    const MOST_IN_A_ROW: f64 = 1e7;

    pub const fn whole(count: i64) -> Self {
        Self(count * 1000)
    }

    pub const fn from_thousandths(thousandths: i64) -> Self {
        Self(thousandths)
    }

    /// For a figure from outside the program.
    pub fn checked(count: f64) -> Result<Self, String> {
        if !(0.0..=Self::MOST_IN_A_ROW).contains(&count) {
            return Err(format!("{count} is not a number of passengers from 0 to 10,000,000"));
        }
        Ok(Self((count * 1000.0).round() as i64))
    }

    pub const fn thousandths(self) -> i64 {
        self.0
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / 1000.0
    }

    /// `+1,200`, `−35` or `0`.
    pub fn signed(self) -> String {
        if self.0 > 0 { format!("+{self}") } else { self.to_string() }
    }
}

/// With thousands marked, and one decimal where the number is not whole.
impl fmt::Display for Passengers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0.unsigned_abs() + 50) / 100;
        let sign = if self.0 < 0 { "−" } else { "" };
        write!(f, "{sign}{}", thousands(tenths / 10))?;
        if self.0 % 1000 != 0 {
            write!(f, ".{}", tenths % 10)?;
        }
        Ok(())
    }
}

impl Add for Passengers {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Passengers {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Passengers {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sum for Passengers {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::ZERO, Add::add)
    }
}
