//! A plain evaluator with explicit environments, written from the Report and sharing nothing with
//! the compiler.
//!
//! A name parameter is its actual's tree with the caller's environment. Every number is a double:
//! integers stay exact, because a run that makes a large number is given up.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use crate::program::{
    Block, Declaration, Expression, FUEL, ForElement, FormalKind, Procedure, Statement, Type,
};

/// What a run prints, and whether it ends in a run-time error. `None` if it was given up.
pub(crate) fn run(program: &Block) -> Option<(String, bool)> {
    let mut machine =
        Machine { fuel: FUEL.into(), steps: 0, output: String::new(), owns: HashMap::new() };
    let outermost = Environment::inside(None);
    outermost.bind("done", Meaning::Label);
    match machine.block(program, &outermost) {
        Ok(()) | Err(Escape::Jump(..) | Escape::OutOfFuel) => Some((machine.output, false)),
        Err(Escape::Fault) => Some((machine.output, true)),
        Err(Escape::GiveUp) => None,
    }
}

type Variable = (Rc<Cell<f64>>, Type);

#[derive(Clone)]
enum Meaning<'a> {
    Variable(Variable),
    Array(Rc<Vec<Variable>>),
    Label,
    /// A label that was passed by value.
    Target(Rc<Environment<'a>>, &'a str),
    Switch(&'a [Expression]),
    Procedure(&'a Procedure),
    Actual(&'a Expression, Rc<Environment<'a>>),
}

struct Environment<'a> {
    names: RefCell<HashMap<&'a str, Meaning<'a>>>,
    /// The function that this is an activation of, and its result.
    result: Option<(&'a Procedure, Variable)>,
    outer: Option<Rc<Environment<'a>>>,
}

impl<'a> Environment<'a> {
    fn inside(outer: Option<&Rc<Environment<'a>>>) -> Rc<Environment<'a>> {
        Rc::new(Environment { names: RefCell::default(), result: None, outer: outer.cloned() })
    }

    fn bind(&self, name: &'a str, meaning: Meaning<'a>) {
        self.names.borrow_mut().insert(name, meaning);
    }

    fn chain(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Environment<'a>>> {
        std::iter::successors(Some(self), |it| it.outer.as_ref())
    }

    /// The name's last spelling and its meaning, looking through formals whose actuals are names,
    /// with the environment that declares it. A standard name has no meaning.
    fn find(
        self: &Rc<Self>,
        name: &'a str,
    ) -> (&'a str, Option<(Meaning<'a>, Rc<Environment<'a>>)>) {
        match self.chain().find_map(|it| Some((it.names.borrow().get(name)?.clone(), it.clone()))) {
            Some((Meaning::Actual(Expression::Name(actual), caller), _)) => caller.find(actual),
            found => (name, found),
        }
    }
}

enum Escape<'a> {
    Jump(Rc<Environment<'a>>, &'a str),
    OutOfFuel,
    Fault,
    GiveUp,
}

type Outcome<'a, T> = Result<T, Escape<'a>>;
type Scope<'a> = Rc<Environment<'a>>;

struct Machine {
    fuel: i64,
    steps: u32,
    output: String,
    owns: HashMap<*const Declaration, Variable>,
}

fn variable(ty: Type, value: f64) -> Variable {
    let variable = (Rc::default(), ty);
    store(&variable, value);
    variable
}

fn store((cell, ty): &Variable, value: f64) {
    cell.set(if *ty == Type::Integer { (value + 0.5).floor() } else { value });
}

impl<'a> Machine {
    fn block(&mut self, block: &'a Block, outer: &Scope<'a>) -> Outcome<'a, ()> {
        let scope = Environment::inside(Some(outer));
        for declaration in &block.declarations {
            match declaration {
                Declaration::Variable { name, ty, is_own: true } => {
                    let kept = self.owns.entry(declaration).or_insert_with(|| variable(*ty, 0.0));
                    scope.bind(name, Meaning::Variable(kept.clone()));
                }
                Declaration::Variable { name, ty, .. } => {
                    scope.bind(name, Meaning::Variable(variable(*ty, 0.0)))
                }
                Declaration::Array { name, ty, rank } => {
                    let elements = (0..7usize.pow(*rank as u32)).map(|_| variable(*ty, 0.0));
                    scope.bind(name, Meaning::Array(Rc::new(elements.collect())));
                }
                Declaration::Switch { name, elements } => {
                    scope.bind(name, Meaning::Switch(elements))
                }
                Declaration::Procedure(procedure) => {
                    scope.bind(&procedure.name, Meaning::Procedure(procedure))
                }
            }
        }
        block
            .statements
            .iter()
            .flat_map(|(label, _)| label)
            .for_each(|label| scope.bind(label, Meaning::Label));

        let mut next = 0;
        while let Some((_, statement)) = block.statements.get(next) {
            next = match self.statement(statement, &scope) {
                Err(Escape::Jump(target, label)) if Rc::ptr_eq(&target, &scope) => block
                    .statements
                    .iter()
                    .position(|(it, _)| it.as_deref() == Some(label))
                    .unwrap(),
                other => other.map(|()| next + 1)?,
            };
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement, scope: &Scope<'a>) -> Outcome<'a, ()> {
        match statement {
            Statement::Assign(targets, value) => {
                let places: Vec<_> =
                    targets.iter().map(|it| self.place(it, scope)).collect::<Result<_, _>>()?;
                let value = self.value(value, scope)?;
                places.iter().for_each(|place| store(place, value));
            }
            Statement::Print(value) => {
                let value = (self.value(value, scope)? + 0.5).floor() as i64;
                self.output += &format!("{value} ");
            }
            Statement::Call(call) => _ = self.value(call, scope)?,
            Statement::Goto(label) => {
                let (target, label) = self.label(label, scope)?;
                return Err(Escape::Jump(target, label));
            }
            Statement::If(condition, then, otherwise) => {
                let holds = self.value(condition, scope)? != 0.0;
                self.statement(if holds { then } else { otherwise }, scope)?;
            }
            Statement::For(variable, elements, body) => {
                elements
                    .iter()
                    .try_for_each(|element| self.for_element(variable, element, body, scope))?;
            }
            Statement::Block(block) => self.block(block, scope)?,
            Statement::Tick if self.fuel == 0 => return Err(Escape::OutOfFuel),
            Statement::Tick => self.fuel -= 1,
        }
        Ok(())
    }

    fn assign(
        &mut self,
        target: &'a Expression,
        value: &'a Expression,
        scope: &Scope<'a>,
    ) -> Outcome<'a, ()> {
        let place = self.place(target, scope)?;
        store(&place, self.value(value, scope)?);
        Ok(())
    }

    fn for_element(
        &mut self,
        variable: &'a Expression,
        element: &'a ForElement,
        body: &'a Statement,
        scope: &Scope<'a>,
    ) -> Outcome<'a, ()> {
        match element {
            ForElement::Single(value) => {
                self.assign(variable, value, scope)?;
                self.statement(body, scope)
            }
            ForElement::While(value, condition) => loop {
                self.assign(variable, value, scope)?;
                if self.value(condition, scope)? == 0.0 {
                    return Ok(());
                }
                self.statement(body, scope)?;
            },
            ForElement::Step(first, step, limit) => {
                self.assign(variable, first, scope)?;
                let mut increment = self.value(step, scope)?;
                while (self.value(variable, scope)? - self.value(limit, scope)?) * increment <= 0.0
                {
                    self.statement(body, scope)?;
                    increment = self.value(step, scope)?;
                    let place = self.place(variable, scope)?;
                    store(&place, self.value(variable, scope)? + increment);
                }
                Ok(())
            }
        }
    }

    fn place(&mut self, target: &'a Expression, scope: &Scope<'a>) -> Outcome<'a, Variable> {
        let (Expression::Name(name) | Expression::Subscripted(name, _)) = target else {
            unreachable!()
        };
        match (scope.find(name).1.unwrap().0, target) {
            (Meaning::Variable(variable), _) => Ok(variable),
            (Meaning::Actual(actual, caller), _) => self.place(actual, &caller),
            (Meaning::Procedure(function), _) => {
                let mut results = scope.chain().filter_map(|it| it.result.as_ref());
                Ok(results.find(|(it, _)| std::ptr::eq(*it, function)).unwrap().1.clone())
            }
            (Meaning::Array(elements), Expression::Subscripted(_, indices)) => {
                let indices: Vec<_> =
                    indices.iter().map(|it| self.value(it, scope)).collect::<Result<_, _>>()?;
                if indices.iter().any(|index| index.abs() > 3.0) {
                    return Err(Escape::Fault);
                }
                Ok(elements[indices.iter().fold(0, |at, index| at * 7 + (index + 3.0) as usize)]
                    .clone())
            }
            _ => unreachable!(),
        }
    }

    fn label(
        &mut self,
        label: &'a Expression,
        scope: &Scope<'a>,
    ) -> Outcome<'a, (Scope<'a>, &'a str)> {
        let name = match label {
            Expression::Name(name) | Expression::Subscripted(name, _) => name,
            Expression::If(condition, then, otherwise) => {
                let holds = self.value(condition, scope)? != 0.0;
                return self.label(if holds { then } else { otherwise }, scope);
            }
            _ => unreachable!(),
        };
        let (name, found) = scope.find(name);
        match (found.unwrap(), label) {
            ((Meaning::Label, owner), _) => Ok((owner, name)),
            ((Meaning::Target(owner, name), _), _) => Ok((owner, name)),
            ((Meaning::Actual(actual, caller), _), _) => self.label(actual, &caller),
            ((Meaning::Switch(elements), owner), Expression::Subscripted(_, indices)) => {
                let index = self.value(&indices[0], scope)? as usize;
                self.label(&elements[index - 1], &owner)
            }
            _ => unreachable!(),
        }
    }

    fn value(&mut self, expression: &'a Expression, scope: &Scope<'a>) -> Outcome<'a, f64> {
        let value = match expression {
            Expression::Number(value) => *value,
            Expression::Name(name) => self.call(name, &[], scope)?,
            Expression::Call(name, actuals) => self.call(name, actuals, scope)?,
            Expression::Subscripted(..) => self.place(expression, scope)?.0.get(),
            Expression::Binary(left, operator, right) => {
                operate(self.value(left, scope)?, operator, self.value(right, scope)?)
            }
            Expression::If(condition, then, otherwise) => {
                let holds = self.value(condition, scope)? != 0.0;
                self.value(if holds { then } else { otherwise }, scope)?
            }
        };
        self.steps += 1;
        if value.abs() > 1e9 || self.steps > 100_000 { Err(Escape::GiveUp) } else { Ok(value) }
    }

    /// The value of a name, which may be a procedure's.
    fn call(
        &mut self,
        name: &'a str,
        actuals: &'a [Expression],
        scope: &Scope<'a>,
    ) -> Outcome<'a, f64> {
        let (procedure, owner) = match scope.find(name) {
            ("three", None) => return Ok(3.0),
            ("iabs", None) => return Ok(self.value(&actuals[0], scope)?.abs()),
            (_, Some((Meaning::Variable(variable), _))) => return Ok(variable.0.get()),
            (_, Some((Meaning::Actual(actual, caller), _))) => return self.value(actual, &caller),
            (_, Some((Meaning::Procedure(procedure), owner))) => (procedure, owner),
            _ => unreachable!(),
        };
        let result = variable(procedure.result.unwrap_or(Type::Integer), 0.0);
        let activation = Rc::new(Environment {
            names: RefCell::default(),
            result: Some((procedure, result.clone())),
            outer: Some(owner),
        });
        for (formal, actual) in procedure.formals.iter().zip(actuals) {
            let meaning = match (formal.by_value, formal.kind, actual) {
                (false, ..) => Meaning::Actual(actual, scope.clone()),
                (true, FormalKind::Number(ty), _) => {
                    Meaning::Variable(variable(ty, self.value(actual, scope)?))
                }
                (true, FormalKind::Array(ty, _), Expression::Name(array)) => {
                    let Some((Meaning::Array(elements), _)) = scope.find(array).1 else {
                        unreachable!()
                    };
                    Meaning::Array(Rc::new(
                        elements.iter().map(|it| variable(ty, it.0.get())).collect(),
                    ))
                }
                _ => {
                    self.label(actual, scope).map(|(owner, label)| Meaning::Target(owner, label))?
                }
            };
            activation.bind(&formal.name, meaning);
        }
        self.block(&procedure.body, &activation)?;
        Ok(result.0.get())
    }
}

fn operate(left: f64, operator: &str, right: f64) -> f64 {
    let truth = match operator {
        "+" => return left + right,
        "-" => return left - right,
        "*" => return left * right,
        "/" => return left / right,
        "%" => return (left / right).trunc(),
        "&" => left != 0.0 && right != 0.0,
        "|" => left != 0.0 || right != 0.0,
        "<" => left < right,
        "<=" | "->" => left <= right,
        "=" | "==" => left == right,
        "!=" => left != right,
        ">" => left > right,
        ">=" => left >= right,
        _ => unreachable!(),
    };
    f64::from(u8::from(truth))
}
