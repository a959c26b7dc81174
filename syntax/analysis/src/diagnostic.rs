//! Diagnostics: relative to one body while it is analysed, and then with ranges in the file.

use blockscope_ir::{DeclId, Span, TextRange};

use crate::{BodyView, Db, File, site};

/// The codes of the errors that stop a program from running.
pub mod codes {
    pub const ARGUMENT_COUNT: &str = "argument-count";
    pub const DUPLICATE_DECLARATION: &str = "duplicate-declaration";
    pub const ERROR_DIRECTIVE: &str = "error-directive";
    pub const INVALID_CONSTANT: &str = "invalid-constant";
    pub const INVALID_DECLARATION: &str = "invalid-declaration";
    pub const INVALID_JUMP: &str = "invalid-jump";
    pub const MISSING_INCLUDE: &str = "missing-include";
    pub const MISSING_LIBRARY: &str = "missing-library";
    pub const MISSING_PROGRAM: &str = "missing-program";
    pub const MISSING_UNIT: &str = "missing-unit";
    pub const MISUSED_NAME: &str = "misused-name";
    pub const SUBSCRIPT_COUNT: &str = "subscript-count";
    pub const SYNTAX_ERROR: &str = "syntax-error";
    pub const TYPE_MISMATCH: &str = "type-mismatch";
    pub const UNDECLARED_NAME: &str = "undeclared-name";
    pub const UNSUPPORTED_FEATURE: &str = "unsupported-feature";
    pub const USE_BEFORE_DECLARATION: &str = "use-before-declaration";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Information,
    Warning,
    Error,
}

/// A problem with its place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub file: File,
    pub range: TextRange,
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

/// Another place that explains a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub file: File,
    pub range: TextRange,
    pub message: String,
}

/// Changes to the text of the problem's own file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<(TextRange, String)>,
    /// Whether it can be applied without review, because it certainly keeps the program's meaning.
    pub is_safe: bool,
}

/// A problem in one body. Its ranges are spans, so it stays true while other bodies are edited.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BodyDiagnostic {
    pub span: Span,
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<(Anchor, String)>,
    pub fixes: Vec<Fix>,
}

/// A place that a [`BodyDiagnostic`] refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Span(Span),
    /// The name in a declaration of any body.
    Declaration(DeclId),
}

impl Diagnostic {
    pub fn error(file: File, range: TextRange, code: &'static str, message: String) -> Diagnostic {
        let (related, fixes) = (Vec::new(), Vec::new());
        let severity = Severity::Error;
        Diagnostic { file, range, code, severity, message, help: None, related, fixes }
    }
}

impl BodyDiagnostic {
    pub fn new(
        severity: Severity,
        code: &'static str,
        span: Span,
        message: String,
    ) -> BodyDiagnostic {
        let (related, fixes) = (Vec::new(), Vec::new());
        BodyDiagnostic { span, code, severity, message, help: None, related, fixes }
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut BodyDiagnostic {
        self.help = Some(help.into());
        self
    }

    /// Offers the name that was probably meant.
    pub(crate) fn suggest(&mut self, meant: &str) {
        self.help(format!("did you mean `{meant}`?"));
        self.fix(format!("Change to `{meant}`"), vec![(self.span, meant.to_owned())]);
    }

    /// Offers a quick fix that the user should review.
    pub(crate) fn fix(
        &mut self,
        title: impl Into<String>,
        edits: Vec<(Span, String)>,
    ) -> &mut BodyDiagnostic {
        self.fixes.push(Fix { title: title.into(), edits, is_safe: false });
        self
    }

    pub fn related(&mut self, anchor: Anchor, message: impl Into<String>) -> &mut BodyDiagnostic {
        self.related.push((anchor, message.into()));
        self
    }

    /// Points at the declaration of the name that the problem is about.
    pub fn declared(&mut self, declaration: DeclId) -> &mut BodyDiagnostic {
        self.related(Anchor::Declaration(declaration), "declared here")
    }

    /// Converts the diagnostic's spans to ranges in the file.
    pub fn place(&self, db: &dyn Db, body: BodyView<'_>) -> Diagnostic {
        let related = self.related.iter().filter_map(|(anchor, message)| {
            let (file, range) = match *anchor {
                Anchor::Span(span) => (body.file, body.range_of(span)),
                Anchor::Declaration(id) => site(db, body.file, id).map(|it| (it.file, it.name))?,
            };
            // No user can open a built-in unit.
            (!file.is_builtin(db)).then(|| Related { file, range, message: message.clone() })
        });
        let mut fixes = self.fixes.clone();
        for (range, _) in fixes.iter_mut().flat_map(|fix| &mut fix.edits) {
            *range = body.range_of(*range);
        }
        Diagnostic {
            file: body.file,
            range: body.range_of(self.span),
            code: self.code,
            severity: self.severity,
            message: self.message.clone(),
            help: self.help.clone(),
            related: related.collect(),
            fixes,
        }
    }
}
