//! Evaluates the condition of an `{$if}`, and the constants that one may name.

use std::cmp::Ordering;

use rowan::TextRange;
use smol_str::SmolStr;

use super::Token;
use super::declarations::{Declarations, Meaning};
use super::shape::Shape;
use super::symbols::{Symbol, Symbols};
use crate::SyntaxKind::{self, *};
use crate::error::quoted;
use crate::pascal::ast::{StringPart, split_radix, string_parts};
use crate::pascal::lexer;
use crate::{ErrorKind, SyntaxError};

/// How deep brackets and macros may be nested.
const MAX_NESTING: usize = 100;
/// How many macros one condition may use. Macros of macros can double that at each level.
const MAX_MACROS: usize = 1000;
/// The longest string that `+` makes. Constants can double one at each declaration.
const MAX_STRING: usize = 1 << 12;

/// The operators, from those that bind least.
const LEVELS: [&[SyntaxKind]; 3] = [
    &[EQUAL, NOT_EQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL, IN_KW],
    &[PLUS, MINUS, OR, XOR],
    &[TIMES, SLASH, DIV, MOD, AND, SHIFT_LEFT, SHIFT_RIGHT],
];

#[derive(Clone)]
pub(super) enum Value {
    /// Also a value of an enumeration.
    Integer(i128),
    Real(f64),
    Boolean(bool),
    String(String),
    /// A name without a value. Free Pascal compares it as a string in upper case.
    Name(SmolStr),
    Set(Vec<Value>),
}

/// Why an expression has no value.
#[derive(Clone)]
pub(super) struct Failure {
    kind: ErrorKind,
    reason: String,
    /// The name, if the expression is one that a unit may declare.
    foreign_name: Option<SmolStr>,
}

pub(super) type Outcome = Result<Value, Failure>;

impl Failure {
    /// A mistake, which Free Pascal rejects too.
    pub(super) fn invalid(reason: impl Into<String>) -> Failure {
        Failure { kind: ErrorKind::InvalidCondition, reason: reason.into(), foreign_name: None }
    }

    /// Something that Free Pascal may know at this point, but that we do not.
    pub(super) fn undecided(reason: String) -> Failure {
        Failure { kind: ErrorKind::UndecidedCondition, reason, foreign_name: None }
    }

    pub(super) fn at(self, directive: TextRange) -> SyntaxError {
        let message = format!("this condition cannot be decided: {}", self.reason);
        SyntaxError::new(directive, message).with_kind(self.kind)
    }
}

/// Whether a condition has any name besides the symbols that it tests with `defined`.
pub(super) fn may_name_declarations(tokens: &[Token]) -> bool {
    let is_test = |at: usize| tokens[at].is("defined") || tokens[at].is("undefined");
    (0..tokens.len())
        .any(|at| tokens[at].kind == IDENT && !is_test(at) && !(at >= 2 && is_test(at - 2)))
}

pub(super) struct Evaluator<'a> {
    tokens: &'a [Token],
    /// Only a condition sees the symbols.
    symbols: Option<&'a Symbols>,
    declarations: &'a Declarations,
    depth: usize,
    macros_used: usize,
    /// A mistake in the form. Unlike other failures, it counts even where `and` or `or` needs no
    /// value.
    malformed: Option<Failure>,
}

