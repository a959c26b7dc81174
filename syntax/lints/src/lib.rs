//! The lints: rules that warn of mistakes in valid programs.
//!
//! They work on the IR, and on the syntax kinds that all languages share where layout or comments
//! matter. The work has three stages, so that an edit repeats little of it:
//!
//! - For each body, one query builds the control-flow graph, applies the local rules, and makes a
//!   summary without text offsets.
//! - For the file, one query joins the summaries into a call graph and applies the interprocedural
//!   rules. It takes linear time, and runs again only if a summary has changed.
//! - A body whose local result depends on what its callees do is checked again with that knowledge.
//!
//! A rule reports nothing where it is unsure.
//!
//! Internal to blockscope: this interface may change in any release.

mod cfg;
mod errors;
mod fix;
mod graph;
mod layout;
mod lint;
mod pointers;
mod program;
mod queries;
mod rule;
mod rules;
mod summary;

use blockscope_analysis::{Body, Db, Diagnostic, File, diagnostics};

pub use crate::fix::{apply_safe_fixes, safe_fix};
pub use crate::rule::{Level, Levels, Rule, UnknownCode, nearest};

/// All the diagnostics of a file in source order: its errors, and the lints that are neither turned
/// off nor suppressed by a comment.
pub fn check(db: &dyn Db, file: File, levels: &Levels) -> Vec<Diagnostic> {
    let mut found = diagnostics(db, file);
    let mut lints = queries::lints(db, file, levels, &mut found);
    rules::suppression::apply(db, file, levels, found.is_empty(), &mut lints);
    found.extend(lints.into_iter().filter_map(|lint| {
        let severity = levels.get(Rule::find(lint.code).ok()?).severity()?;
        Some(Diagnostic { severity, ..lint })
    }));
    found.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.severity), it.code));
    // A front end may lower the same text twice, such as the variable of a `for`.
    found.dedup();
    // Text that a macro inserts cannot be edited, and one edit cannot span two files.
    let source = file.source(db);
    for diagnostic in &mut found {
        diagnostic
            .fixes
            .retain(|fix| fix.edits.iter().all(|it| source.exact_origin(it.0).is_some()));
    }
    found
}

/// Does the work for one body ahead of [`check`], so that other threads can help with a long file.
pub fn prepare<'db>(db: &'db dyn Db, body: Body<'db>) {
    queries::body_lints(db, body);
}
