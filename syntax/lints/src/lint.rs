//! A lint whose position is not yet resolved to a range of the file.

use blockscope_analysis::{Db, Diagnostic, File, Related, find_body, site};
use blockscope_ir::{BodyId, DeclId, Span, TextRange};

use crate::Rule;
use crate::fix::FixKind;
use crate::queries::body_lints;
use crate::summary::SpanId;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lint {
    pub(crate) code: &'static str,
    anchor: Anchor,
    message: String,
    help: Option<String>,
    related: Vec<(Anchor, String)>,
    fix: Option<FixKind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Span(BodyId, Span),
    SpanId(BodyId, SpanId),
    /// The name in a declaration.
    Declaration(DeclId),
}

impl Rule {
    pub(crate) fn report(&self, anchor: Anchor, message: impl Into<String>) -> Lint {
        let (code, message) = (self.code, message.into());
        Lint { code, anchor, message, help: None, related: Vec::new(), fix: None }
    }
}

impl Lint {
    pub(crate) fn help(self, help: impl Into<String>) -> Lint {
        Lint { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(mut self, anchor: Anchor, message: impl Into<String>) -> Lint {
        self.related.push((anchor, message.into()));
        self
    }

    pub(crate) fn with_fix(self, fix: FixKind) -> Lint {
        Lint { fix: Some(fix), ..self }
    }

    /// The diagnostic, if it is about the text of `file`. Its severity is not set yet.
    pub(crate) fn to_diagnostic(&self, db: &dyn Db, file: File) -> Option<Diagnostic> {
        let (_, range) = self.anchor.resolve(db, file).filter(|(found, _)| *found == file)?;
        let related = self.related.iter().filter_map(|(anchor, message)| {
            let (file, range) = anchor.resolve(db, file)?;
            Some(Related { file, range, message: message.clone() })
        });
        Some(Diagnostic {
            help: self.help.clone(),
            related: related.collect(),
            fixes: Vec::from_iter(self.fix.and_then(|it| it.fix(db, file, range))),
            ..Diagnostic::error(file, range, self.code, self.message.clone())
        })
    }
}

impl Anchor {
    pub(crate) fn resolve(self, db: &dyn Db, file: File) -> Option<(File, TextRange)> {
        match self {
            Anchor::Span(body, span) => {
                find_body(db, file, body).map(|it| (it.file, it.range_of(span)))
            }
            Anchor::SpanId(id, site) => {
                let spans = &body_lints(db, find_body(db, file, id)?.body()).spans;
                Anchor::Span(id, spans.span(site)).resolve(db, file)
            }
            Anchor::Declaration(id) => {
                site(db, file, id).filter(|it| !it.file.is_builtin(db)).map(|it| (it.file, it.name))
            }
        }
    }
}
