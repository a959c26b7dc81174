//! Features that start from a resolved name: navigation, references, rename and symbols.

pub(crate) mod blocks;
pub(crate) mod calls;
pub(crate) mod classes;
pub(crate) mod kind;
pub(crate) mod navigation;
pub(crate) mod references;
pub(crate) mod rename;
pub(crate) mod symbols;
pub(crate) mod types;
pub(crate) mod units;

use blockscope_analysis::{
    Binding, BodyView, Db, File, Occurrence, Resolution, Role, block, bodies, declaration,
    has_libraries, name_key, occurrence_at, resolve_at,
};
use blockscope_ir::{BlockId, BlockKind, Declaration, DeclarationKind, TextRange, TextSize};
use blockscope_tree::SyntaxToken;

use self::units::{exporting_unit, qualifier_before};
use crate::syntax::{root, tokens_before};

/// An occurrence of a name, with its range in the file.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub(crate) file: File,
    pub(crate) range: TextRange,
    pub(crate) target: Resolution,
    pub(crate) role: Role,
    pub(crate) block: BlockId,
}

impl Name {
    pub(crate) fn new(body: BodyView<'_>, occurrence: &Occurrence) -> Name {
        let Occurrence { span, target, role, block } = *occurrence;
        Name { file: body.file, range: body.range_of(span), target, role, block }
    }

    pub(crate) fn at(db: &dyn Db, file: File, offset: TextSize) -> Option<Name> {
        let (body, occurrence) = occurrence_at(db, file, offset)?;
        Some(Name::new(body, occurrence))
    }

    pub(crate) fn declaration(self, db: &dyn Db) -> Option<&Declaration> {
        match self.target {
            Resolution::Declared(id) => declaration(db, self.file, id),
            Resolution::Builtin(_) => None,
        }
    }

    /// Resolves the declaration of a stub, a procedure whose body is `code`, to the library or
    /// standard procedure that implements it. Any other name is unchanged.
    pub(crate) fn resolve_stub(self, db: &dyn Db) -> Name {
        let declared = (self.role == Role::Declaration).then(|| self.declaration(db)).flatten();
        let implementation = declared
            .filter(|it| it.kind == DeclarationKind::Routine(None))
            .filter(|_| has_libraries(self.file.parse(db).language()))
            .and_then(|stub| resolve_at(db, self.file, self.range.start(), &stub.key)?.target());
        Name { target: implementation.unwrap_or(self.target), ..self }
    }

    pub(crate) fn is_use(self) -> bool {
        !matches!(self.role, Role::Declaration | Role::Specification)
    }

    /// Whether this assigns the result of a function, which lives in the function's own frame.
    pub(crate) fn sets_result(self, declared: &Declaration) -> bool {
        self.role == Role::Write && matches!(declared.kind, DeclarationKind::Routine(_))
    }

    /// Whether this uses something that a frame holds, unlike a type, a constant or a field.
    fn uses_frame(self, declared: &Declaration) -> bool {
        use DeclarationKind::{Constant, Field, Property, Type, Unit};
        self.is_use() && !matches!(declared.kind, Constant(_) | Type | Field | Property | Unit)
    }

    /// Whether this uses the frame of another file's unit, to which no static link leads.
    pub(crate) fn uses_other_unit(self, db: &dyn Db, declared: &Declaration) -> bool {
        self.uses_frame(declared) && exporting_unit(db, self.file, declared).is_some()
    }

    /// How many static links lead from this use to the frame that holds what it names, if any do.
    pub(crate) fn distance(self, db: &dyn Db, declared: &Declaration) -> Option<u32> {
        if !self.uses_frame(declared) || self.uses_other_unit(db, declared) {
            return None;
        }
        let owner = match self.sets_result(declared) {
            true => declared.body()?.outer_block(),
            false => declared.block,
        };
        let owner = block(db, self.file, owner).filter(|it| it.kind != BlockKind::File)?;
        block(db, self.file, self.block)?.number.checked_sub(owner.number)
    }
}

/// The bodies of a file whose text, with that of the bodies in them, meets a range.
pub(crate) fn bodies_in(
    db: &dyn Db,
    file: File,
    range: TextRange,
) -> impl Iterator<Item = BodyView<'_>> {
    bodies(db, file).filter(move |body| body.range().intersect(range).is_some())
}

/// The names that overlap a range, body by body.
pub(crate) fn names_in(db: &dyn Db, file: File, range: TextRange) -> impl Iterator<Item = Name> {
    bodies_in(db, file, range).flat_map(move |body| {
        let (start, end) = (body.offset_of(range.start()), body.offset_of(range.end()));
        let occurrences = &body.analysis(db).occurrences;
        let first = occurrences.partition_point(|it| it.span.end() <= start);
        let inside = occurrences[first..].iter().take_while(move |it| it.span.start() < end);
        inside.map(move |occurrence| Name::new(body, occurrence))
    })
}

/// What an identifier means, even if it stands in text too broken to have been analysed.
pub(crate) fn binding_of(db: &dyn Db, file: File, identifier: &SyntaxToken) -> Option<Binding> {
    let (language, start) = (file.parse(db).language(), identifier.text_range().start());
    let key = name_key(language, identifier.text());
    let previous = tokens_before(&root(db, file), start).next();
    let qualifier = previous.and_then(|dot| qualifier_before(&dot, language));
    let qualified =
        qualifier.and_then(|unit| resolve_at(db, file, start, &format!("{unit}.{key}")));
    qualified.or_else(|| resolve_at(db, file, start, &key))
}

/// The declaration behind a binding. Standard names have none.
pub(crate) fn binding_declaration<'db>(
    db: &'db dyn Db,
    file: File,
    binding: &Binding,
) -> Option<&'db Declaration> {
    match binding.target()? {
        Resolution::Declared(id) => declaration(db, file, id),
        Resolution::Builtin(_) => None,
    }
}
