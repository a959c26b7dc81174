//! Finds the bodies of the built-in units that a program can reach.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{
    BodyId, ClassOp, DeclId, Declaration, ErrorKind, ErrorObjects, Expr, ExprKind, Stmt, StmtKind,
    TryClause,
};
use rustc_hash::FxHashSet;

use crate::units::{
    UnitSource, builtin_unit, is_statement_part, unit_body, unit_with_body, used_units,
};
use crate::{BodyView, Db, File, Resolution, declaration, find_body};

/// The standard units that do not use `sysutils` in Free Pascal.
const WITHOUT_SYSUTILS: [&str; 6] = ["system", "objpas", "crt", "dos", "strings", "types"];

/// The built-in units that a program needs, and those of their bodies that it can run.
pub(super) struct Reached<'db> {
    db: &'db dyn Db,
    program: File,
    /// Each comes after the units that its own declarations use.
    pub(super) units: Vec<File>,
    pub(super) bodies: FxHashSet<BodyId>,
    classes: FxHashSet<DeclId>,
    /// Whether the text has a `try`.
    has_try: bool,
    pending: Vec<BodyView<'db>>,
}

impl<'db> Reached<'db> {
    /// `own` are the bodies of the program and of its own units.
    pub(super) fn from(db: &'db dyn Db, program: File, own: Vec<BodyView<'db>>) -> Reached<'db> {
        let (units, classes) = Default::default();
        let bodies = own.iter().map(|body| body.id()).collect();
        let mut reached =
            Reached { db, program, units, bodies, classes, has_try: false, pending: own };
        reached.visit_pending();
        reached
    }

    /// Links what makes objects of run-time errors, if the program can tell. In Free Pascal that
    /// happens as soon as any of the files uses `sysutils`.
    pub(super) fn add_error_objects(
        &mut self,
        files: impl Iterator<Item = File>,
    ) -> Option<ErrorObjects> {
        let db = self.db;
        let mut used = files.flat_map(|file| used_units(db, file));
        let brings_sysutils = |source: &UnitSource| matches!(source, UnitSource::Standard(name) if !WITHOUT_SYSUTILS.contains(name));
        if !self.has_try || !used.any(|it| brings_sysutils(&it.source)) {
            return None;
        }
        let named = |name| declared_in(db, "sysutils", name);
        let classes = ErrorKind::CLASSES.iter().map(|&name| named(name)?.ty.class());
        let objects = ErrorObjects {
            classes: classes.collect::<Option<_>>()?,
            constructor: named("NewErrorObject")?.id,
        };
        objects.classes.iter().for_each(|&class| self.add_class(class));
        self.add_routine(objects.constructor);
        // A debugger's watch may call it.
        self.add_routine(named("ExceptObject")?.id);
        self.visit_pending();
        Some(objects)
    }

    /// Links the counting of references, if an object can have any that are counted.
    pub(super) fn add_reference_counting(&mut self) -> Option<DeclId> {
        let class = |id| declaration(self.db, self.program, id).and_then(|it| it.class());
        if !self.classes.iter().any(|&id| class(id).is_some_and(|it| it.is_counted())) {
            return None;
        }
        let routine = declared_in(self.db, "system", "ReplaceReferences")?.id;
        self.add_routine(routine);
        self.visit_pending();
        Some(routine)
    }

    fn visit_pending(&mut self) {
        while let Some(body) = self.pending.pop() {
            self.visit(body);
        }
    }

    fn visit(&mut self, body: BodyView<'db>) {
        let analysis = body.analysis(self.db);
        // A debugger needs the declarations of the types, even if no code refers to them.
        for occurrence in &analysis.occurrences {
            if let Resolution::Declared(id) = occurrence.target {
                self.add_unit(id.body);
            }
        }
        for declaration in analysis.ir.declarations.iter() {
            let parent = declaration.class().and_then(|class| class.parent.as_ref());
            parent.into_iter().for_each(|parent| self.add_unit(parent.id.body));
            if is_statement_part(declaration) {
                self.add_routine(declaration.id);
            }
        }
        for block in &analysis.ir.blocks {
            visit::walk(&block.body, &mut |node| match node {
                Node::Expr(&Expr { kind: ExprKind::Closure(id), .. }) => self.add_routine(id),
                Node::Expr(&Expr { kind: ExprKind::Class(ClassOp::Reference(id), _), .. }) => {
                    self.add_class(id)
                }
                Node::Stmt(Stmt { kind: StmtKind::Try(it), .. }) => self.add_clause(&it.clause),
                _ => {}
            });
        }
    }

    fn add_clause(&mut self, clause: &TryClause) {
        match clause {
            TryClause::Except(except) => {
                self.has_try = true;
                except.handlers.iter().filter_map(|it| it.class).for_each(|it| self.add_class(it));
            }
            TryClause::Finally(finally) => self.has_try |= finally.span.is_some(),
            TryClause::OnUnwind(_) => {}
        }
    }

    fn add_unit(&mut self, id: BodyId) {
        if self.bodies.contains(&id) {
            return;
        }
        let unit = unit_with_body(self.db, self.program, id);
        let Some(body) = unit.and_then(|unit| find_body(self.db, unit, id)) else { return };
        self.bodies.extend([id].into_iter().chain(body.parent().map(BodyView::id)));
        self.visit(body);
        self.units.push(body.file);
    }

    fn add_routine(&mut self, id: DeclId) {
        self.add_unit(id.body);
        let body = declaration(self.db, self.program, id).and_then(|routine| routine.body());
        if let Some(body) = body.filter(|&it| self.bodies.insert(it)) {
            self.pending.extend(find_body(self.db, self.program, body));
        }
    }

    /// All of a class's methods are linked, so that a debugger's watch can call any.
    fn add_class(&mut self, id: DeclId) {
        if !self.classes.insert(id) {
            return;
        }
        self.add_unit(id.body);
        let Some(class) = declaration(self.db, self.program, id).and_then(|it| it.class()) else {
            return;
        };
        let methods = class.members().iter().filter(|member| member.method().is_some());
        methods.for_each(|method| self.add_routine(method.declaration.id));
        class.interfaces.iter().for_each(|it| self.add_class(it.interface));
        class.parent.iter().for_each(|parent| self.add_class(parent.id));
    }
}

/// A name of a built-in unit, even one of its implementation part.
fn declared_in<'db>(db: &'db dyn Db, unit: &str, name: &str) -> Option<&'db Declaration> {
    let unit = builtin_unit(db, unit)?;
    let declarations = &find_body(db, unit, unit_body(db, unit)?)?.analysis(db).ir.declarations;
    declarations.iter().find(|it| it.name == name && !it.is_member).map(|it| &**it)
}
