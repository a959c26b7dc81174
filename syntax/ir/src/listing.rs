//! The IR as indented text, for contributors and for snapshot tests.
//!
//! An operation is written `Name(operands)`, after its variant in [`ExprKind`] or [`StmtKind`].
//! Loads are implicit. Declarations that the front end added are called `%1`, `%2` and so on.

use rustc_hash::FxHashMap;

use crate::{
    Actual, Argument, Block, BlockId, BlockKind, ClassOp, Constant, DeclId, DeclarationKind,
    Except, Expr, ExprKind, Loop, Place, PlaceKind, Program, SetMember, Stmt, StmtKind, Try,
    TryClause, Type,
};

impl Program {
    /// Every block, with its declarations and statements.
    pub fn listing(&self) -> String {
        let blocks = || self.blocks().filter(|(_, block)| block.kind != BlockKind::File);
        let declarations = self.blocks().flat_map(|(_, block)| &block.declarations);
        let internal = declarations.filter(|&&id| self.declaration(id).is_internal());
        let printer = Printer {
            program: self,
            blocks: blocks().map(|(id, _)| id).zip(0..).collect(),
            temporaries: internal.copied().zip(1..).collect(),
        };
        join(blocks(), "\n", |(id, block)| printer.block(id, block) + "\n")
    }
}

/// Each method returns lines without a final line end, and its caller indents them.
struct Printer<'a> {
    program: &'a Program,
    /// The numbers that the listing uses. Ids would not do: they depend on the file's path.
    blocks: FxHashMap<BlockId, usize>,
    temporaries: FxHashMap<DeclId, usize>,
}

