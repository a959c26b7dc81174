//! Calls of standard procedures. Their scope encloses the program, and they run without frames.

mod table;

use std::sync::{Arc, LazyLock};

use blockscope_ir::{
    BinaryOp, BlockKind, DeclarationKind, Expr, ExprKind, Formal, Loop, Mode, Native, Phase, Place,
    Signature, Span, Stmt, StmtKind, Type, UnaryOp,
};
use blockscope_tree::algol::ast;
use rustc_hash::FxHashMap;
use table::{Meaning, Row, TABLE};

use super::{Lowering, is_compatible, span};
use crate::binder::Name;
use crate::{ArgumentSite, Builtin, CallSite, Resolution, Role};

/// The result of lowering a call.
pub(super) enum LoweredCall {
    Value(Expr),
    Action(Vec<Stmt>),
}

/// A row of the table, with its signature parsed.
struct Procedure {
    row: &'static Row,
    formals: Vec<Formal>,
    /// Whether its one formal takes any number of actuals.
    is_variadic: bool,
    result: Type,
}

/// The procedures by their names in lower case.
static PROCEDURES: LazyLock<FxHashMap<String, Vec<Procedure>>> = LazyLock::new(|| {
    let mut procedures: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for row in TABLE {
        procedures
            .entry(row.builtin.name.to_ascii_lowercase())
            .or_default()
            .push(Procedure::read(row));
    }
    procedures
});

pub(crate) fn builtins() -> impl Iterator<Item = &'static Builtin> {
    TABLE.iter().map(|row| &row.builtin)
}

/// A standard procedure of this name in any case. A call may choose another of the same name.
pub(crate) fn find_builtin(key: &str) -> Option<&'static Builtin> {
    let same_name = same_name(key);
    let exact = same_name.iter().find(|it| it.row.builtin.name == key);
    exact.or(same_name.first()).map(|it| &it.row.builtin)
}

fn same_name(key: &str) -> &'static [Procedure] {
    PROCEDURES.get(&key.to_ascii_lowercase()).map_or(&[], Vec::as_slice)
}

/// Chooses among the procedures that share a name, by the actuals.
///
/// `print` with three actuals prints a list of values on the Electrologica X1, but one formatted
/// number in the NASE A60 interpreter. The form of the actuals decides. The file's spelling must
/// not, or converting the file would change its meaning.
fn choose(key: &str, actuals: &[ast::Expr]) -> Option<&'static Procedure> {
    let is_integer =
        |actual: &ast::Expr| matches!(actual, ast::Expr::Literal(it) if it.label_key().is_some());
    let has_layout =
        matches!(actuals, [first, rest @ ..] if !is_integer(first) && rest.iter().all(is_integer));
    let candidates = same_name(key).iter().filter(|it| it.takes(actuals.len()));
    candidates.min_by_key(|it| (it.row.builtin.name != key, it.is_variadic == has_layout))
}

impl Procedure {
    fn read(row: &'static Row) -> Procedure {
        let type_of = |text: &str| match text.split(' ').next() {
            Some("integer") => Type::Integer,
            Some("real") => Type::Real,
            Some("Boolean") => Type::Boolean,
            Some("string") => Type::STRING,
            Some("procedure") => Type::Void,
            _ => Type::Any,
        };
        let count = row.builtin.parameters().count();
        let formals = row.builtin.parameters().enumerate().map(|(at, text)| {
            let by_name = match row.meaning {
                Meaning::Input(_) => at + 1 == count,
                Meaning::Sum => at == 0 || at + 1 == count,
                _ => false,
            };
            let name = text.rsplit(' ').next().unwrap_or(text).into();
            let mode = if by_name { Mode::Name } else { Mode::Value };
            Formal::new(name, mode, type_of(text))
        });
        let signature = row.builtin.signature;
        let is_variadic = signature.contains('…');
        Procedure { row, formals: formals.collect(), is_variadic, result: type_of(signature) }
    }

