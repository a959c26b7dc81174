//! Dates and times, which are reals that count the days since 30 December 1899.

const MILLISECONDS_PER_DAY: i64 = 24 * 60 * 60 * 1000;
/// The days from the start of year 1 to day 0.
const EPOCH: i64 = 693_593;
/// 31 December 9999.
const LAST_DAY: f64 = 2_958_465.0;
const DAYS_PER_400_YEARS: i64 = 146_097;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

pub(super) fn is_leap_year(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

/// The year, month, day, hour, minute, second, millisecond, weekday and hundredth of a second.
pub(super) fn parts(days: f64) -> [i64; 9] {
    let milliseconds =
        (days.clamp(-EPOCH as f64, LAST_DAY) * MILLISECONDS_PER_DAY as f64).round() as i64;
    let (mut day, time) =
        (milliseconds / MILLISECONDS_PER_DAY + EPOCH, (milliseconds % MILLISECONDS_PER_DAY).abs());
    // The calendar repeats every 400 years.
    let (mut year, mut month) = (day / DAYS_PER_400_YEARS * 400 + 1, 1);
    day %= DAYS_PER_400_YEARS;
    loop {
        let length = match month {
            2 => 28 + i64::from(is_leap_year(year)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            let seconds = time / 1000;
            return [
                year,
                month,
                day + 1,
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60,
                time % 1000,
                (milliseconds / MILLISECONDS_PER_DAY + 6).rem_euclid(7),
                time % 1000 / 10,
            ];
        }
        (day, year, month) = (day - length, year + month / 12, month % 12 + 1);
    }
}

pub(super) fn format(mut pattern: &[u8], days: f64) -> Vec<u8> {
    let [year, month, day, hour, minute, second, millisecond, weekday, _] = parts(days);
    let (mut text, mut follows_hour) = (Vec::new(), false);
    let mut unquoted = pattern.split(|it| b"\"'".contains(it)).step_by(2);
    let has_halves = unquoted.any(|it| (0..it.len()).any(|at| half_of_day(&it[at..], 0).is_some()));
    while let Some((&first, rest)) = pattern.split_first() {
        if let Some((half, rest)) = half_of_day(pattern, hour) {
            text.extend(half);
            pattern = rest;
            continue;
        }
        if matches!(first, b'"' | b'\'') {
            let quoted = rest.split(|&it| it == first).next().unwrap_or_default();
            text.extend(quoted);
            pattern = rest.get(quoted.len() + 1..).unwrap_or_default();
            continue;
        }
        let (run, rest) = pattern
            .split_at(pattern.iter().take_while(|it| it.eq_ignore_ascii_case(&first)).count());
        let number = |value: i64| format!("{value:0width$}", width = run.len().min(2)).into_bytes();
        let name =
            |name: &str| name.as_bytes()[..if run.len() == 3 { 3 } else { name.len() }].to_vec();
        let letter = first.to_ascii_lowercase();
        text.extend(match (letter, run.len()) {
            (b'y', ..=2) => format!("{:02}", year % 100).into(),
            (b'y', _) => format!("{year:04}").into(),
            (b'm', ..=2) if follows_hour => number(minute),
            (b'm', ..=2) => number(month),
            (b'm', _) => name(MONTHS[month as usize - 1]),
            (b'd', ..=2) => number(day),
            (b'd', _) => name(WEEKDAYS[weekday as usize]),
            (b'h', _) if has_halves => number((hour + 11) % 12 + 1),
            (b'h', _) => number(hour),
            (b'n', _) => number(minute),
            (b's', _) => number(second),
            (b'z', 1) => number(millisecond),
            (b'z', _) => format!("{millisecond:03}").into(),
            (b'/', count) => vec![b'-'; count],
            _ => run.to_vec(),
        });
        follows_hour = letter == b'h' || follows_hour && !letter.is_ascii_alphabetic();
        pattern = rest;
    }
    text
}

/// If the pattern starts with `am/pm`, `a/p` or `ampm`: the text for an hour, and the rest.
fn half_of_day(pattern: &[u8], hour: i64) -> Option<(&[u8], &[u8])> {
    let is_start =
        |form: &&[u8]| pattern.get(..form.len()).is_some_and(|it| it.eq_ignore_ascii_case(form));
    let form = [&b"am/pm"[..], b"a/p", b"ampm"].into_iter().find(is_start)?;
    let (written, rest) = pattern.split_at(form.len());
    let halves = if form == b"ampm" { b"AM/PM" } else { written };
    Some((halves.split(|&it| it == b'/').nth(usize::from(hour >= 12))?, rest))
}
