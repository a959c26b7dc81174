//! The date and the time for `{$I %DATE%}` and its kin.

const SECONDS_PER_DAY: u64 = 24 * 60 * 60;
/// The end of the year 9999.
const LAST_SECOND: u64 = 253_402_300_799;

/// The year, month, day, hour, minute and second in UTC, some seconds after the start of 1970.
pub(super) fn calendar_parts(seconds: u64) -> [u32; 6] {
    let seconds = seconds.min(LAST_SECOND);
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
    use super::*;

    #[test]
    fn leap_days_count() {
        assert_eq!(calendar_parts(951_868_799), [2000, 2, 29, 23, 59, 59]);
        assert_eq!(calendar_parts(LAST_SECOND + 1), [9999, 12, 31, 23, 59, 59]);
    }
}
