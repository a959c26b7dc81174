//! Guesses the charset of a text that has no byte-order mark.
//!
//! `chardetng` knows the charsets of the web. It knows neither the code pages of DOS nor box
//! drawing, and it expects more words than a short program has. So its answer is compared with
//! the code pages in which most programs are saved, by the [cost](super::cost) of each reading.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{IBM866, ISO_8859_4, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::Charset;
use super::cost::{Cost, cost_of_text};

/// The charsets that are always tried, each with the cost of choosing it against the detector.
const CANDIDATES: [(Charset, Cost); 7] = [
    (Charset::web(WINDOWS_1252), 2.4),
    (Charset::CP437, 2.5),
    (Charset::CP850, 2.6),
    (Charset::web(IBM866), 3.0),
    (Charset::CP852, 3.5),
    (Charset::web(WINDOWS_1251), 3.0),
    (Charset::web(WINDOWS_1250), 3.0),
];

/// The cost of ISO 8859-4, which almost nobody used, but which the detector finds in DOS files.
const RARE: Cost = 5.0;
/// A guess is doubtful if another reading costs less than this much more.
const DOUBT: Cost = 2.0;
/// The cost of reading a no-break space between two tokens as something else.
const LOST_SPACE: Cost = 8.0;
/// The most bytes whose cost is measured.
const SAMPLE_SIZE: usize = 8192;

pub(super) struct Guess {
    pub(super) charset: Charset,
    /// A charset that gives another text and is nearly as likely.
    pub(super) alternative: Option<Charset>,
}

/// Chooses between UTF-8 and the legacy charsets.
pub(super) fn guess(bytes: &[u8]) -> Guess {
    match is_mostly_utf8(bytes) {
        true => Guess { charset: Charset::UTF8, alternative: None },
        false => guess_legacy(bytes),
    }
}

/// Programs are mostly ASCII, so every other byte of UTF-16 is mostly zero.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 5 > sample.len() && even.min(odd) * 10 < even.max(odd))
        .then_some(if odd > even { Charset::UTF16LE } else { Charset::UTF16BE })
}

/// Whether to decode as UTF-8 despite invalid bytes. One bad byte in a comment must not corrupt
/// every `×` and underline in the file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid > 2 * invalid
}

fn guess_legacy(bytes: &[u8]) -> Guess {
    let (sample, spaces) = (sample(bytes), no_break_spaces_in_code(bytes));
    let read = |(charset, prior): (Charset, Cost)| {
        let (text, _) = charset.decode(&sample);
        let lost_spaces = if charset.decode(b"\xA0").0 == "\u{A0}" { 0 } else { spaces };
        (prior + cost_of_text(&text, charset) + LOST_SPACE * lost_spaces as Cost, charset, text)
    };
    let detected = detect(bytes);
    let detected = (detected, if detected == Charset::web(ISO_8859_4) { RARE } else { 0.0 });
    let mut readings = Vec::from_iter([detected].into_iter().chain(CANDIDATES).map(read));
    readings.sort_by(|left, right| left.0.total_cmp(&right.0));
    let (lowest, charset, text) = &readings[0];
    let rival = readings.iter().find(|(cost, _, other)| other != text && cost - lowest < DOUBT);
    Guess { charset: *charset, alternative: rival.map(|&(_, charset, _)| charset) }
}

fn detect(bytes: &[u8]) -> Charset {
    // The detector mistakes a few of ALGOL's symbols for letters of another alphabet.
    let symbols = bytes.iter().filter(|byte| b"\xD7\xF7\xAC\xB1\xBA\xB7\xA0".contains(byte));
    if symbols.count() * 2 > bytes.iter().filter(|byte| !byte.is_ascii()).count() {
        return Charset::web(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    Charset::web(detector.guess(None, Utf8Detection::Deny))
}

/// The words that are not ASCII, each once. A frame or a table of pictures thus leaves room for
/// the words after it.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let mut seen = rustc_hash::FxHashSet::default();
    let words = bytes.split(|&byte| byte <= b' ').filter(|it| !it.is_ascii() && seen.insert(*it));
    words.flat_map(|word| word.iter().chain(b" ")).copied().take(SAMPLE_SIZE).collect()
}

/// How often 0xA0 is outside strings and comments. That is the no-break space of code that was
/// copied from a web page, although DOS has a common letter there.
fn no_break_spaces_in_code(bytes: &[u8]) -> usize {
    const DELIMITERS: [(&[u8], &[u8]); 7] = [
        (b"'", b"'"),
        (b"\"", b"\""),
        (b"{", b"}"),
        (b"(*", b"*)"),
        (b"//", b"\n"),
        (b"#", b"\n"),
        (b"comment", b";"),
    ];
    let (mut rest, mut spaces) = (bytes, 0);
    while let [first, after @ ..] = rest {
        let is_beside_letter = after.first().is_some_and(|&it| it > 127 && it != 0xA0);
        spaces += usize::from(*first == 0xA0 && !is_beside_letter);
        rest = match DELIMITERS
            .iter()
            .find_map(|(open, close)| Some((rest.strip_prefix(*open)?, close)))
        {
            Some((inner, close)) => {
                memchr::memmem::find(inner, close).map_or(&[], |end| &inner[end + close.len()..])
            }
            None => after,
        };
    }
    spaces
}
