//! How unlikely it is that a person wrote a text. Bytes that are read in the wrong charset give
//! rare letters, symbols inside words, and lines that do not join.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Charset;
use super::alphabets::{cost_of_letters, fold_case, is_latin, is_latin_vowel};

/// Minus the logarithm of a probability, roughly. Costs add up, and one that is higher by 3 is
/// about twenty times less likely.
pub(super) type Cost = f32;

/// The cost of a control character, or of a byte that the charset does not have.
const INVALID: Cost = 20.0;

/// The characters that have a single or a double line to the right, and to the left.
const LINES: [(&str, &str); 2] =
    [("─┌└├┬┴┼╓╙╟╥╨╫", "─┐┘┤┬┴┼╖╜╢╥╨╫"), ("═╔╚╠╦╩╬╒╘╞╤╧╪", "═╗╝╣╦╩╬╕╛╡╤╧╪")];

/// The corners and sides of a frame.
const FRAME: &str = "─│┌┐└┘═║╔╗╚╝";
/// The rare pieces that join single lines to double ones. Code pages 850 and 852 have letters there.
const MIXED: &str = "╒╓╕╖╘╙╛╜╞╟╡╢╤╥╧╨╪╫";

/// Where a symbol is usually written, besides between spaces.
const BEFORE_WORDS: &str = "¿¡«“„‘§№¬";
const AFTER_WORDS: &str = "»”“…°ºª²³™®";
const BETWEEN_LETTERS: &str = "’´–—·×÷±≤≥\u{A0}";

/// The cost of the characters of `text` that are not ASCII. It was decoded from `charset`.
pub(super) fn cost_of_text(text: &str, charset: Charset) -> Cost {
    let characters: Vec<char> = "  ".chars().chain(text.chars()).chain([' ']).collect();
    let mut letters = FxHashMap::default();
    let mut symbols = FxHashSet::default();
    let mut has_drawing = false;
    let mut total = 0.0;
    for window in characters.windows(4).filter(|window| !window[2].is_ascii()) {
        let &[earlier, before, character, after] = window else { continue };
        let is_run = earlier == character && before == character;
        // Code page 437 has a few Greek letters, for formulas.
        let is_mathematical = charset == Charset::CP437 && !is_latin(character);
        total += if character.is_control() || character == char::REPLACEMENT_CHARACTER {
            INVALID
        } else if is_drawing(character) {
            let first = if std::mem::replace(&mut has_drawing, true) { 0.0 } else { 2.0 };
            first + drawing_cost(before, character, after)
        } else if is_east_asian(character) || is_letter(character) && !charset.is_single_byte() {
            east_asian_cost(before, character, after, charset) + if is_run { 3.0 } else { 0.0 }
        } else if is_letter(character) && !is_mathematical {
            *letters.entry(fold_case(character)).or_default() += 1;
            letter_cost(before, character, after) + if is_run { 3.0 } else { 0.0 }
        } else if is_run {
            0.7
        } else {
            symbol_cost(before, character, after, symbols.insert(character))
        };
    }
    total + cost_of_letters(&letters)
}

fn is_drawing(character: char) -> bool {
    ('\u{2500}'..='\u{25A0}').contains(&character)
}

fn is_east_asian(character: char) -> bool {
    character >= '\u{2E80}'
}

/// Combining marks count, but not the signs that Unicode calls letters, such as `º`.
fn is_letter(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}' | '\u{E31}'..='\u{E4E}')
        || character.is_alphabetic() && !"ºªµƒˆˇⁿ".contains(character)
}

fn count(conditions: impl IntoIterator<Item = bool>) -> Cost {
    conditions.into_iter().filter(|&it| it).count() as Cost
}