    fn of(builtin: &'static Builtin) -> &'static Procedure {
        let is_it = |it: &&Procedure| it.row.builtin == *builtin;
        same_name(builtin.name).iter().find(is_it).expect("every standard name is in the table")
    }

    fn takes(&self, count: usize) -> bool {
        self.formals.len() == count || self.is_variadic && count > 0
    }

    /// The position of the formal that is assigned to.
    fn assigns(&self) -> Option<usize> {
        self.formals.iter().position(|formal| formal.mode == Mode::Name)
    }
}

impl Lowering<'_, '_> {
    pub(super) fn builtin_call(
        &mut self,
        name: &Name,
        found: &'static Builtin,
        actuals: Vec<ast::Expr>,
        at: Span,
    ) -> LoweredCall {
        let chosen = choose(&name.key, &actuals);
        let target = Resolution::Builtin(chosen.map_or(found, |it| &it.row.builtin));
        self.builder.note_use(name.span, target, Role::Call);
        let Some(procedure) = chosen else {
            let forms: Vec<_> =
                same_name(&name.key).iter().map(|it| it.row.builtin.signature).collect();
            self.builder
                .wrong_count(name, Procedure::of(found).formals.len(), actuals.len(), at)
                .help(format!("it is `{}`", forms.join("` or `")));
            return self.recover_call(actuals, at);
        };

        let (mut values, mut variable, mut sites) = (Vec::new(), None, Vec::new());
        for (index, actual) in actuals.into_iter().enumerate() {
            let formal = &procedure.formals[index.min(procedure.formals.len() - 1)];
            let named = (!procedure.is_variadic).then(|| (formal.name.clone(), formal.mode));
            sites.push(ArgumentSite { span: span(&actual), formal: named, thunk: None });
            if procedure.assigns() == Some(index) {
                variable = self.place(Some(actual));
                if let Some(mistyped) = variable.take_if(|it| !is_compatible(&it.ty, &formal.ty)) {
                    self.mismatch(&mistyped.load(), &formal.ty);
                }
                continue;
            }
            let value = self.value(Some(actual), at);
            values.push(match (&formal.ty, &value.ty, procedure.row.meaning) {
                (Type::Any, Type::Label, _) => self.mismatch(&value, &Type::Real),
                // `entier` of an integer is that integer. Converting a large one to real would lose
                // digits.
                (Type::Any, ..) | (_, Type::Integer, Meaning::Unary(UnaryOp::Floor)) => value,
                (ty, ..) => self.converted(value, ty),
            });
        }
        if !sites.is_empty() {
            self.builder.calls.push(CallSite { span: at, callee: Some(target), arguments: sites });
        }
        self.apply(procedure, values, variable, at)
    }

    /// A standard procedure that is passed as a parameter, wrapped in a declared one.
    pub(super) fn builtin_as_actual(&mut self, builtin: &'static Builtin, at: Span) -> Expr {
        let procedure = Procedure::of(builtin);
        let signature = Signature {
            formals: Some(procedure.formals.clone()),
            result: procedure.result.clone(),
        };
        let kind = DeclarationKind::Routine(Some(self.builder.next_block()));
        let wrapper = self.builder.internal(kind, Type::Routine(Arc::new(signature)));
        self.builder.open_block(
            BlockKind::Builtin(wrapper.id),
            builtin.name.into(),
            Span::empty(at.start()),
        );
        let (mut values, mut variable) = (Vec::new(), None);
        for (index, formal) in procedure.formals.iter().enumerate() {
            let declaration =
                self.builder.internal(DeclarationKind::Parameter(formal.mode), formal.ty.clone());
            let place = Place::variable(&declaration, at);
            if procedure.assigns() == Some(index) {
                variable = Some(place);
            } else {
                values.push(place.load());
            }
        }
        let body = match self.apply(procedure, values, variable, at) {
            LoweredCall::Action(body) => body,
            LoweredCall::Value(value) => {
                let result = self.builder.internal(DeclarationKind::Result, value.ty.clone());
                self.builder.set_result(result.id);
                vec![Stmt::assign(Place::variable(&result, at), value, at)]
            }
        };
        self.builder.close_block(body);
        Expr::closure(&wrapper, at)
    }

