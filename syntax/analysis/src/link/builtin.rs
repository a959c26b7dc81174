//! Finds the bodies of the built-in units that a program can reach.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{BodyId, ClassOp, DeclId, Expr, ExprKind};
use rustc_hash::FxHashSet;

use crate::units::{is_statement_part, unit_with_body};
use crate::{BodyView, Db, File, Resolution, declaration, find_body};

/// The built-in units that a program needs, and those of their bodies that it can run.
pub(super) struct Reached<'db> {
    db: &'db dyn Db,
    program: File,
    /// Each comes after the units that its own declarations use.
    pub(super) units: Vec<File>,
    pub(super) bodies: FxHashSet<BodyId>,
    classes: FxHashSet<DeclId>,
    pending: Vec<BodyView<'db>>,
}

impl<'db> Reached<'db> {
    /// `own` are the bodies of the program and of its own units.
    pub(super) fn from(db: &'db dyn Db, program: File, own: Vec<BodyView<'db>>) -> Reached<'db> {
        let (units, classes) = Default::default();
        let bodies = own.iter().map(|body| body.id()).collect();
        let mut reached = Reached { db, program, units, bodies, classes, pending: own };
        while let Some(body) = reached.pending.pop() {
            reached.visit(body);
        }
        reached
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
                _ => {}
            });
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
