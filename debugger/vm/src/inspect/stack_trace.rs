//! The stack as a short list of lines. Recursion is folded, so it is short at any depth.

use blockscope_ir::Location;

use super::Inspector;

/// The longest cycle of recursive calls that is detected, in frames.
const MAX_PERIOD: u32 = 24;
/// How many frames are compared to choose among the periods.
const SAMPLE_SIZE: u32 = 1000;
/// How many rows are shown from the top before the rest is left out, and how many frames are
/// still shown at the bottom.
const TOP_ROWS: usize = 20;
const BOTTOM_FRAMES: u32 = 5;

/// Newest first. It needs no machine, so it can be kept while the stack is unwound.
pub type StackTrace = Vec<TraceRow<(String, Location)>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TraceRow<Frame> {
    /// In a [`StackTrace`], its title and its place.
    Frame(Frame),
    /// The frames from `newest` down to `oldest` repeat the `period` frames above them.
    Repeated {
        newest: u32,
        oldest: u32,
        period: u32,
    },
    Omitted {
        newest: u32,
        oldest: u32,
    },
}

impl Inspector<'_> {
    pub fn stack_trace(&self) -> StackTrace {
        let describe = |row| match row {
            TraceRow::Frame(frame) => TraceRow::Frame((self.title(frame), self.location(frame))),
            TraceRow::Repeated { newest, oldest, period } => {
                TraceRow::Repeated { newest, oldest, period }
            }
            TraceRow::Omitted { newest, oldest } => TraceRow::Omitted { newest, oldest },
        };
        fold(self.depth(), |frame| self.pc(frame)).into_iter().map(describe).collect()
    }
}

/// Finds repeating cycles of frames. Two frames are equal if they are at the same instruction.
fn fold(depth: u32, pc_of: impl Fn(u32) -> u32) -> Vec<TraceRow<u32>> {
    let mut rows = Vec::new();
    let mut newest = depth;
    while newest > 0 {
        if rows.len() >= TOP_ROWS && newest > BOTTOM_FRAMES + 1 {
            rows.push(TraceRow::Omitted { newest, oldest: BOTTOM_FRAMES + 1 });
            newest = BOTTOM_FRAMES;
        }
        // How many complete repetitions follow the first `period` frames.
        let cycles = |period: u32, limit: u32| {
            let below = (1..=newest.saturating_sub(period)).rev().take(limit as usize);
            below.take_while(|&it| pc_of(it) == pc_of(it + period)).count() as u32 / period
        };
        let periods = (1..=MAX_PERIOD).map(|period| (period, cycles(period, SAMPLE_SIZE)));
        let periods = periods.filter(|&(_, cycles)| cycles >= 3);
        let best = periods.min_by_key(|&(period, cycles)| {
            (SAMPLE_SIZE - (cycles * period).min(SAMPLE_SIZE - MAX_PERIOD), period)
        });
        let period = best.map_or(1, |(period, _)| period);
        let repeated_frames = if best.is_some() { cycles(period, u32::MAX) * period } else { 0 };
        rows.extend((0..period).map(|above| TraceRow::Frame(newest - above)));
        newest -= period;
        if repeated_frames > 0 {
            rows.push(TraceRow::Repeated { newest, oldest: newest - repeated_frames + 1, period });
            newest -= repeated_frames;
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::TraceRow::*;
    use super::*;

    #[test]
    fn a_cycle_with_repeats_inside_it_is_folded_whole() {
        let rows = fold(6001, |frame| if frame == 1 { 9 } else { u32::from(frame % 6 == 2) });
        let first_cycle = (5996..=6001).rev().map(Frame);
        let rest = [Repeated { newest: 5995, oldest: 2, period: 6 }, Frame(1)];
        assert_eq!(rows, first_cycle.chain(rest).collect::<Vec<_>>());
    }

    #[test]
    fn a_stack_without_a_pattern_keeps_its_top_and_bottom() {
        let rows = fold(1_000_000, |frame| frame);
        assert_eq!(rows[TOP_ROWS], Omitted { newest: 999_980, oldest: 6 });
        assert_eq!((rows.len(), rows.last()), (26, Some(&Frame(1))));
    }
}