    /// Lowers a standard procedure's operation, given its actuals' values and the place that it
    /// assigns to.
    fn apply(
        &mut self,
        procedure: &Procedure,
        mut values: Vec<Expr>,
        variable: Option<Place>,
        at: Span,
    ) -> LoweredCall {
        let integer = |value| Expr::integer(value, at);
        let action = |kind| LoweredCall::Action(vec![Stmt::new(kind, at)]);
        let native =
            |op, values, ty| Expr::new(ExprKind::Native(Native::Channel(op), values), ty, at);
        let result = procedure.result.clone();
        let value = match (procedure.row.meaning, variable) {
            (Meaning::Unary(UnaryOp::Floor), _) if values[0].ty == Type::Integer => {
                values.remove(0)
            }
            (Meaning::Unary(op), _) => Expr::unary(op, values.remove(0), result, at),
            (Meaning::Native(op), _) => native(op, values, result),
            (Meaning::Padded(op, template), _) => {
                let mut actuals = values.into_iter();
                let filled =
                    template.iter().filter_map(|it| it.map(integer).or_else(|| actuals.next()));
                native(op, filled.collect(), result)
            }
            (Meaning::Integer(value), _) => {
                let effects = values.into_iter().map(|it| Stmt::new(StmtKind::Evaluate(it), at));
                integer(value).after(effects.collect())
            }
            (Meaning::Real(value), _) => Expr::real(value, at),
            (Meaning::Boolean(value), _) => Expr::boolean(value, at),
            (Meaning::Stop, _) => return action(StmtKind::Halt(None)),
            (Meaning::Fault, _) => {
                return action(StmtKind::Fail {
                    kind: None,
                    message: "fault: {} {}".to_owned(),
                    values,
                });
            }
            (Meaning::Even, _) => {
                let parity =
                    Expr::binary(BinaryOp::Modulo, values.remove(0), integer(2), Type::Integer);
                let is_even = Expr::binary(BinaryOp::Equal, parity, integer(0), Type::Boolean);
                Expr::conditional(is_even, integer(1), integer(-1), at)
            }
            (Meaning::Input(op), Some(variable)) => {
                let read =
                    native(op, values, procedure.formals[procedure.formals.len() - 1].ty.clone());
                let value = read.convert(variable.ty.clone());
                return action(StmtKind::Assign { targets: vec![variable], value });
            }
            (Meaning::Sum, Some(variable)) => self.sum(variable, values, at),
            (Meaning::Input(_) | Meaning::Sum, None) => Expr::error(at),
        };
        if value.ty == Type::Void {
            action(StmtKind::Evaluate(value))
        } else {
            LoweredCall::Value(value)
        }
    }

    /// Expands the X1 compiler's `SUM` to an in-line loop.
    fn sum(&mut self, variable: Place, values: Vec<Expr>, at: Span) -> Expr {
        let Ok([first, last, term]) = <[Expr; 3]>::try_from(values) else { return Expr::error(at) };
        let total = self.builder.temporary(Type::Real, at);
        let mut start = vec![Stmt::assign(total.clone(), Expr::real(0.0, at), at)];
        let [first, last] = [first, last].map(|bound| self.builder.save(bound, &mut start));
        let set =
            |value: Expr| Stmt::assign(variable.clone(), value.convert(variable.ty.clone()), at);
        let index = variable.clone().load().convert(Type::Integer);
        start.push(set(first));
        let test = Expr::binary(BinaryOp::LessEqual, index.clone(), last, Type::Boolean);
        let advance =
            vec![set(Expr::binary(BinaryOp::Add, index, Expr::integer(1, at), Type::Integer))];
        let phases = vec![Phase { start, test: Some(test), advance, ..Phase::default() }];
        let larger = Expr::binary(BinaryOp::Add, total.clone().load(), term, Type::Real);
        let body = vec![Stmt::assign(total.clone(), larger, at)];
        let loop_stmt = Loop { control: variable.as_variable(), phases, body };
        total.load().after(vec![Stmt::new(StmtKind::Loop(Box::new(loop_stmt)), at)])
    }
}
