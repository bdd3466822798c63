//! A hop's times and number in one word, which sorts several times faster than the hop itself.

/// Orders by departure, then by arrival, and then by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct HopKey(u64);

impl HopKey {
    /// Six days of seconds.
    const TIME_BITS: u32 = 19;
    /// Enough for more hops than a network may have calls.
    const NUMBER_BITS: u32 = 26;
    const LATEST: i32 = (1 << Self::TIME_BITS) - 1;

    /// Times are in seconds, and are clamped to those that fit.
    #[inline]
    pub fn new(departure: i32, arrival: i32, number: usize) -> Self {
        let [departure, arrival] = [departure, arrival].map(|time| time.clamp(0, Self::LATEST) as u64);
        Self((departure << Self::TIME_BITS | arrival) << Self::NUMBER_BITS | number as u64)
    }

    #[inline]
    pub fn departure(self) -> i32 {
        (self.0 >> (Self::NUMBER_BITS + Self::TIME_BITS)) as i32
    }

    #[inline]
    pub fn arrival(self) -> i32 {
        (self.0 >> Self::NUMBER_BITS) as i32 & Self::LATEST
    }

    #[inline]
    pub fn number(self) -> usize {
        (self.0 & ((1 << Self::NUMBER_BITS) - 1)) as usize
    }
}
