//! Collects a file's errors, and drops cascading ones.

use blockscope_ir::{BlockKind, SmolStr, TextRange, TextSize};
use blockscope_tree::{ErrorKind, Language, SyntaxError, SyntaxKind};
use rowan::{GreenNodeData, NodeOrToken};
use rustc_hash::FxHashSet;

use crate::generics::specialization_errors;
use crate::units::explain_private_names;
use crate::{BodyCache, BodyView, Db, Diagnostic, File, Fix, Related, bodies, codes, name_key};

/// Everything that stops a file from running, in the order of the text.
pub fn diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let specializes = |it: &BodyView<'_>| !it.analysis(db).generics.specializations.is_empty();
    let may_be_wrong = error_flags(db, file)
        .map(db, file, |it| !it.analysis(db).diagnostics.is_empty() || specializes(&it));
    let wrong = bodies(db, file).zip(may_be_wrong).filter_map(|(body, it)| it.then_some(body));
    let wrong = Vec::from_iter(wrong);
    let mut found = errors_in(db, file, wrong.iter().copied(), |_| true);
    if wrong.iter().any(specializes) && file.parse(db).errors().is_empty() {
        found.extend(specialization_errors(db, file));
        found.sort_by_key(|it| it.range.start());
    }
    // A library's `code` declarations are supplied when some program uses it.
    if found.iter().any(|it| it.code == codes::MISSING_LIBRARY) && program_body(db, file).is_none()
    {
        found.retain(|it| it.code != codes::MISSING_LIBRARY);
    }
    explain_private_names(db, file, &mut found);
    found
}

#[salsa::tracked(no_eq)]
fn error_flags(_db: &dyn Db, _file: File) -> BodyCache<bool> {
    BodyCache::default()
}

/// The body that a run starts in. A library or a unit has none.
pub fn program_body(db: &dyn Db, file: File) -> Option<BodyView<'_>> {
    let outer =
        bodies(db, file).filter(|body| body.parent().is_none_or(|it| it.parent().is_none()));
    outer.into_iter().find(|body| body.analysis(db).ir.blocks[0].kind == BlockKind::Program)
}

/// The errors of some of a file's bodies, and its syntax errors, filtered by `is_wanted`.
pub(crate) fn errors_in<'db>(
    db: &'db dyn Db,
    file: File,
    bodies: impl Iterator<Item = BodyView<'db>>,
    is_wanted: impl Fn(TextRange) -> bool,
) -> Vec<Diagnostic> {
    let parse = file.parse(db);
    let mut found = Vec::new();
    for body in bodies {
        found.extend(
            body.analysis(db).diagnostics.iter().map(|diagnostic| diagnostic.place(db, body)),
        );
    }
    found.retain(|it| parse.unread_from().is_none_or(|unread| it.range.start() < unread));
    if let Some(gap) = parse.errors().iter().find(|it| it.kind.loses_text()) {
        found.retain(|it| !may_follow_from_lost_text(it, gap.range));
    }
    if !parse.errors().is_empty() && !found.is_empty() {
        drop_cascading_errors(db, file, &mut found);
    }
    found.extend(parse.errors().iter().map(|error| syntax_error(file, error)));
    found.retain(|it| is_wanted(it.range));
    found.sort_by_key(|it| it.range.start());
    // A lowering may read a piece of text twice.
    found.dedup();
    found
}

/// Whether the text that is missing at `gap` might have prevented an error. It may declare a name
/// for the text after it, or hold the body of a routine or the label of a `goto` from before it.
fn may_follow_from_lost_text(error: &Diagnostic, gap: TextRange) -> bool {
    match error.code {
        codes::UNDECLARED_NAME | codes::USE_BEFORE_DECLARATION => error.range.start() > gap.start(),
        codes::INVALID_DECLARATION | codes::INVALID_JUMP => true,
        _ => false,
    }
}

/// Drops cascading errors: those on a line with a syntax error, and unknown names whose declaration
/// may have been lost to a syntax error or a misplaced `end`.
fn drop_cascading_errors(db: &dyn Db, file: File, found: &mut Vec<Diagnostic>) {
    let (source, parse) = (file.source(db), file.parse(db));
    let lines =
        |range: TextRange| source.lines.line_of(range.start())..=source.lines.line_of(range.end());
    let broken: FxHashSet<u32> =
        parse.errors().iter().flat_map(|it| lines(it.range).take(2)).collect();
    let is_broken = |range| lines(range).any(|line| broken.contains(&line));
    let is_unknown = |it: &Diagnostic| it.code == codes::UNDECLARED_NAME;
    found.retain(|it| {
        // A related place that is another use of an unknown name is no cause. A broken declaration
        // is.
        let explains = it.related.iter().filter(|related| related.file == file && !is_unknown(it));
        !explains.map(|related| related.range).chain([it.range]).any(is_broken)
    });

    let key = |it: &Diagnostic| name_key(parse.language(), &source.text[it.range]);
    let names = found.iter().filter(|it| is_unknown(it)).map(key).collect();
    let is_on_broken_line = &|offset| is_broken(TextRange::empty(offset));
    let mut unknown = UnknownNames { language: parse.language(), names, is_on_broken_line };
    unknown.remove_possibly_declared(parse.green(), 0.into());
    found.retain(|it| !is_unknown(it) || unknown.names.contains(&key(it)));
}

struct UnknownNames<'a> {
    language: Language,
    names: FxHashSet<SmolStr>,
    is_on_broken_line: &'a dyn Fn(TextSize) -> bool,
}

impl UnknownNames<'_> {
    /// Removes each name that occurs below a node as anything but a use, or on a broken line.
    fn remove_possibly_declared(&mut self, node: &GreenNodeData, mut offset: TextSize) {
        let is_use = node.kind() == SyntaxKind::NAME_REF.into();
        for child in node.children() {
            match child {
                _ if self.names.is_empty() => return,
                NodeOrToken::Node(child) => self.remove_possibly_declared(child, offset),
                NodeOrToken::Token(token) if token.kind() == SyntaxKind::IDENT.into() => {
                    let key = name_key(self.language, token.text());
                    if self.names.contains(&key) && (!is_use || (self.is_on_broken_line)(offset)) {
                        self.names.remove(&key);
                    }
                }
                NodeOrToken::Token(_) => {}
            }
            offset += child.text_len();
        }
    }
}

fn syntax_error(file: File, error: &SyntaxError) -> Diagnostic {
    let related = error.related.iter().map(|it| Related {
        file,
        range: it.range,
        message: it.message.clone(),
    });
    let fixes = error.fix.iter().map(|fix| Fix {
        title: fix.title.clone(),
        edits: vec![(fix.range, fix.replacement.clone())],
        is_safe: false,
    });
    let code = match error.kind {
        ErrorKind::Syntax | ErrorKind::InvalidCondition => codes::SYNTAX_ERROR,
        ErrorKind::UndecidedCondition => codes::UNSUPPORTED_FEATURE,
        ErrorKind::MissingInclude => codes::MISSING_INCLUDE,
        ErrorKind::Requested => codes::ERROR_DIRECTIVE,
    };
    Diagnostic {
        help: error.help.clone(),
        related: related.collect(),
        fixes: fixes.collect(),
        ..Diagnostic::error(file, error.range, code, error.message.clone())
    }
}
