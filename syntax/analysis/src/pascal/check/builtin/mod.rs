//! Uses of the standard names.
//!
//! Most standard routines are checked by their signature in the table. The others have rules of
//! their own in the modules here, each of which gives the typed arguments and the result's type.

mod files;
mod memory;
mod numbers;
mod storage;
mod strings;
mod wide;

use blockscope_ir::native::{Precision, StringOp};
use blockscope_ir::{Formal, Mode, Span, Type, UnaryOp};
use blockscope_tree::pascal::ast;

use super::Checker;
use crate::binder::Name;
use crate::pascal::builtin::meaning::{BuiltinType, JumpKind, Meaning};
use crate::pascal::builtin::{Definition, Parameter, definition, plain_type};
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;
use crate::{Binding, Builtin, BuiltinKind, Resolution, Role, codes};

/// A call of a standard routine that has the right number of actuals.
struct BuiltinCall<'a> {
    name: &'a Name,
    meaning: Meaning,
    actuals: Vec<ast::Expr>,
    at: Span,
}

impl BuiltinCall<'_> {
    fn actual(&self, position: usize) -> Option<ast::Expr> {
        self.actuals.get(position).cloned()
    }

    /// The typed call. An error in an argument makes it an error too, but it keeps its type.
    fn with_result(&self, ty: Type, arguments: Vec<Expr>) -> Expr {
        let kind = match ty.is_error() || arguments.iter().any(Expr::is_error) {
            true => ExprKind::Error,
            false => ExprKind::Builtin(self.meaning, arguments),
        };
        Expr::new(kind, ty, self.at)
    }

    fn procedure(&self, arguments: Vec<Expr>) -> Expr {
        self.with_result(Type::Void, arguments)
    }
}

impl Checker<'_, '_> {
    pub(super) fn builtin_type(&self, name: &str, at: Span) -> Option<Type> {
        let Meaning::Type(ty) = definition(&name.to_ascii_lowercase())?.meaning else {
            return None;
        };
        Some(match ty {
            BuiltinType::Integer => self.integer_type(at),
            BuiltinType::Qword => types::qword(),
            BuiltinType::Sized(low, high) => types::sized(name, low, high),
            BuiltinType::Real => Type::Real,
            BuiltinType::Float(precision) => Type::SizedReal(precision),
            BuiltinType::Boolean => Type::Boolean,
            BuiltinType::Char => Type::Char,
            BuiltinType::String if self.switches_at(at).has_long_strings() => Type::STRING,
            BuiltinType::String | BuiltinType::ShortString => {
                Type::String { capacity: Some(types::SHORT_STRING_CAPACITY) }
            }
            BuiltinType::LongString => Type::STRING,
            BuiltinType::TextFile => types::text_file(),
            BuiltinType::Pointer => types::pointer::any(),
            BuiltinType::PointerTo(name) => types::pointer::to(self.builtin_type(name, at)?),
            BuiltinType::WideString => types::wide::string(),
            BuiltinType::WideChar => types::wide::character(),
            BuiltinType::VarRec => types::pointer::var_rec(),
        })
    }

    fn integer_type(&self, at: Span) -> Type {
        match self.switches_at(at).has_short_integers {
            true => types::sized("integer", i16::MIN.into(), i16::MAX.into()),
            false => types::integer(self.is_iso),
        }
    }

    fn maxint(&self, at: Span) -> Expr {
        Expr::integer(self.integer_type(at).bounds().map_or(types::MAXINT, |it| it.1), at)
    }

    /// The type that an expression names, recorded as a use, if it names one.
    pub(super) fn written_type(&mut self, expr: &ast::Expr) -> Option<Type> {
        if let ast::Expr::Generic(name) = expr
            && self.is_specialized_type(name)
        {
            return Some(self.specialized_name(name).map_or(Type::Error, |it| it.1.ty.clone()));
        }
        let name = self.as_name(expr)?;
        self.as_type(&self.builder.find(&name.key)?, name.span)?;
        Some(self.type_called(&name))
    }

