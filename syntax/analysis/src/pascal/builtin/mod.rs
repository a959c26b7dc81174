//! The table of standard names, whose scope encloses the program. The checker and the lowering each
//! have their own `builtin` module for the routines.

mod catalogue;
mod format_settings;
mod free_pascal_names;
pub(super) mod meaning;
mod pointers;
mod table;
mod units;

pub(super) use self::catalogue::{
    Definition, Parameter, definition, in_any_unit, plain_type, unsupported_reason,
};
pub(crate) use self::catalogue::{builtins, find_builtin, is_available};
pub(crate) use self::format_settings::{
    follows_format_settings, format_setting, names_format_settings,
};
pub(super) use self::free_pascal_names::{free_pascal_declares, free_pascal_has_member};
pub(crate) use self::units::{StandardUnits, builtin_in_unit};
pub use self::units::{
    is_library_unit, is_standard_name, standard_unit, standard_units, unlisted_builtin,
};
