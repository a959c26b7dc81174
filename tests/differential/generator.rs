//! Makes valid programs from a seed.
//!
//! Names come from small pools, so that they often hide one another. Every procedure, label and
//! loop spends fuel, so that every program ends.

use fastrand::Rng;

use crate::program::{
    Block, Declaration, Expression, ForElement, Formal, FormalKind, Procedure, Statement, Type,
};

/// What the generator knows of a name in scope.
#[derive(Clone)]
enum Known {
    Data(FormalKind),
    Procedure { result: Option<Type>, formals: Vec<Formal>, is_open: bool },
}

struct Generator {
    rng: Rng,
    scope: Vec<(String, Known)>,
}

pub(crate) fn generate(seed: u64) -> Block {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
    generator.scope.push(("done".to_owned(), Known::Data(FormalKind::Label)));
    generator.block(4, true, Vec::new())
}

fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(Box::new(left), operator, Box::new(right))
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(0..100) < percent
    }

    fn ty(&mut self) -> Type {
        if self.chance(75) { Type::Integer } else { Type::Real }
    }

    /// A name of a pool that is not among `taken`, to which it is added.
    fn fresh(&mut self, pool: &str, taken: &mut Vec<String>) -> String {
        let start = self.rng.usize(0..4);
        let mut names = (start..).map(|number| format!("{pool}{number}"));
        let name = names.find(|name| !taken.contains(name)).unwrap();
        taken.push(name.clone());
        name
    }

    /// A visible name that `fits`, the nearer ones more often.
    fn pick(&mut self, fits: impl Fn(&Known) -> bool) -> Option<(String, Known)> {
        let is_visible =
            |at: usize| self.scope[at + 1..].iter().all(|(name, _)| *name != self.scope[at].0);
        let candidates: Vec<_> =
            (0..self.scope.len()).filter(|&at| fits(&self.scope[at].1) && is_visible(at)).collect();
        let chosen = self.rng.choice(&candidates).max(self.rng.choice(&candidates))?;
        Some(self.scope[*chosen].clone())
    }

    fn pick_data(&mut self, fits: impl Fn(FormalKind) -> bool) -> Option<String> {
        self.pick(|known| matches!(known, Known::Data(kind) if fits(*kind))).map(|(name, _)| name)
    }

    fn block(&mut self, depth: u32, is_outermost: bool, first: Vec<Statement>) -> Block {
        let (outer, mut taken) = (self.scope.len(), Vec::new());
        let mut declarations = self.data(is_outermost, &mut taken);
        let count = if is_outermost { 6 } else { self.rng.usize(1..5) };
        let labels: Vec<_> =
            (0..count).map(|_| self.chance(15).then(|| self.fresh("l", &mut taken))).collect();
        self.scope.extend(
            labels.iter().flatten().map(|name| (name.clone(), Known::Data(FormalKind::Label))),
        );
        let procedures =
            if depth == 0 { 0 } else { self.rng.usize(0..3) + 2 * usize::from(is_outermost) };
        let headings: Vec<_> = (0..procedures).map(|_| self.heading(&mut taken)).collect();
        if is_outermost || self.chance(15) {
            // Its elements name no switch, so that it cannot go round for ever.
            let name = self.fresh("s", &mut taken);
            let label =
                |_| Expression::Name(self.pick_data(|kind| kind == FormalKind::Label).unwrap());
            declarations.push(Declaration::Switch {
                name: name.clone(),
                elements: (0..2).map(label).collect(),
            });
            self.scope.push((name, Known::Data(FormalKind::Switch)));
        }
        declarations.extend(
            headings.into_iter().map(|at| Declaration::Procedure(self.procedure(at, depth - 1))),
        );

        let mut statements: Vec<_> = first.into_iter().map(|statement| (None, statement)).collect();
        for label in labels {
            statements.extend(label.map(|label| (Some(label), Statement::Tick)));
            statements.push((None, self.statement(depth)));
        }
        statements.extend(self.result_assignment().map(|assignment| (None, assignment)));
        self.scope.truncate(outer);
        Block { declarations, statements }
    }

    /// Variables and arrays. The outermost block has one of each sort, under names that nothing hides.
    fn data(&mut self, is_outermost: bool, taken: &mut Vec<String>) -> Vec<Declaration> {
        let sorts: Vec<_> = if is_outermost {
            [Type::Integer, Type::Real]
                .into_iter()
                .flat_map(|ty| (0..3).map(move |rank| (ty, rank)))
                .collect()
        } else {
            (0..self.rng.usize(1..4))
                .map(|_| (self.ty(), self.rng.usize(0..8).saturating_sub(5)))
                .collect()
        };
        let declare = |(ty, rank)| {
            let name = self.fresh(if is_outermost { "g" } else { "x" }, taken);
            let kind =
                if rank == 0 { FormalKind::Variable(ty) } else { FormalKind::Array(ty, rank) };
            self.scope.push((name.clone(), Known::Data(kind)));
            match rank {
                0 => Declaration::Variable { name, ty, is_own: self.chance(10) },
                _ => Declaration::Array { name, ty, rank },
            }
        };
        sorts.into_iter().map(declare).collect()
    }

    /// Puts a procedure in scope, and gives its position there.
    fn heading(&mut self, taken: &mut Vec<String>) -> usize {
        let is_passable = self.chance(45);
        let result =
            if is_passable { Some(Type::Integer) } else { self.chance(50).then(|| self.ty()) };
        let mut names = Vec::new();
        let count = if is_passable { self.rng.usize(0..2) } else { self.rng.usize(1..5) };
        let formal = |_| {
            let kind = match self.rng.u32(0..if is_passable { 4 } else { 12 }) {
                0..3 => FormalKind::Number(self.ty()),
                3 => FormalKind::Unspecified,
                4 | 5 => FormalKind::Variable(self.ty()),
                6 => FormalKind::Array(self.ty(), self.rng.usize(1..3)),
                7..10 => FormalKind::Function(self.rng.usize(0..2)),
                10 => FormalKind::Label,
                _ => FormalKind::Switch,
            };
            let can_be_value =
                matches!(kind, FormalKind::Number(_) | FormalKind::Array(..) | FormalKind::Label);
            Formal {
                name: self.fresh("x", &mut names),
                kind,
                by_value: can_be_value && self.chance(50),
            }
        };
        let formals = (0..count).map(formal).collect();
        let name = self.fresh("p", taken);
        self.scope.push((name, Known::Procedure { result, formals, is_open: false }));
        self.scope.len() - 1
    }

    fn procedure(&mut self, at: usize, depth: u32) -> Procedure {
        let (name, closed) = self.scope[at].clone();
        let Known::Procedure { result, formals, .. } = closed.clone() else { unreachable!() };
        self.scope[at].1 = Known::Procedure { result, formals: formals.clone(), is_open: true };
        let outer = self.scope.len();
        self.scope.extend(formals.iter().map(|formal| {
            let kind = match formal.kind {
                FormalKind::Number(ty) if formal.by_value => FormalKind::Variable(ty),
                kind => kind,
            };
            (formal.name.clone(), Known::Data(kind))
        }));
        let depth = depth.saturating_sub(self.rng.u32(0..2));
        let body = self.block(depth, false, vec![Statement::Tick]);
        self.scope.truncate(outer);
        self.scope[at].1 = closed;
        Procedure { name, result, formals, body }
    }

    fn result_assignment(&mut self) -> Option<Statement> {
        let (name, _) = self.pick(|known| {
            matches!(known, Known::Procedure { result: Some(_), is_open: true, .. })
        })?;
        Some(Statement::Assign(vec![Expression::Name(name)], self.number(Type::Real, 2)))
    }

    fn statement(&mut self, depth: u32) -> Statement {
        let inner = depth.saturating_sub(1);
        match self.rng.u32(0..if depth == 0 { 70 } else { 100 }) {
            0..22 => {
                let ty = self.ty();
                let targets =
                    (0..1 + self.rng.usize(0..5) / 4).map(|_| self.variable(ty, 2)).collect();
                let value_type = self.ty();
                Statement::Assign(targets, self.number(value_type, 3))
            }
            22..42 => Statement::Print(self.number(Type::Real, 3)),
            42..67 => match self.pick(|known| matches!(known, Known::Procedure { .. })) {
                Some((name, known)) => Statement::Call(self.call(name, &known, 2)),
                None => Statement::Tick,
            },
            67..70 => Statement::If(
                self.condition(1),
                Box::new(Statement::Goto(self.label(1))),
                Box::new(Statement::Print(Expression::Number(7.0))),
            ),
            70..82 => Statement::If(
                self.condition(2),
                Box::new(self.statement(inner)),
                Box::new(self.statement(inner)),
            ),
            82..93 => self.for_statement(inner),
            _ => Statement::Block(self.block(inner, false, Vec::new())),
        }
    }

    fn for_statement(&mut self, depth: u32) -> Statement {
        let ty = self.ty();
        let variable = self.variable(ty, 0);
        let count = 1 + self.rng.usize(0..6).saturating_sub(3);
        let element = |_| match self.rng.u32(0..10) {
            0 | 1 => ForElement::Single(self.number(ty, 1)),
            2 => ForElement::While(
                binary(variable.clone(), "+", Expression::Number(1.0)),
                binary(variable.clone(), "<", self.number(ty, 0)),
            ),
            3 => {
                ForElement::Step(self.number(ty, 1), self.number(ty, 1), self.number(Type::Real, 1))
            }
            4 | 5 => {
                ForElement::Step(self.number(ty, 0), Expression::Number(-2.0), self.number(ty, 1))
            }
            _ => ForElement::Step(self.number(ty, 0), Expression::Number(1.0), self.number(ty, 1)),
        };
        let elements = (0..count).map(element).collect();
        let statements = vec![(None, Statement::Tick), (None, self.statement(depth))];
        Statement::For(
            variable,
            elements,
            Box::new(Statement::Block(Block { declarations: Vec::new(), statements })),
        )
    }

    fn variable(&mut self, ty: Type, depth: u32) -> Expression {
        let rank = self.rng.usize(0..8).saturating_sub(5);
        let wanted = if rank == 0 { FormalKind::Variable(ty) } else { FormalKind::Array(ty, rank) };
        let name = self.pick_data(|kind| kind == wanted).unwrap();
        match rank {
            0 => Expression::Name(name),
            _ => Expression::Subscripted(name, (0..rank).map(|_| self.subscript(depth)).collect()),
        }
    }

    /// Nearly always between -3 and 3.
    fn subscript(&mut self, depth: u32) -> Expression {
        if depth == 0 || self.chance(40) {
            return Expression::Number(self.rng.i32(-3..4).into());
        }
        let value = self.number(Type::Integer, depth - 1);
        let four = Expression::Number(4.0);
        binary(value.clone(), "-", binary(binary(value, "%", four.clone()), "*", four))
    }

    /// An integer, or with `Real` any number.
    fn number(&mut self, ty: Type, depth: u32) -> Expression {
        let sort = if ty == Type::Real { self.ty() } else { ty };
        let inner = depth.saturating_sub(1);
        let choice = match self.rng.u32(0..if depth == 0 { 50 } else { 100 }) {
            0..12 => None,
            12..32 => Some(self.variable(sort, inner)),
            32..50 => self
                .pick_data(|kind| {
                    kind == FormalKind::Number(sort)
                        || ty == Type::Real && kind == FormalKind::Unspecified
                })
                .map(Expression::Name),
            50..72 => {
                let operator = self.rng.choice(["+", "+", "-", "*"]).unwrap();
                Some(binary(self.number(ty, inner), operator, self.number(ty, inner)))
            }
            72..76 if sort == Type::Real => {
                Some(binary(self.number(ty, inner), "/", Expression::Number(2.0)))
            }
            72..76 => Some(binary(self.number(sort, inner), "%", Expression::Number(3.0))),
            76..82 => {
                let parts = [self.condition(inner), self.number(ty, inner), self.number(ty, inner)];
                let [condition, then, otherwise] = parts.map(Box::new);
                Some(Expression::If(condition, then, otherwise))
            }
            _ => {
                let function = self.pick(|known| match known {
                    Known::Procedure { result, .. } => *result == Some(sort),
                    Known::Data(kind) => matches!(kind, FormalKind::Function(_)),
                });
                function.map(|(name, known)| self.call(name, &known, inner))
            }
        };
        let halves = if sort == Type::Real { 0.5 } else { 0.0 };
        choice.unwrap_or_else(|| Expression::Number(f64::from(self.rng.u32(0..6)) + halves))
    }

    fn condition(&mut self, depth: u32) -> Expression {
        if depth > 0 && self.chance(20) {
            let operator = self.rng.choice(["&", "|", "->", "=="]).unwrap();
            return binary(self.condition(depth - 1), operator, self.condition(depth - 1));
        }
        let relation = self.rng.choice(["<", "<=", "=", "!=", ">", ">="]).unwrap();
        binary(self.number(Type::Real, depth), relation, self.number(Type::Real, depth))
    }

    fn label(&mut self, depth: u32) -> Expression {
        match self.rng.u32(0..if depth == 0 { 6 } else { 10 }) {
            0..6 => Expression::Name(self.pick_data(|kind| kind == FormalKind::Label).unwrap()),
            6..9 => {
                let index = self.rng.u32(1..3).into();
                let switch = self.pick_data(|kind| kind == FormalKind::Switch).unwrap();
                Expression::Subscripted(switch, vec![Expression::Number(index)])
            }
            _ => Expression::If(
                Box::new(self.condition(1)),
                Box::new(self.label(0)),
                Box::new(self.label(0)),
            ),
        }
    }

    fn call(&mut self, name: String, known: &Known, depth: u32) -> Expression {
        let kinds = match known {
            Known::Procedure { formals, .. } => formals.iter().map(|formal| formal.kind).collect(),
            Known::Data(FormalKind::Function(count)) => {
                vec![FormalKind::Number(Type::Integer); *count]
            }
            Known::Data(_) => unreachable!(),
        };
        let actuals: Vec<_> = kinds.into_iter().map(|kind| self.actual(kind, depth)).collect();
        if actuals.is_empty() { Expression::Name(name) } else { Expression::Call(name, actuals) }
    }

    fn actual(&mut self, kind: FormalKind, depth: u32) -> Expression {
        match kind {
            FormalKind::Number(ty) => self.number(ty, depth),
            FormalKind::Unspecified => self.number(Type::Real, depth),
            FormalKind::Variable(ty) => self.variable(ty, depth),
            FormalKind::Label => self.label(depth),
            FormalKind::Array(..) | FormalKind::Switch => {
                Expression::Name(self.pick_data(|it| it == kind).unwrap())
            }
            FormalKind::Function(count) => {
                let takes_a_number = |formal: &Formal| {
                    matches!(formal.kind, FormalKind::Number(_) | FormalKind::Unspecified)
                };
                let function = self.pick(|known| match known {
                    Known::Procedure { result, formals, .. } => {
                        *result == Some(Type::Integer)
                            && formals.len() == count
                            && formals.iter().all(takes_a_number)
                    }
                    Known::Data(other) => *other == kind,
                });
                Expression::Name(
                    function.map_or(["three", "iabs"][count].to_owned(), |(name, _)| name),
                )
            }
        }
    }
}
