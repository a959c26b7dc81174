//! The letters that languages use beyond ASCII, and how often.

use rustc_hash::FxHashMap;

use super::cost::Cost;

/// For each language, the cost of a program being in it, and its letters from the commonest on.
/// A language with a code page of its own costs little, since the detector has already chosen that.
const ALPHABETS: [(Cost, &str); 30] = [
    (0.0, "óáíñúéü"),                                           // Spanish
    (0.0, "ãçáéíúóêõâôà"),                                      // Portuguese
    (0.0, "éèàêçôîâùûëïœ"),                                     // French
    (0.0, "üäöß"),                                              // German
    (0.0, "èàùòéì"),                                            // Italian
    (1.0, "äöåé"),                                              // Swedish and Finnish
    (1.5, "åøæé"),                                              // Danish and Norwegian
    (1.0, "ëéïóè"),                                             // Dutch
    (2.0, "óàéíçèòúïü"),                                        // Catalan
    (2.0, "ðáíæóöúþýé"),                                        // Icelandic
    (0.5, "łęążśćóńź"),                                         // Polish
    (1.0, "íáčřéěýžšůúóňťď"),                                   // Czech
    (1.5, "áíčýéúťžšľóňäôďĺŕ"),                                 // Slovak
    (1.0, "áéóíöőüúű"),                                         // Hungarian
    (1.0, "čšžćđ"),                                             // Croatian and Slovene
    (1.0, "ăţşîâ"),                                             // Romanian
    (0.5, "ışçüİğöâ"),                                          // Turkish
    (0.5, "šėųįžąčūę"),                                         // Lithuanian
    (0.5, "āēīšļūņķžģč"),                                       // Latvian
    (1.5, "äõüöšž"),                                            // Estonian
    (1.0, "\u{301}\u{323}đê\u{300}ôư\u{309}áàâơóă\u{303}ùíúé"), // Vietnamese
    (0.0, "еоаинтрслвмкпдуызяьчйбгжцхшюфщэёъ"),                 // Russian
    (1.0, "аноиевтріксплдмузяйчбьгжєцфхшюїщґ"),                 // Ukrainian
    (2.0, "аениотрвспдлзкмъябучжгйцфшхщюь"),                    // Bulgarian
    (2.5, "аеоинртспукдвмзјлгбњшчцљжћхфђџѓќѕ"),                 // Serbian and Macedonian
    (3.0, "аныркелівптдсямзоцуьўчэгбйшфжхюё"),                  // Belarusian
    (0.5, "αοετνισρμηπκυςίδλγέήάόχωθφύώβξζψϊ"),                 // Greek
    (1.0, "יותמהלרשנבאקדסעפכחגםןצטךץזף"),                       // Hebrew
    (1.0, "الميرتوةنفدعسبحقصأطجكخهشذإغضزىثئءظؤآپچژکگ"),         // Arabic and Persian
    (1.0, "า่อมรก้นเดงัลไตีสบแิยขวทพหจปคูำะืช์ถใฟุ็ผโณซึภญธษศ"),           // Thai
];

/// The cost of a letter that the language does not have.
const FOREIGN_LETTER: Cost = 10.0;
/// The cost of a language that is not listed, and of each of its letters.
const OTHER_LANGUAGE: (Cost, Cost) = (7.0, 4.5);

const VOWELS: &str = "aeiouyàáâãäåæăąāèéêëěęėēìíîïįīıòóôõöøőœùúûüůűųūýơư";

/// The cost of letters in lower case, each with its count, in the language that suits them best.
pub(super) fn cost_of_letters(counts: &FxHashMap<char, u32>) -> Cost {
    let in_language = |&(prior, alphabet): &(Cost, &str)| {
        // Frequencies fall about as the square of the distance from the end of the list.
        let weight = |from_end: usize| (from_end as Cost + 2.0).powi(2);
        let total: Cost = (0..alphabet.chars().count()).map(weight).sum();
        let cost = |letter| {
            let from_end = alphabet.chars().rev().position(|it| it == letter);
            from_end.map_or(FOREIGN_LETTER, |it| (total / weight(it)).ln())
        };
        prior + counts.iter().map(|(&letter, &count)| cost(letter) * count as Cost).sum::<Cost>()
    };
    let other = OTHER_LANGUAGE.0 + OTHER_LANGUAGE.1 * counts.values().sum::<u32>() as Cost;
    ALPHABETS.iter().map(in_language).fold(other, Cost::min)
}

/// Lower case, except for Turkish `İ`, whose lower case is ASCII.
pub(super) fn fold_case(letter: char) -> char {
    letter.to_lowercase().next().filter(|_| letter != 'İ').unwrap_or(letter)
}

pub(super) fn is_latin(letter: char) -> bool {
    letter < '\u{370}'
}

pub(super) fn is_latin_vowel(character: char) -> bool {
    VOWELS.contains(fold_case(character))
}
