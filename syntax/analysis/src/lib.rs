//! Name resolution, type checking and lowering, as incremental queries.
//!
//! A file is split into [bodies](BodyView): one for each procedure, and one for the program. The
//! [`analyze`] query resolves, checks and lowers a body. After an edit it runs again only for the
//! bodies that the edit affects. Whatever depends on offsets in the file is a plain function over
//! those results.
//!
//! Internal to blockscope: this interface may change in any release.

mod algol;
mod binder;
mod blocks;
mod bodies;
mod body_analysis;
mod builtin;
mod database;
mod diagnostic;
mod errors;
mod generics;
mod language;
mod libraries;
mod link;
mod names;
mod pascal;
mod units;
mod watch;

pub use binder::Binding;
pub use bodies::{Body, BodyCache, BodyView, analyze, bodies, body_at, find_body};
pub use body_analysis::{ArgumentSite, BodyAnalysis, CallSite, Occurrence, Resolution, Role};
pub use builtin::{Builtin, BuiltinKind};
pub use database::{Database, Db, File};
pub use diagnostic::{Anchor, BodyDiagnostic, Diagnostic, Fix, Related, Severity, codes};
pub use errors::{diagnostics, program_body};
pub use language::{builtins, has_libraries, name_key, notation};
pub use link::link;
pub use names::{
    Site, block, declaration, members_at, names_at, occurrence_at, resolve_at, site, slot,
};
pub use pascal::{
    is_library_unit, is_standard_name, standard_unit, standard_units, unlisted_builtin,
};
pub use units::{
    Header, ListedUnit, UnitSource, UsedUnit, builtin_unit, dos_name, exported_names,
    has_statements, header, is_statement_part, listed_units, main_body, reachable_units, unit_body,
    unit_paths, used_units,
};
pub use watch::{Watch, lower_watch};
