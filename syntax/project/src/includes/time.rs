//! The date and the time for `{$I %DATE%}` and its kin.

use std::time::{SystemTime, UNIX_EPOCH};

const SECONDS_PER_DAY: u64 = 24 * 60 * 60;
/// The end of the year 9999.
const LAST_SECOND: u64 = 253_402_300_799;

/// The year, month, day, hour, minute and second in UTC. An unknown time is the start of 1970.
pub(super) fn calendar_parts(time: Option<SystemTime>) -> [u32; 6] {
    let elapsed = time.and_then(|it| it.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
    let seconds = elapsed.as_secs().min(LAST_SECOND);
    let (mut days, time) = ((seconds / SECONDS_PER_DAY) as u32, (seconds % SECONDS_PER_DAY) as u32);
    let (mut year, mut month) = (1970, 1);
    while let Some(rest) = days.checked_sub(days_in(year, month)) {
        (days, year, month) = (rest, year + month / 12, month % 12 + 1);
    }
    [year, month, days + 1, time / 3600, time / 60 % 60, time % 60]
}

fn days_in(year: u32, month: u32) -> u32 {
    let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn leap_days_count() {
        let parts = |seconds| calendar_parts(Some(UNIX_EPOCH + Duration::from_secs(seconds)));
        assert_eq!(parts(951_868_799), [2000, 2, 29, 23, 59, 59]);
        assert_eq!(parts(LAST_SECOND + 1), [9999, 12, 31, 23, 59, 59]);
    }
}