impl<'a> Evaluator<'a> {
    fn new(
        tokens: &'a [Token],
        symbols: Option<&'a Symbols>,
        declarations: &'a Declarations,
    ) -> Evaluator<'a> {
        Evaluator { tokens, symbols, declarations, depth: 0, macros_used: 0, malformed: None }
    }

    /// Text after the expression is ignored, as in Free Pascal.
    pub(super) fn condition(
        tokens: &[Token],
        symbols: &Symbols,
        declarations: &Declarations,
    ) -> Result<bool, Failure> {
        let mut evaluator = Evaluator::new(tokens, Some(symbols), declarations);
        let value = evaluator.expression(0);
        evaluator.malformed.map_or(value, Err)?.truth()
    }

    pub(super) fn constant(tokens: &[Token], declarations: &Declarations) -> Option<Value> {
        let value = Evaluator::new(tokens, None, declarations).whole()?;
        value.ok().filter(|it| !matches!(it, Value::Name(_) | Value::Set(_)))
    }

    /// `None` unless the tokens are one expression.
    fn whole(&mut self) -> Option<Outcome> {
        let value = self.expression(0);
        (self.tokens.is_empty() && self.malformed.is_none()).then_some(value)
    }

    fn next(&mut self) -> Option<&'a Token> {
        self.tokens.split_off_first()
    }

    fn eat(&mut self, kinds: &[SyntaxKind]) -> Option<&'a Token> {
        self.tokens.first().filter(|it| kinds.contains(&it.kind)).and_then(|_| self.next())
    }

    fn reject(&mut self, reason: String) -> Failure {
        self.tokens = &[];
        self.malformed.get_or_insert(Failure::invalid(reason)).clone()
    }

    fn expect(&mut self, kind: SyntaxKind, text: &str) {
        if self.eat(&[kind]).is_none() {
            self.reject(format!("`{text}` is missing"));
        }
    }

    fn expression(&mut self, level: usize) -> Outcome {
        let Some(operators) = LEVELS.get(level) else { return self.nested(Self::operand) };
        let mut left = self.expression(level + 1);
        while let Some(operator) = self.eat(operators) {
            let right = self.expression(level + 1);
            // So `defined(X) and (X > 1)` is no error where `X` has no value.
            let decisive = [(AND, false), (OR, true)].into_iter().find(|it| it.0 == operator.kind);
            left = match (decisive, left, right) {
                (Some((_, result)), Ok(Value::Boolean(it)), _) if it == result => {
                    Ok(Value::Boolean(result))
                }
                (_, Ok(left), Ok(right)) => operate(operator, left, right),
                // A macro that stands for the name of a type is compared with another such name.
                (_, Ok(left @ Value::Name(_)), Err(Failure { foreign_name: Some(name), .. }))
                    if matches!(operator.kind, EQUAL | NOT_EQUAL) =>
                {
                    operate(operator, left, Value::Name(name))
                }
                (_, Err(failure), _) | (_, _, Err(failure)) => {
                    Err(Failure { foreign_name: None, ..failure })
                }
            };
        }
        left
    }

    fn nested(&mut self, read: fn(&mut Self) -> Outcome) -> Outcome {
        if self.depth >= MAX_NESTING {
            return Err(self.reject(format!("it is nested more than {MAX_NESTING} deep")));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn operand(&mut self) -> Outcome {
        let Some(token) = self.next() else { return Err(self.reject("a value is missing".into())) };
        let bad_number = || Failure::invalid(format!("{} is not a number", quoted(&token.text)));
        match token.kind {
            NOT => match self.nested(Self::operand)? {
                Value::Integer(it) if self.symbols.is_none() => Ok(Value::Integer(!it)),
                value => Ok(Value::Boolean(!value.truth()?)),
            },
            PLUS | MINUS => operate(token, Value::Integer(0), self.nested(Self::operand)?),
            L_PAREN => {
                let value = self.expression(0);
                self.expect(R_PAREN, ")");
                value
            }
            L_BRACKET => {
                let mut members = vec![self.expression(0)];
                while self.eat(&[COMMA]).is_some() {
                    members.push(self.expression(0));
                }
                self.expect(R_BRACKET, "]");
                members.into_iter().collect::<Result<_, _>>().map(Value::Set)
            }
            INT_NUMBER => {
                let (radix, digits) = split_radix(&token.text);
                let bits = u64::from_str_radix(digits, radix).map_err(|_| bad_number())?;
                Ok(Value::Integer(if radix == 10 {
                    bits.into()
                } else {
                    bits.cast_signed().into()
                }))
            }
            REAL_NUMBER => token.text.parse().map(Value::Real).map_err(|_| bad_number()),
            STRING => {
                let part = |part| match part {
                    StringPart::Text(text) => text,
                    StringPart::Code(code) => char::from_u32(code).into_iter().collect(),
                };
                let text: String = string_parts(&token.text).into_iter().map(part).collect();
                // Free Pascal reads a whole directive in upper case.
                let is_in_directive = self.symbols.is_some();
                Ok(Value::String(if is_in_directive { text.to_ascii_uppercase() } else { text }))
            }
            IDENT if self.eat(&[L_PAREN]).is_some() => self.call(token),
            IDENT if self.eat(&[DOT]).is_some() => {
                while self.eat(&[IDENT, DOT]).is_some() {}
                Err(Failure::undecided("qualified names are not supported in it".into()))
            }
            IDENT => self.name(token),
            _ => Err(self.reject(format!("{} is not a value", quoted(&token.text)))),
        }
    }

    fn name(&mut self, name: &Token) -> Outcome {
        let (key, shown) = (name.key(), quoted(&name.text));
        match self.symbols.map(|it| it.get(&key)) {
            Some(Symbol::Macro(text)) => return self.macro_value(&text),
            Some(Symbol::Defined) => {
                let help = format!("to test the symbol, write `defined({})`", name.text);
                return Err(Failure::invalid(format!("{shown} has no value; {help}")));
            }
            Some(Symbol::Undefined) | None => {}
        }
        match self.declarations.meaning(&key) {
            Ok(Some(Meaning::Constant(Some(value)))) => Ok(value),
            Ok(Some(Meaning::Constant(None) | Meaning::Standard)) => {
                Err(Failure::undecided(format!("the value of {shown} is not known here")))
            }
            Ok(_) => Ok(Value::Name(name.text.clone())),
            Err(unit) => {
                Err(Failure { foreign_name: Some(name.text.clone()), ..in_unit(name, unit) })
            }
        }
    }

    fn macro_value(&mut self, text: &SmolStr) -> Outcome {
        self.macros_used += 1;
        if self.macros_used > MAX_MACROS {
            return Err(self.reject(format!("it uses more than {MAX_MACROS} macros")));
        }
        let tokens = lexer::tokens(text);
        let mut inner = Evaluator { tokens: &tokens, malformed: None, ..*self };
        let value = inner.whole();
        self.macros_used = inner.macros_used;
        value.unwrap_or_else(|| Ok(Value::Name(text.clone())))
    }

    /// The result of a standard function, or of a cast that keeps an integer as it is.
    fn apply(&self, function: &str, argument: &Value) -> Option<Value> {
        Some(match (function, argument) {
            ("ord", _) => Value::Integer(argument.ordinal()?),
            ("length", Value::String(it)) if it.is_ascii() => Value::Integer(it.len() as i128),
            ("abs", Value::Integer(it)) => Value::Integer(it.abs()),
            ("succ", Value::Integer(it)) => Value::Integer(it + 1),
            ("pred", Value::Integer(it)) => Value::Integer(it - 1),
            ("odd", Value::Integer(it)) => Value::Boolean(it % 2 != 0),
            ("chr" | "char", &Value::Integer(it @ 0..128)) => {
                Value::String(char::from(it as u8).into())
            }
            (_, &Value::Integer(it)) => match self.declarations.meaning(function) {
                Ok(Some(Meaning::Type(Shape { bounds: Some((low, high)), .. })))
                    if (low..=high).contains(&it) =>
                {
                    Value::Integer(it)
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Reads on from the `(` after a function's name.
    fn call(&mut self, function: &Token) -> Outcome {
        let key = function.key();
        if !matches!(&*key, "defined" | "undefined" | "declared" | "sizeof" | "high" | "low") {
            let argument = self.expression(0);
            self.expect(R_PAREN, ")");
            let reason = || format!("the result of {} is not known here", quoted(&function.text));
            return self.apply(&key, &argument?).ok_or_else(|| Failure::undecided(reason()));
        }
        let length = self.tokens.iter().take_while(|it| it.kind != R_PAREN).count();
        let argument = self.tokens.split_off(..length).unwrap_or_default();
        self.expect(R_PAREN, ")");
        let name = match argument {
            [name] => name,
            [] => return Err(self.reject(format!("`{key}` needs a name"))),
            _ => return Err(Failure::undecided(format!("`{key}` takes only a plain name here"))),
        };
        if let (Some(symbols), "defined" | "undefined") = (self.symbols, &*key) {
            return Ok(Value::Boolean(symbols.is_defined(&name.key()) == (key == "defined")));
        }
        let meaning = self.declarations.meaning(&name.key()).map_err(|unit| in_unit(name, unit))?;
        let shape = match meaning {
            _ if key == "declared" => return Ok(Value::Boolean(meaning.is_some())),
            None => {
                return Err(Failure::invalid(format!("{} is not declared", quoted(&name.text))));
            }
            Some(Meaning::Type(shape) | Meaning::Variable(shape)) => shape,
            Some(_) => Default::default(),
        };
        let value = match &*key {
            "sizeof" => shape.layout.map(|it| it.size.into()),
            "high" => shape.bounds.map(|it| it.1),
            _ => shape.bounds.map(|it| it.0),
        };
        let reason = || format!("`{key}({})` is not known here", name.text);
        value.map(Value::Integer).ok_or_else(|| Failure::undecided(reason()))
    }
}

fn in_unit(name: &Token, unit: &str) -> Failure {
    let name = quoted(&name.text);
    Failure::undecided(format!(
        "{name} may come from the unit `{unit}`, and a condition sees only the names of its own file"
    ))
}

impl Value {
    pub(super) fn ordinal(&self) -> Option<i128> {
        match self {
            Value::Integer(it) => Some(*it),
            Value::Boolean(it) => Some((*it).into()),
            Value::String(it) if it.len() == 1 => Some(it.as_bytes()[0].into()),
            _ => None,
        }
    }

    fn real(&self) -> Option<f64> {
        match *self {
            Value::Integer(it) => Some(it as f64),
            Value::Real(it) => Some(it),
            _ => None,
        }
    }

    fn string(&self) -> Option<String> {
        match self {
            Value::String(it) => Some(it.clone()),
            Value::Name(it) => Some(it.to_ascii_uppercase()),
            _ => None,
        }
    }

    /// 0 and 1 count as Booleans.
    fn truth(&self) -> Result<bool, Failure> {
        match *self {
            Value::Boolean(it) => Ok(it),
            Value::Integer(it @ (0 | 1)) => Ok(it == 1),
            _ => Err(self.or_missing("a value that should be true or false is neither")),
        }
    }

    /// The failure for a value of the wrong type. A name without a value is the likelier cause.
    fn or_missing(&self, reason: &str) -> Failure {
        match self {
            Value::Name(name) => Failure::invalid(format!(
                "{} is neither a constant nor a symbol with a value",
                quoted(name)
            )),
            _ => Failure::invalid(reason),
        }
    }

    fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(right)),
            (Value::Boolean(_), _) | (_, Value::Boolean(_)) => {
                Some(self.truth().ok()?.cmp(&other.truth().ok()?))
            }
            (Value::String(_) | Value::Name(_), _) => Some(self.string()?.cmp(&other.string()?)),
            _ => self.real()?.partial_cmp(&other.real()?),
        }
    }
}

fn operate(operator: &Token, left: Value, right: Value) -> Outcome {
    result_of(operator.kind, &left, &right).ok_or_else(|| {
        let culprit = if matches!(left, Value::Name(_)) { &left } else { &right };
        culprit.or_missing(&format!("`{}` has no result for these values", operator.text))
    })
}

fn result_of(operator: SyntaxKind, left: &Value, right: &Value) -> Option<Value> {
    let order = |holds: fn(Ordering) -> bool| Some(Value::Boolean(holds(left.compare(right)?)));
    let truths = || left.truth().ok().zip(right.truth().ok());
    match (operator, left, right) {
        (EQUAL, ..) => order(Ordering::is_eq),
        (NOT_EQUAL, ..) => order(Ordering::is_ne),
        (LESS, ..) => order(Ordering::is_lt),
        (LESS_EQUAL, ..) => order(Ordering::is_le),
        (GREATER, ..) => order(Ordering::is_gt),
        (GREATER_EQUAL, ..) => order(Ordering::is_ge),
        (IN_KW, _, Value::Set(members)) => {
            let orders: Option<Vec<_>> = members.iter().map(|it| left.compare(it)).collect();
            Some(Value::Boolean(orders?.contains(&Ordering::Equal)))
        }
        (_, &Value::Integer(left), &Value::Integer(right)) if operator != SLASH => {
            let shift = u32::try_from(right).ok().filter(|&it| it < 64);
            let result = match operator {
                PLUS => left.checked_add(right),
                MINUS => left.checked_sub(right),
                TIMES => left.checked_mul(right),
                DIV => left.checked_div(right),
                MOD => left.checked_rem(right),
                AND => Some(left & right),
                OR => Some(left | right),
                XOR => Some(left ^ right),
                SHIFT_LEFT => Some(((left as i64) << shift?).into()),
                SHIFT_RIGHT => Some(((left as u64) >> shift?).into()),
                _ => None,
            };
            let range = i128::from(i64::MIN)..=u64::MAX.into();
            result.filter(|it| range.contains(it)).map(Value::Integer)
        }
        (AND, ..) => truths().map(|(left, right)| Value::Boolean(left && right)),
        (OR, ..) => truths().map(|(left, right)| Value::Boolean(left || right)),
        (XOR, ..) => truths().map(|(left, right)| Value::Boolean(left != right)),
        (PLUS, Value::String(left), Value::String(right)) => {
            (left.len() + right.len() <= MAX_STRING).then(|| Value::String(left.clone() + right))
        }
        _ => {
            let (left, right) = (left.real()?, right.real()?);
            let result = match operator {
                PLUS => left + right,
                MINUS => left - right,
                TIMES => left * right,
                SLASH => left / right,
                _ => return None,
            };
            result.is_finite().then_some(Value::Real(result))
        }
    }
}
