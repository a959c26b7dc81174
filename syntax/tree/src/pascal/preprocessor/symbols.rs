//! The symbols of conditional compilation: Free Pascal's own, the settings' and the program's.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::pascal::name_key;

/// What Free Pascal 3.2.2 defines for x86-64 Linux. They are the same on every system, so that a
/// program means the same everywhere.
#[rustfmt::skip]
const STANDARD: &[&str] = &[
    "console", "cpu64", "cpuamd64", "cpuathlon64", "cpuint64", "cpux64", "cpux86_64",
    "cpux86_has_cmov", "cpux86_has_sse2", "cpux86_has_sseunit", "endian_little", "fpc",
    "fpc_abi_default", "fpc_dynarraycopy_fixed", "fpc_link_static", "fpc_little_endian",
    "fpc_rtti_packset1", "fpc_setbase_used", "fpc_staticripfixed", "fpc_variantcopy_fixed",
    "fpc_widestring_equal_unicodestring", "fpusse64", "hasunix", "internal_backtrace", "linux",
    "regcall", "str_concat_procs", "unix", "ver3", "ver3_2", "ver3_2_2",
];

/// Those that start with `FPC_HAS_`.
#[rustfmt::skip]
const CAPABILITIES: &[&str] = &[
    "cextended", "constref", "cpstring", "indirect_entry_information", "internal_abs_int64",
    "internal_abs_long", "internal_bsf", "internal_bsr", "internal_rox", "internal_sar", "membar",
    "operator_enumerator", "resstrinits", "rip_relative", "type_double", "type_extended",
    "type_single", "unicodestring", "winlikeresources",
];

/// Those that start with `FPC_HAS_FEATURE_`.
#[rustfmt::skip]
const FEATURES: &[&str] = &[
    "ansistrings", "classes", "commandargs", "consoleio", "dynarrays", "dynlibs", "exceptions",
    "exitcode", "fileio", "heap", "initfinal", "objectivec1", "objects", "processes", "random",
    "resources", "rtti", "softfpu", "stackcheck", "support", "textio", "threading",
    "unicodestrings", "variants", "widestrings",
];

const STANDARD_MACROS: &[(&str, &str)] = &[
    ("fpc_fullversion", "30202"),
    ("fpc_version", "3"),
    ("fpc_release", "2"),
    ("fpc_patch", "2"),
    ("fpc_stackalignment", "16"),
];

/// A symbol for `{$ifdef}` and `{$if}`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Define {
    /// As it was written. Pascal ignores its case.
    pub name: String,
    pub value: Option<String>,
}

/// Says whether a standard unit declares a name. Both are in lower case.
type StandardNames = fn(unit: &str, key: &str) -> bool;

/// What conditional compilation knows before a text starts.
///
/// It is interned, so that the options that hold it can be copied.
#[derive(Clone, Copy, Debug, Default)]
pub struct Predefined {
    defines: &'static [Define],
    pub(super) standard_names: Option<StandardNames>,
}

impl Predefined {
    /// Only Free Pascal's own symbols. `declared` then knows only the text's own names.
    pub const NONE: Predefined = Predefined { defines: &[], standard_names: None };

    /// Of two defines with one name, the later counts.
    pub fn new(defines: &[Define], standard_names: StandardNames) -> Predefined {
        static INTERNED: Mutex<Vec<&[Define]>> = Mutex::new(Vec::new());
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        let defines =
            interned.iter().copied().find(|&known| known == defines).unwrap_or_else(|| {
                let new = &*defines.to_vec().leak();
                interned.push(new);
                new
            });
        Predefined { defines, standard_names: Some(standard_names) }
    }

    /// There is only one table of standard names, and functions cannot be compared.
    fn identity(self) -> (&'static [Define], bool) {
        (self.defines, self.standard_names.is_some())
    }
}

impl PartialEq for Predefined {
    fn eq(&self, other: &Predefined) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Predefined {}

impl std::hash::Hash for Predefined {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum Symbol {
    Undefined,
    Defined,
    Macro(SmolStr),
}

/// Holds only the symbols that differ from Free Pascal's own.
#[derive(Default)]
pub(super) struct Symbols(FxHashMap<SmolStr, Symbol>);

impl Symbols {
    pub(super) fn new(predefined: Predefined) -> Symbols {
        let entry = |Define { name, value }: &Define| {
            (name_key(name), value.as_ref().map_or(Symbol::Defined, |it| Symbol::Macro(it.into())))
        };
        Symbols(predefined.defines.iter().map(entry).collect())
    }

    pub(super) fn get(&self, key: &str) -> Symbol {
        if let Some(symbol) = self.0.get(key) {
            return symbol.clone();
        }
        if let Some(&(_, text)) = STANDARD_MACROS.iter().find(|entry| entry.0 == key) {
            return Symbol::Macro(text.into());
        }
        let lists = [("", STANDARD), ("fpc_has_", CAPABILITIES), ("fpc_has_feature_", FEATURES)];
        let is_standard = lists
            .iter()
            .any(|(prefix, list)| key.strip_prefix(prefix).is_some_and(|it| list.contains(&it)));
        if is_standard { Symbol::Defined } else { Symbol::Undefined }
    }

    pub(super) fn is_defined(&self, key: &str) -> bool {
        self.get(key) != Symbol::Undefined
    }

    /// Returns whether that is a change.
    pub(super) fn set(&mut self, key: SmolStr, symbol: Symbol) -> bool {
        let is_change = self.get(&key) != symbol;
        self.0.insert(key, symbol);
        is_change
    }
}
