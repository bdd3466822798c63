//! A passenger's way on to one destination, in one word, so that vector instructions can compare 32 at once.

/// From the top: the arrival, the number of changes, that of stays aboard a train that runs on, the step
/// to board next, and the seconds of waiting at changes.
///
/// The least is the best. Times count from the start of the period.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub(super) struct Choice(i64);

const WAIT_BITS: u32 = 16;
const STEP_BITS: u32 = 22;
const STAYS_BITS: u32 = 3;
const CHANGES_BITS: u32 = 5;
const ARRIVAL_BITS: u32 = 16;

const STEP_SHIFT: u32 = WAIT_BITS;
const STAYS_SHIFT: u32 = STEP_SHIFT + STEP_BITS;
const CHANGES_SHIFT: u32 = STAYS_SHIFT + STAYS_BITS;
const ARRIVAL_SHIFT: u32 = CHANGES_SHIFT + CHANGES_BITS;
const STRANDED_SHIFT: u32 = ARRIVAL_SHIFT + ARRIVAL_BITS;

const fn mask(bits: u32) -> i64 {
    (1 << bits) - 1
}

// These are inlined so that they are compiled for each vector width.
impl Choice {
    pub const STRANDED: Self = Self(1 << STRANDED_SHIFT);

    #[inline(always)]
    pub fn arriving_at(second: i32) -> Self {
        Self(i64::from(second) << ARRIVAL_SHIFT)
    }

    /// The same way, by first boarding this step.
    #[inline(always)]
    pub fn boarding(self, step: usize) -> Self {
        Self((self.0 & !(mask(STEP_BITS) << STEP_SHIFT)) + ((step as i64) << STEP_SHIFT))
    }

    /// Counts the wait until `departure` from the start of the period; `after_change` takes off the excess.
    #[inline(always)]
    pub fn waiting_until(self, departure: i32) -> Self {
        Self(self.0 + i64::from(departure))
    }

    /// For a passenger who changes, and is on the platform at `ready`.
    #[inline(always)]
    pub fn after_change(self, ready: i32) -> Self {
        Self(self.0 + ((1 << CHANGES_SHIFT) - i64::from(ready)))
    }

    /// For a passenger whose train runs on. The count only breaks ties, so it stops at the most that fits.
    #[inline(always)]
    pub fn after_stay(self) -> Self {
        let has_room = self.0 >> STAYS_SHIFT & mask(STAYS_BITS) != mask(STAYS_BITS);
        Self(self.0 + (i64::from(has_room) << STAYS_SHIFT))
    }

    #[inline(always)]
    pub fn better(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// 1 or 0, for sums that must not branch.
    #[inline(always)]
    pub fn stranded(self) -> i64 {
        self.0 >> STRANDED_SHIFT
    }

    #[inline(always)]
    pub fn is_stranded(self) -> bool {
        self.stranded() != 0
    }

    #[inline(always)]
    pub fn arrival(self) -> i64 {
        self.0 >> ARRIVAL_SHIFT
    }

    #[inline(always)]
    pub fn changes(self) -> i64 {
        self.0 >> CHANGES_SHIFT & mask(CHANGES_BITS)
    }

    #[inline(always)]
    pub fn step(self) -> usize {
        (self.0 >> STEP_SHIFT & mask(STEP_BITS)) as usize
    }

    #[inline(always)]
    pub fn wait(self) -> i64 {
        self.0 & mask(WAIT_BITS)
    }
}