/// The cost of a letter's place in its word. The letter itself is charged by its language.
fn letter_cost(before: char, letter: char, after: char) -> Cost {
    let case = match letter.is_uppercase() {
        true if before.is_lowercase() => 6.0,
        true if before.is_uppercase() => 0.3,
        true => 1.5,
        false if after.is_uppercase() => 3.5,
        false => 0.0,
    };
    let neighbours = [before, after];
    let is_alone = !neighbours.into_iter().any(is_letter);
    if !is_latin(letter) {
        // Code page 866 lacks the Ukrainian `і`, so the Latin one is typed.
        let is_mixed = |it: char| it.is_ascii_alphabetic() && !it.eq_ignore_ascii_case(&'i');
        let beside_i = count(neighbours.map(|it| it.eq_ignore_ascii_case(&'i')));
        return case
            + 4.5 * count(neighbours.map(is_mixed))
            + 2.5 * beside_i
            + 2.0 * count([is_alone]);
    }
    let [vowel_before, vowel_after] = neighbours.map(is_latin_vowel);
    let sound = match fold_case(letter) {
        'à' | 'è' | 'é' if is_alone => 1.0,
        // A program may compare a character with one letter, as in `c = 'ñ'`.
        _ if is_alone && ('ß'..='ü').contains(&letter) => 2.5,
        _ if is_alone => 5.0,
        'ß' | 'ñ' | 'ń' | 'ğ' if !vowel_before => 5.0,
        'ñ' | 'ç' | 'ã' if !vowel_after => 2.5,
        'ê' | 'è' if vowel_after => 2.5,
        'ï' if !vowel_before => 2.5,
        'à' if is_letter(before) && !"tirlj".contains(fold_case(before)) => 2.5,
        'ń' | 'ś' | 'ź' if vowel_after => 4.0,
        'ą' | 'ę' | 'ě' | 'ů' if !is_letter(before) => 4.0,
        _ if is_latin_vowel(letter) => 3.5 * count([vowel_before && vowel_after]),
        _ => 2.0 * count([!vowel_before && !vowel_after]),
    };
    case + sound + 1.5 * count([is_letter(before) && !before.is_ascii()])
}

fn symbol_cost(before: char, symbol: char, after: char, is_first: bool) -> Cost {
    let is_usual =
        [BEFORE_WORDS, AFTER_WORDS, BETWEEN_LETTERS].iter().any(|it| it.contains(symbol))
            || "€£©•µπ½√∞≈".contains(symbol);
    let own = match (is_usual, is_first) {
        (true, true) => 4.5,
        (true, false) => 2.0,
        (false, true) => 8.0,
        (false, false) => 4.5,
    };
    let joins = |words: &str| words.contains(symbol) || BETWEEN_LETTERS.contains(symbol);
    let misplaced = [
        is_letter(before) && !joins(AFTER_WORDS),
        is_letter(after) && !joins(BEFORE_WORDS) && (symbol, after) != ('°', 'C'),
    ];
    let is_odd = match symbol {
        '–' | '—' => is_letter(before) || is_letter(after),
        '…' => before == ' ',
        '²' | '³' | 'º' | 'ª' => matches!(before, ' ' | '\''),
        _ => is_letter(before) && is_letter(after),
    };
    own + 3.0 * count(misplaced) + 2.0 * count([is_odd])
}

fn drawing_cost(before: char, piece: char, after: char) -> Cost {
    let is_block = |it: char| it >= '▀';
    let is_straight = |it: char| matches!(it, '─' | '═');
    let is_upright = matches!(piece, '│' | '║');
    let is_joined =
        LINES.iter().all(|(right, left)| right.contains(before) == left.contains(piece));
    let own = match () {
        () if piece == before && (is_straight(piece) || is_upright || is_block(piece)) => 0.3,
        () if !is_drawing(before) && is_upright => 2.5,
        () if !is_drawing(before) && MIXED.contains(piece) => 5.5,
        () if !is_drawing(before) => 3.5,
        () if is_block(before) && is_block(piece) => 2.5,
        () if is_block(before) || is_block(piece) => 5.0,
        () if is_joined && (is_straight(before) || is_straight(piece)) => 1.0,
        // A program often lists the pieces of a frame in one string.
        () if is_joined || FRAME.contains(before) && FRAME.contains(piece) => 3.5,
        () => 7.0,
    };
    own + 2.5 * count([before, after].map(is_letter))
}

fn east_asian_cost(before: char, character: char, after: char, charset: Charset) -> Cost {
    let own = match character {
        '\u{3000}'..='\u{30FF}' | '\u{FF01}'..='\u{FF20}' => 5.0,
        _ if is_common_character(character, charset) => 6.5,
        _ => 12.0,
    };
    own + 2.0 * count([before, after].map(|it| it.is_ascii_alphabetic()))
}

/// Each East Asian standard has its few thousand everyday characters in one range of codes.
fn is_common_character(character: char, charset: Charset) -> bool {
    let bytes = charset.encode(character.encode_utf8(&mut [0; 4]));
    let Ok(&[lead, trail]) = bytes.as_deref() else { return false };
    [
        (GBK, 0xB0..=0xD7, 0xA1),
        (BIG5, 0xA4..=0xC6, 0x40),
        (SHIFT_JIS, 0x88..=0x98, 0x40),
        (EUC_JP, 0xB0..=0xCF, 0xA1),
        (EUC_KR, 0xB0..=0xC8, 0xA1),
    ]
    .into_iter()
    .any(|(it, leads, first)| {
        Charset::web(it) == charset && leads.contains(&lead) && trail >= first
    })
}
