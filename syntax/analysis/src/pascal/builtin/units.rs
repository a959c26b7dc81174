//! Free Pascal's own units: those whose names are built in, and those that are not supported.

use blockscope_ir::SmolStr;
use blockscope_tree::pascal::{UNITS, name_key};
use blockscope_tree::{Dialect, Language};

use super::{follows_format_settings, free_pascal_declares, in_any_unit, unsupported_reason};
use crate::bodies::LanguageOptions;
use crate::{Builtin, Db, File, header};

/// Units that are listed for what they do to the run-time library, and that have no effect here.
const WITHOUT_EFFECT: &[&str] =
    &["clocale", "cmem", "cthreads", "heaptrc", "lineinfo", "lnfodwrf", "objpas"];

/// The better known of the other units that come with Free Pascal, Lazarus or Delphi.
const UNSUPPORTED: &str = "\
    actnlist base64 baseunix bufstream buttons character checklst clipbrd comctrls comobj \
    consoletestrunner controls ctypes custapp db dbctrls dbgrids dialogs dynlibs \
    editbtn extctrls extdlgs fileutil forms fpcunit fpjson fpmkunit \
    getopts go32 graph graphabc graphics grids inifiles interfaces jsonparser \
    keyboard lazfileutils lazutf8 lclintf lclproc lcltype linux lresources maskedit md5 menus \
    messages mmsystem mouse objects overlay printer printers process ptccrt ptcgraph regexpr \
    registry rtti sha1 shellapi sockets spin sqldb stdctrls streamex syncobjs testregistry \
    typinfo unix variants video windos windows wingraph winmouse zipper";

/// The units that have built-in names, then those that are written in Pascal. Some are both.
pub fn standard_units() -> impl Iterator<Item = &'static str> {
    let in_pascal = blockscope_library::UNITS.iter().map(|unit| unit.0);
    UNITS.iter().copied().chain(in_pascal.filter(|name| !UNITS.contains(name)))
}

/// A bit for each of [`standard_units`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StandardUnits(u32);

impl StandardUnits {
    /// The standard units among those with these keys, `system`, and the file itself if it is one.
    pub(crate) fn of<'a>(
        db: &'a dyn Db,
        file: File,
        keys: impl Iterator<Item = &'a SmolStr>,
    ) -> StandardUnits {
        let keys = keys.chain(file.is_builtin(db).then(|| &header(db, file).key));
        // `sysutils` has the routines of `strings` too.
        let bits = |unit| bit(unit) | if unit == "sysutils" { bit("strings") } else { 0 };
        StandardUnits(
            keys.filter_map(|key| standard_unit(key)).fold(bit("system"), |all, it| all | bits(it)),
        )
    }

    pub(crate) fn has(self, unit: &str) -> bool {
        self.0 & bit(unit) != 0
    }

    /// `system` is the last, since the others hide its names.
    pub(crate) fn names(self) -> impl Iterator<Item = &'static str> {
        let others = standard_units().filter(move |&it| it != "system" && self.has(it));
        others.chain(["system"])
    }

    pub(super) fn provide(self, builtin: &Builtin) -> bool {
        builtin.units.iter().any(|unit| self.has(unit))
    }
}

fn bit(unit: &str) -> u32 {
    standard_units().position(|it| it == unit).map_or(0, |at| 1 << at)
}

/// The standard unit that a key in a `uses` clause means.
pub fn standard_unit(key: &str) -> Option<&'static str> {
    // Delphi writes `System.SysUtils`.
    let key = key.strip_prefix("system.").unwrap_or(key);
    let key = if key == "wincrt" { "crt" } else { key };
    standard_units().chain(WITHOUT_EFFECT.iter().copied()).find(|&it| it == key)
}

/// Whether a unit comes with a compiler, so that a project need not have a file for it.
pub fn is_library_unit(key: &str) -> bool {
    let is_delphis = ["system.", "vcl.", "fmx.", "winapi."].iter().any(|it| key.starts_with(it));
    is_delphis || standard_unit(key).is_some() || UNSUPPORTED.split(' ').any(|it| it == key)
}

/// A standard name, if this unit has it. The names of `system` lie outside those of all others.
pub(crate) fn builtin_in_unit(unit: &str, key: &str) -> Option<&'static Builtin> {
    in_any_unit(key)
        .filter(|it| unit != "system" && it.units.contains(&unit) && !follows_format_settings(key))
}

/// The standard name that a file could use if it listed a unit, and the units that have it.
pub fn unlisted_builtin(
    db: &dyn Db,
    file: File,
    name: &str,
) -> Option<(&'static Builtin, &'static [&'static str])> {
    let options = LanguageOptions::of(db, file);
    let has_units = options.language == Language::Pascal && options.dialect == Dialect::Default;
    let builtin = in_any_unit(&name_key(name)).filter(|_| has_units)?;
    let is_unlisted = !builtin.units.is_empty() && !options.standard_units.provide(builtin);
    is_unlisted.then_some((builtin, builtin.units))
}

/// Whether a standard unit declares a name. Both are in lower case.
pub fn is_standard_name(unit: &str, key: &str) -> bool {
    match in_any_unit(key) {
        Some(builtin) => builtin.units.is_empty() || builtin.units.contains(&unit),
        None => unsupported_reason(key).is_some() || free_pascal_declares(unit, key),
    }
}