    /// A standard name without arguments, whose use has been recorded.
    pub(super) fn builtin_name(
        &mut self,
        name: &Name,
        builtin: &'static Builtin,
        role: Role,
    ) -> Expr {
        let (binding, at) = (Binding::Builtin(builtin), name.span);
        match definition(&name.key).map(|it| it.meaning) {
            Some(Meaning::File(which)) => {
                self.standard_file(which, at).map_or(Expr::error(at), |it| Expr::variable(&it, at))
            }
            Some(Meaning::Result) => {
                self.builder.innermost_result().map(|it| Expr::variable(&it, at)).unwrap_or_else(
                    || {
                        self.builder
                            .error(
                                codes::UNDECLARED_NAME,
                                at,
                                format!("`{}` is not declared", name.text),
                            )
                            .help("only a function has a `Result` of its own");
                        Expr::error(at)
                    },
                )
            }
            _ if role == Role::Write => {
                self.misused(name, &binding, "and no variable of this name is declared")
            }
            Some(Meaning::Integer(value)) => Expr::integer(value, at),
            Some(Meaning::MaxInt) => self.maxint(at),
            Some(Meaning::Real(value)) => self.real_literal(value, at),
            Some(Meaning::Boolean(value)) => Expr::ordinal(value.into(), Type::Boolean, at),
            Some(Meaning::Text(text)) => Expr::string(text.as_bytes(), at),
            Some(Meaning::Variable(get, _)) => {
                Expr::new(ExprKind::Builtin(Meaning::Effect(get), Vec::new()), Type::Integer, at)
            }
            _ if builtin.kind == BuiltinKind::Function => self.builtin_call(name, None, at),
            _ => self.misused(name, &binding, "which has no value"),
        }
    }

    /// An assignment to a variable such as `RandSeed`, which is a call to the runtime.
    pub(super) fn assignment_to_builtin(
        &mut self,
        target: &ast::Expr,
        value: &Option<ast::Expr>,
        at: Span,
    ) -> Option<Expr> {
        let name = self.as_name(target)?;
        let (Meaning::Variable(_, set), Binding::Builtin(_)) =
            (definition(&name.key)?.meaning, self.builder.find(&name.key)?)
        else {
            return None;
        };
        self.resolve(&name, Role::Write);
        let value = self.value_as(value.clone(), &Type::Integer, at);
        Some(Expr::new(ExprKind::Builtin(Meaning::Effect(set), vec![value]), Type::Void, at))
    }

    pub(super) fn builtin_call(
        &mut self,
        name: &Name,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let Some(definition) = definition(&name.key) else { return self.recover_call(list, at) };
        let actuals: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        let formal = |it: &Parameter| {
            Formal::new(
                it.name.into(),
                if it.is_variable { Mode::Reference } else { Mode::Value },
                Type::Error,
            )
        };
        let (least, most) = definition.arity();
        let formals: Vec<_> =
            definition.parameters.iter().filter(|_| most != usize::MAX).map(formal).collect();
        self.note_arguments(at, Some(Resolution::Builtin(&definition.builtin)), &list, &formals);
        if !(least..=most).contains(&actuals.len()) {
            // An unknown unit or ancestor may have its own routine of this name, such as `Close`.
            if !self.builder.knows_all_names() {
                self.builder.is_incomplete = true;
                return self.recover_call(list, at);
            }
            self.builder
                .wrong_count(name, actuals.len().clamp(least, most), actuals.len(), at)
                .help(format!("it is `{}`", definition.builtin.signature));
            return self.recover_call(list, at);
        }

        let call = BuiltinCall { name, meaning: definition.meaning, actuals, at };
        let checked = match definition.meaning {
            Meaning::Wide(op) => self.utf8_conversion(op, &call),
            Meaning::Transfer(op) => call.procedure(self.transfer(op, &call)),
            Meaning::Numeric(op) => self.numeric(op, &call),
            Meaning::Strings(op) => self.string_routine(op, &call),
            Meaning::Storage(op) => self.storage_routine(op, &call),
            Meaning::Memory(op) => self.memory_routine(op, definition, &call),
            Meaning::Jump(kind) => self.jump_call(kind, &call),
            Meaning::Integer(value) => Expr::integer(value, at),
            Meaning::MaxInt => self.maxint(at),
            Meaning::Real(value) => self.real_literal(value, at),
            _ => self.by_signature(definition, &call),
        };
        self.with_wide_arguments(checked)
    }

    /// `break`, `continue` or `exit`. The arguments of `exit(value)` are the result and the value.
    fn jump_call(&mut self, kind: JumpKind, call: &BuiltinCall<'_>) -> Expr {
        let (at, block) = (call.at, self.builder.block());
        let arguments = match (
            call.actual(0),
            self.builder.innermost_result().filter(|it| it.block == block),
        ) {
            (None, _) => Vec::new(),
            (value, Some(result)) => {
                let value = self.value_for(value, &result.ty, at);
                vec![Expr::variable(&result, at), self.expect_assignable(value, &result.ty)]
            }
            (_, None) => {
                self.builder.error(
                    codes::ARGUMENT_COUNT,
                    at,
                    "only in a function does `exit` take a value",
                );
                return call.procedure(vec![Expr::error(at)]);
            }
        };
        let is_allowed = self.expect_jump_target(kind, call.name);
        let jump = call.procedure(if is_allowed { arguments } else { vec![Expr::error(at)] });
        Expr { span: call.name.span, ..jump }
    }

