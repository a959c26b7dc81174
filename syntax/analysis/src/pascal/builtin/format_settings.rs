//! The routines of `sysutils` for numbers, whose results depend on `DefaultFormatSettings`.
//!
//! Each exists twice. The built-in one knows only the standard settings, and is faster. The one in
//! Pascal reads the variable, and is used wherever a program may have changed it.

use blockscope_ir::Type;

use crate::Binding;

const ROUTINES: &[&str] = &[
    "floattostr",
    "floattostrf",
    "format",
    "formatfloat",
    "strtofloat",
    "strtofloatdef",
    "trystrtofloat",
];

/// Every name by which a program can reach a setting has one of these in it.
const PARTS_OF_NAMES: &[&str] = &[
    "formatsettings",
    "decimalseparator",
    "thousandseparator",
    "dateseparator",
    "timeseparator",
    "currencystring",
    "currencydecimals",
    "dateformat",
    "timeformat",
    "monthnames",
    "daynames",
];

/// A key may have the name of a unit and a dot before it.
pub(crate) fn follows_format_settings(key: &str) -> bool {
    key.rsplit('.').next().is_some_and(|name| ROUTINES.contains(&name))
}

/// It may be true because of a comment, which costs only speed.
pub(crate) fn names_format_settings(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    PARTS_OF_NAMES.iter().any(|part| text.contains(part))
}

/// `FormatSettings` is another name for `DefaultFormatSettings`, and each field of that is also a
/// global variable.
pub(crate) fn format_setting(key: &str, find: impl Fn(&str) -> Option<Binding>) -> Option<Binding> {
    if !names_format_settings(key) {
        return None;
    }
    let Binding::Declared(record) = find("defaultformatsettings")? else { return None };
    let Type::Record(ty) = &record.ty else { return None };
    match ty.position(key) {
        Some(index) => Some(Binding::Field { record, index }),
        None => (key == "formatsettings").then_some(Binding::Declared(record)),
    }
}
