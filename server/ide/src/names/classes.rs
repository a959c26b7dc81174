//! Pascal's types with members: which type a member belongs to, inheritance and overriding.

use blockscope_analysis::{Db, File, bodies, find_body};
use blockscope_ir::{Class, DeclId, Declaration, DeclarationKind, Member, TextSize};
use rustc_hash::FxHashSet;

use super::Name;
use super::navigation::{NavigationTarget, definition_of};
use super::references::dependents_of;
use crate::Symbol;

/// A type with members, and a file that can see it.
#[derive(Clone, Copy)]
pub(crate) struct ClassView<'db> {
    pub(crate) file: File,
    declaration: &'db Declaration,
    pub(crate) class: &'db Class,
}

impl<'db> ClassView<'db> {
    fn new(file: File, declaration: &'db Declaration) -> Option<ClassView<'db>> {
        Some(ClassView { file, declaration, class: declaration.class()? })
    }

    fn with_id(db: &'db dyn Db, file: File, id: DeclId) -> Option<ClassView<'db>> {
        ClassView::new(file, blockscope_analysis::declaration(db, file, id)?)
    }

    /// The class that the name at an offset stands for.
    fn at(db: &'db dyn Db, file: File, offset: TextSize) -> Option<ClassView<'db>> {
        ClassView::named_by(db, file, Name::at(db, file, offset)?.declaration(db)?)
    }

    /// The class that a declaration gives a name to.
    pub(crate) fn named_by(
        db: &'db dyn Db,
        file: File,
        declared: &Declaration,
    ) -> Option<ClassView<'db>> {
        let is_type = declared.kind == DeclarationKind::Type;
        ClassView::with_id(db, file, declared.ty.class().filter(|_| is_type)?)
    }

    /// The class that declares a member, and its entry there.
    pub(crate) fn declaring(
        db: &'db dyn Db,
        file: File,
        declared: &Declaration,
    ) -> Option<(ClassView<'db>, &'db Member)> {
        let body = find_body(db, file, declared.id.body)?;
        let mut classes = body.analysis(db).ir.declarations.iter();
        classes.find_map(|it| {
            let view = ClassView::new(body.file, it)?;
            Some((
                view,
                view.class.named(&declared.key).find(|it| it.declaration.id == declared.id)?,
            ))
        })
    }

    fn parent(self) -> Option<ClassView<'db>> {
        ClassView::new(self.file, self.class.parent.as_ref()?)
    }

    /// Its parent, and the interfaces that it has from nowhere else.
    pub(crate) fn supertypes(self, db: &'db dyn Db) -> Vec<ClassView<'db>> {
        let interfaces = self.class.interfaces.iter();
        let interfaces =
            interfaces.filter_map(|it| ClassView::with_id(db, self.file, it.interface));
        let all = Vec::from_iter(self.parent().into_iter().chain(interfaces));
        let is_implied = |id| all.iter().any(|it| it.id() != id && it.declaration.inherits(id));
        all.iter().copied().filter(|it| !is_implied(it.id())).collect()
    }

    /// The classes that descend from it or implement it, in its own file and in any of `files`.
    fn descendants(self, db: &'db dyn Db, files: &[File]) -> Vec<ClassView<'db>> {
        let Some(owner) = find_body(db, self.file, self.id().body) else { return Vec::new() };
        let files = [files, &[self.file]].concat();
        let users = match owner.file.is_builtin(db) {
            true => files,
            false => dependents_of(db, owner.file, &files),
        };
        let mut seen = FxHashSet::default();
        let files = [owner.file].into_iter().chain(users).filter(|&it| seen.insert(it));
        let classes = files.flat_map(|file| {
            // A type that is declared in a routine has no methods, but it can have a parent.
            let declarations =
                bodies(db, file).flat_map(|it| it.analysis(db).ir.declarations.iter());
            declarations.filter_map(move |it| ClassView::new(file, it))
        });
        classes.filter(|it| it.id() != self.id() && it.declaration.inherits(self.id())).collect()
    }

    /// The method in the class that stands for a method of its ancestor or interface `other`.
    fn counterpart(self, other: DeclId, slot: u32) -> Option<DeclId> {
        match self.class.interfaces.iter().find(|it| it.interface == other) {
            Some(it) if self.class.kind != blockscope_ir::ClassKind::Interface => {
                Some(it.methods.get(slot as usize)?.0)
            }
            _ => self.class.virtuals.get(slot as usize).copied(),
        }
    }

    /// The inherited method that one of its own overrides.
    pub(crate) fn overridden(self, member: &Member) -> Option<DeclId> {
        self.parent()?.class.virtuals.get(member.method()?.slot? as usize).copied()
    }

    fn id(self) -> DeclId {
        self.declaration.id
    }

    fn symbol(self, db: &dyn Db) -> Option<Symbol> {
        let body = find_body(db, self.file, self.id().body)?;
        let name = body.analysis(db).ir.declarations.iter().find(|it| {
            it.kind == DeclarationKind::Type
                && it.name == self.class.name
                && it.ty.class() == Some(self.id())
        })?;
        Symbol::new(db, self.file, name)
    }
}

/// The class, object type or interface that is named at an offset.
pub fn class_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Symbol> {
    ClassView::at(db, file, offset)?.symbol(db)
}

/// The standard ones are left out, as they have no text to go to.
pub fn supertypes(db: &dyn Db, file: File, offset: TextSize) -> Vec<Symbol> {
    let found = ClassView::at(db, file, offset).into_iter().flat_map(|it| it.supertypes(db));
    found.filter_map(|it| it.symbol(db)).collect()
}

pub fn subtypes(db: &dyn Db, file: File, offset: TextSize, others: &[File]) -> Vec<Symbol> {
    let Some(class) = ClassView::at(db, file, offset) else { return Vec::new() };
    let is_direct = |it: &ClassView<'_>| it.supertypes(db).iter().any(|it| it.id() == class.id());
    let direct = class.descendants(db, others).into_iter().filter(is_direct);
    direct.filter_map(|it| it.symbol(db)).collect()
}

/// For a method, its body and those of the methods that override or implement it. For a class or an
/// interface, its descendants. For any other name, its definition.
pub fn implementations(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    others: &[File],
) -> Vec<NavigationTarget> {
    let Some(name) = Name::at(db, file, offset) else { return Vec::new() };
    let symbols: Vec<_> = match ClassView::at(db, file, offset) {
        Some(class) => {
            class.descendants(db, others).iter().filter_map(|it| it.symbol(db)).collect()
        }
        None => {
            let method = name.declaration(db).map(|it| (file, it));
            let overriding = method.iter().flat_map(|it| overriding(db, file, it.1, others));
            let with_body = method.into_iter().chain(overriding).filter(|it| it.1.body().is_some());
            with_body.filter_map(|(file, it)| Symbol::new(db, file, it)).collect()
        }
    };
    if symbols.is_empty() {
        return Vec::from_iter(definition_of(db, file, offset));
    }
    symbols.into_iter().map(|it| NavigationTarget { origin: name.range, site: it.site }).collect()
}

/// The methods that override or implement one, each with a file that can see it.
fn overriding<'db>(
    db: &'db dyn Db,
    file: File,
    method: &Declaration,
    others: &[File],
) -> Vec<(File, &'db Declaration)> {
    let Some((owner, member)) = ClassView::declaring(db, file, method) else { return Vec::new() };
    let Some(slot) = member.method().and_then(|it| it.slot) else { return Vec::new() };
    let mut seen = FxHashSet::from_iter([method.id]);
    let classes = owner.descendants(db, &[others, &[file]].concat()).into_iter();
    let methods = classes.filter_map(|it| {
        let id = it.counterpart(owner.id(), slot).filter(|&id| seen.insert(id))?;
        Some((it.file, blockscope_analysis::declaration(db, it.file, id)?))
    });
    methods.collect()
}

/// A declaration, and the methods that must have the same name because one overrides or implements
/// another. Each comes with a file that can see it.
pub(super) fn related_methods<'db>(
    db: &'db dyn Db,
    file: File,
    declared: &'db Declaration,
    others: &[File],
) -> Vec<(File, &'db Declaration)> {
    let (mut found, others) = (vec![(file, declared)], [others, &[file]].concat());
    let mut next = 0;
    while let Some(&(file, method)) = found.get(next).filter(|it| it.1.signature().is_some()) {
        next += 1;
        let Some((owner, member)) = ClassView::declaring(db, file, method) else { continue };
        let mut above = Vec::from_iter(owner.overridden(member).map(|id| (owner.file, id)));
        // A descendant can implement an interface with a method that it inherits.
        for class in [owner].into_iter().chain(owner.descendants(db, &others)) {
            for it in &class.class.interfaces {
                let slot = it.methods.iter().position(|it| it.0 == method.id);
                let interface = ClassView::with_id(db, class.file, it.interface);
                let id = slot.zip(interface).and_then(|(slot, it)| it.class.virtuals.get(slot));
                above.extend(id.map(|&id| (class.file, id)));
            }
        }
        let above = above
            .into_iter()
            .filter_map(|(file, id)| Some((file, blockscope_analysis::declaration(db, file, id)?)));
        for other in above.chain(overriding(db, file, method, &others)) {
            if other.1.key == declared.key && found.iter().all(|it| it.1.id != other.1.id) {
                found.push(other);
            }
        }
    }
    found
}