    /// Checks a routine that needs no rules beyond its signature.
    fn by_signature(&mut self, definition: &Definition, call: &BuiltinCall<'_>) -> Expr {
        let (at, mut arguments, mut digits) = (call.at, Vec::new(), None);
        for (position, parameter) in definition.parameters.iter().enumerate() {
            let (actual, ty) = (call.actual(position), plain_type(parameter.ty));
            arguments.push(match (actual, parameter.default) {
                (actual, _) if ty.is_error() => self.file_parameter(actual, parameter, at),
                // An assertion without a message has a default one, so none is passed.
                (None, _) if matches!(definition.meaning, Meaning::Assert) => break,
                (None, _) if digits.is_some() => break,
                (None, default) => Expr::integer(
                    default.and_then(|it| it.parse().ok()).expect("the table's defaults are valid"),
                    at,
                ),
                (actual, _) => {
                    let value = self.value_for(actual, &ty, at);
                    if call.actuals.len() == 1 {
                        digits = self.digits_of_type(definition.meaning, &value);
                    }
                    // The operand of `sqrt` and similar functions keeps its own size of real.
                    match (definition.meaning, definition.result()) {
                        (meaning, Type::Real) if meaning.is_real_operation() => {
                            self.expect_assignable(value, &ty)
                        }
                        (
                            Meaning::Pure(StringOp::Show(_) | StringOp::Hexadecimal)
                            | Meaning::Digits(_),
                            _,
                        ) if position == 0 && ty == Type::Integer && value.ty.is_qword() => value,
                        _ => self.coerce(value, &ty),
                    }
                }
            });
        }
        arguments.extend(digits.map(|count| Expr::integer(count, at)));
        let ty = match (definition.meaning, definition.result(), &arguments[..]) {
            (Meaning::Unary(UnaryOp::Sqrt), _, [operand])
                if *operand.ty.base() == Type::Real
                    && operand.ty != types::CURRENCY
                    && self.evaluate(operand).is_none() =>
            {
                operand.ty.clone()
            }
            (_, Type::Real, _) => self.real_of(types::EXTENDED),
            (_, ty, _) => ty,
        };
        call.with_result(ty, arguments)
    }

    /// The actuals from position `first` on, without conversion.
    fn values_from(&mut self, first: usize, call: &BuiltinCall<'_>) -> Vec<Expr> {
        call.actuals[first..].iter().map(|it| self.value(Some(it.clone()), call.at)).collect()
    }

    fn actual_as(&mut self, position: usize, ty: &Type, call: &BuiltinCall<'_>) -> Expr {
        self.value_as(call.actual(position), ty, call.at)
    }

    /// An integer that the call may leave out.
    fn integer_or(&mut self, position: usize, default: i64, call: &BuiltinCall<'_>) -> Expr {
        match call.actual(position) {
            None => Expr::integer(default, call.at),
            actual => self.value_as(actual, &Type::Integer, call.at),
        }
    }

    /// A variable to which the routine assigns an integer.
    fn integer_output(&mut self, actual: Option<ast::Expr>, at: Span) -> Expr {
        let variable = self.variable(actual, Role::Write, at);
        self.expect_to_hold(variable, Type::Integer, at)
    }

    /// How many digits `IntToHex` and `FloatToStr` write, where the type of the number decides that.
    fn digits_of_type(&self, meaning: Meaning, number: &Expr) -> Option<i64> {
        match meaning {
            Meaning::Pure(StringOp::General) => {
                (types::precision(&number.ty) == Some(Precision::Single)).then_some(10)
            }
            Meaning::Pure(StringOp::Hexadecimal) => {
                // A constant without a type of its own has the smallest one that holds it.
                let constant = (number.ty == Type::Integer).then(|| self.evaluate_ordinal(number));
                let (low, high) = constant.flatten().map(|it| (0, it)).or(number.ty.bounds())?;
                let fits = |bits: &i64| high.abs_diff(low) >> bits == 0;
                Some([8, 16, 32].into_iter().find(fits).unwrap_or(64) / 4)
            }
            _ => None,
        }
    }
}