impl Printer<'_> {
    fn block(&self, id: BlockId, block: &Block) -> String {
        let parent = block.parent.filter(|it| self.blocks.contains_key(it));
        let parent = parent.map_or_else(String::new, |it| format!(" in {}", self.block_name(it)));
        let declarations = block.declarations.iter().map(|&id| self.declaration(id));
        let lines = declarations.chain(block.body.iter().map(|it| self.statement(it)));
        format!("{}{parent} {}", self.block_name(id), braces(lines))
    }

    fn block_name(&self, id: BlockId) -> String {
        let block = self.program.block(id);
        let name = if block.kind == BlockKind::Thunk { "thunk" } else { &block.name };
        format!("{name}#{}", self.blocks[&id])
    }

    fn declaration(&self, id: DeclId) -> String {
        let declaration = self.program.declaration(id);
        let (name, ty) = (self.name(id), &declaration.ty);
        match &declaration.kind {
            DeclarationKind::Constant(value) => {
                format!("Constant {name} = {}", constant(value, ty))
            }
            DeclarationKind::Class(class) => format!("Class {}", class.name),
            DeclarationKind::Routine(_) => format!("Routine {name}: {ty}"),
            kind => format!("{kind:?} {name}: {ty}"),
        }
    }

    fn name(&self, id: DeclId) -> String {
        match self.temporaries.get(&id) {
            Some(number) => format!("%{number}"),
            None => self.program.declaration(id).name.to_string(),
        }
    }

    fn statements(&self, statements: &[Stmt]) -> String {
        braces(statements.iter().map(|it| self.statement(it)))
    }

    fn statement(&self, statement: &Stmt) -> String {
        let expr = |it: &Expr| self.expression(it);
        match &statement.kind {
            StmtKind::Stop(stop) => format!("Stop({stop:?})"),
            StmtKind::Assign { targets, value } => {
                format!("{} := {}", join(targets, " := ", |it| self.place(it)), expr(value))
            }
            StmtKind::Evaluate(value) => expr(value),
            StmtKind::If { condition, then, otherwise } => {
                let otherwise = Some(&otherwise[..]).filter(|it| !it.is_empty());
                format!(
                    "If {} {}{}",
                    expr(condition),
                    self.statements(then),
                    self.else_part(otherwise)
                )
            }
            StmtKind::Case { selector, arms, otherwise } => {
                let arms = arms.iter().map(|arm| {
                    let values = join(&arm.values, ", ", |(low, high)| format!("{low}..{high}"));
                    format!("{values} {}", self.statements(&arm.body))
                });
                format!(
                    "Case {} {}{}",
                    expr(selector),
                    braces(arms),
                    self.else_part(otherwise.as_deref())
                )
            }
            StmtKind::Loop(loop_stmt) => self.loop_stmt(loop_stmt),
            StmtKind::ForRange { variable, from, to, down, body } => {
                let (variable, direction) =
                    (self.name(*variable), if *down { "down to" } else { "to" });
                let body = self.statements(body);
                format!("ForRange {variable} := {} {direction} {} {body}", expr(from), expr(to))
            }
            StmtKind::Enter(block) => format!("Enter({})", self.block_name(*block)),
            StmtKind::Declare(id) => format!("Declare({})", self.name(*id)),
            StmtKind::Label(id) => format!("{}:", self.name(*id)),
            StmtKind::Goto(label) => self.operation("Goto", [label]),
            StmtKind::Switch { switch, elements } => {
                format!("{} := {}", self.name(*switch), self.operation("Switch", elements))
            }
            StmtKind::Allocate { arrays, bounds } => {
                let bounds = join(bounds, ", ", |(low, high)| expr(low) + ".." + &expr(high));
                format!("{} := Allocate({bounds})", join(arrays, ", ", |&it| self.name(it)))
            }
            StmtKind::Bind { alias, place } => {
                let place = place.as_ref().map_or_else(|| "none".to_owned(), |it| self.place(it));
                format!("Bind({}, {place})", self.name(*alias))
            }
            StmtKind::Unset(place) => format!("Unset({})", self.place(place)),
            StmtKind::CopyElements { target, source } => {
                self.operation("CopyElements", [&**target, source])
            }
            StmtKind::Dispose(pointer) => self.operation("Dispose", [pointer]),
            StmtKind::Try(try_stmt) => self.try_stmt(try_stmt),
            StmtKind::Raise(exception) => self.operation("Raise", exception),
            StmtKind::Fail { message, values, .. } => {
                self.operation(format!("Fail {message:?} "), values)
            }
            StmtKind::Halt(status) => self.operation("Halt", status),
            StmtKind::Yield(value) => self.operation("Yield", [value]),
        }
    }

    /// The `else` part, if there is one.
    fn else_part(&self, otherwise: Option<&[Stmt]>) -> String {
        otherwise.map_or_else(String::new, |it| format!(" else {}", self.statements(it)))
    }

    fn try_stmt(&self, try_stmt: &Try) -> String {
        let clause = match &try_stmt.clause {
            TryClause::Except(Except { handlers, exception, release }) => {
                let handlers = handlers.iter().map(|it| match it.class {
                    Some(class) => format!(
                        "on {} {}",
                        self.program.declaration(class).ty,
                        self.statements(&it.body)
                    ),
                    None => self.statements(&it.body),
                });
                let (exception, release) = (self.name(*exception), self.statements(release));
                format!("except {exception} {} release {release}", braces(handlers))
            }
            TryClause::Finally(finally) => format!("finally {}", self.statements(&finally.body)),
            TryClause::OnUnwind(cleanup) => format!("on unwind {}", self.statements(cleanup)),
        };
        format!("Try {} {clause}", self.statements(&try_stmt.body))
    }

    fn loop_stmt(&self, loop_stmt: &Loop) -> String {
        let statements = |name: &str, statements: &[Stmt]| {
            (!statements.is_empty()).then(|| format!("{name} {}", self.statements(statements)))
        };
        let test = |name: &str, test: &Option<Expr>| {
            test.as_ref().map(|it| format!("{name} {}", self.expression(it)))
        };
        let phases = loop_stmt.phases.iter().map(|phase| {
            let parts = [
                statements("start", &phase.start),
                test("while", &phase.test),
                statements("after", &phase.after),
                test("until", &phase.until),
                statements("advance", &phase.advance),
            ];
            format!("phase {}", braces(parts.into_iter().flatten()))
        });
        format!("Loop {}", braces(phases.chain(statements("body", &loop_stmt.body))))
    }

    fn expression(&self, expression: &Expr) -> String {
        let (expr, ty) = (|it: &Expr| self.expression(it), &expression.ty);
        match &expression.kind {
            ExprKind::Constant(value) => constant(value, ty),
            ExprKind::NamedConstant(id) | ExprKind::Closure(id) => self.name(*id),
            ExprKind::Load(place) => self.place(place),
            ExprKind::Unary(op, operand) => format!("{op:?}({})", expr(operand)),
            ExprKind::Binary(op, left, right) => format!("{op:?}({}, {})", expr(left), expr(right)),
            ExprKind::Convert(value) => format!("Convert({}, {ty})", expr(value)),
            ExprKind::RangeCheck { value, low, high } => {
                format!("RangeCheck({}, {low}..{high})", expr(value))
            }
            ExprKind::ForTest { value, limit, step } => {
                self.operation("ForTest", [&**value, limit, step])
            }
            ExprKind::If { condition, then, otherwise } => {
                self.operation("If", [&**condition, then, otherwise])
            }
            ExprKind::Seq(statements, value) => self.sequence(statements, expr(value)),
            ExprKind::Call(call) => {
                let arguments = join(&call.arguments, ", ", |it| self.argument(it));
                format!("Call {}({arguments})", expr(&call.callee))
            }
            ExprKind::Native(native, operands) => self.operation(format!("{native:?}"), operands),
            ExprKind::SwitchElement { switch, index } => {
                self.operation("SwitchElement", [&**switch, index])
            }
            ExprKind::Set(members) => {
                let member =
                    |it: &SetMember| join([&it.first].into_iter().chain(&it.last), "..", expr);
                format!("Set({})", join(members, ", ", member))
            }
            ExprKind::Bound { array, dimension, bound } => {
                format!("{bound:?}Bound({}, {dimension})", expr(array))
            }
            ExprKind::View { array, from_zero } => {
                format!("View({}{})", self.place(array), if *from_zero { ", from 0" } else { "" })
            }
            ExprKind::Slice { array, range } => {
                self.operation("Slice", [&**array, &range[0], &range[1]])
            }
            ExprKind::Row { array, index } => self.operation("Row", [&**array, index]),
            ExprKind::NewArray { length, source, from } => {
                let operands = [length].into_iter().chain(source).chain(from);
                self.operation("NewArray", operands.map(|it| &**it))
            }
            ExprKind::Splice { array, range, parts } => {
                self.operation("Splice", [&**array].into_iter().chain(&**range).chain(parts))
            }
            ExprKind::Class(ClassOp::Reference(class), _) => {
                format!("Class({})", self.program.declaration(*class).ty)
            }
            ExprKind::Class(op, operands) => self.operation(format!("{op:?}"), operands),
            ExprKind::New(ty) => format!("New({ty})"),
            ExprKind::Address(place) => format!("Address({})", self.place(place)),
            ExprKind::IsSet(place) => format!("IsSet({})", self.place(place)),
            ExprKind::IsReferenced(place) => format!("IsReferenced({})", self.place(place)),
            ExprKind::Error => "Error".to_owned(),
        }
    }

    fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Value(value) => self.expression(value),
            Argument::Reference(place) => format!("ref {}", self.place(place)),
            Argument::Name(Actual::Simple { value, .. }) => {
                format!("name {}", self.expression(value))
            }
            Argument::Name(Actual::Thunk { block, .. }) => {
                format!("name {}", self.block_name(*block))
            }
        }
    }

    fn place(&self, place: &Place) -> String {
        let expr = |it: &Expr| self.expression(it);
        match &place.kind {
            PlaceKind::Variable(id) => self.name(*id),
            PlaceKind::Element { array, index } => {
                format!("{}[{}]", self.place(array), expr(index))
            }
            PlaceKind::Subscript { array, indices } => {
                format!("{}[{}]", expr(array), join(indices, ", ", expr))
            }
            PlaceKind::Field { record, field } => match &record.ty {
                Type::Record(ty) if !ty.fields[*field as usize].name.is_empty() => {
                    format!("{}.{}", self.place(record), ty.fields[*field as usize].name)
                }
                _ => format!("{}.{field}", self.place(record)),
            },
            PlaceKind::Deref(pointer) => format!("{}^", expr(pointer)),
            PlaceKind::Seq(statements, place) => self.sequence(statements, self.place(place)),
        }
    }

    fn sequence(&self, statements: &[Stmt], result: String) -> String {
        format!("Seq {}", braces(statements.iter().map(|it| self.statement(it)).chain([result])))
    }

    fn operation<'e>(
        &self,
        name: impl AsRef<str>,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> String {
        format!("{}({})", name.as_ref(), join(operands, ", ", |it| self.expression(it)))
    }
}

fn constant(value: &Constant, ty: &Type) -> String {
    match value {
        Constant::Integer(value) => ty.show_ordinal(*value),
        Constant::Real(value) => format!("{value:?}"),
        Constant::String(bytes) => format!("\"{}\"", bytes.escape_ascii()),
    }
}

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

/// The items in braces, each indented and on lines of its own.
fn braces(items: impl Iterator<Item = String>) -> String {
    format!("{{\n{}}}", join(items, "", |item| format!("  {}\n", item.replace('\n', "\n  "))))
}
