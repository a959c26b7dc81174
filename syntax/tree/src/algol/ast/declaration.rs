//! Files and declarations.

use smol_str::SmolStr;

use super::{Expr, NameRef, Stmt};
use crate::SyntaxKind::*;
use crate::algol::name_key;
use crate::ast::{
    alternatives, child, child_after, child_before, children, has_token, nodes, token_text,
};
use crate::{SyntaxKind, SyntaxNode};

nodes! {
    /// Procedure declarations, around at most one program.
    SourceFile = SOURCE_FILE;
    Program = PROGRAM;
    Body = BODY;
    /// An identifier, or an integer label, where it is declared.
    Name = NAME;
    /// `own integer i, j`
    VarDecl = VAR_DECL;
    /// `own real array a, b[1:n], c[0:1]`
    ArrayDecl = ARRAY_DECL;
    /// `a, b[1:n]`
    ArraySegment = ARRAY_SEGMENT;
    /// `1:n`
    BoundPair = BOUND_PAIR;
    /// `switch s := a, b`
    SwitchDecl = SWITCH_DECL;
    /// `real procedure f(x); value x; real x; body`
    ProcDecl = PROC_DECL;
    ParamList = PARAM_LIST;
    /// `value x, y`
    ValuePart = VALUE_PART;
    /// `real array x, y`
    Specification = SPECIFICATION;
}

alternatives! {
    Decl {
        Var(VarDecl),
        Array(ArrayDecl),
        Switch(SwitchDecl),
        Proc(ProcDecl),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Real,
    Boolean,
}

/// What a specification says that its formals are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Specifier {
    Simple(Type),
    Array(Option<Type>),
    Procedure(Option<Type>),
    Label,
    Switch,
    String,
}

fn declared_type(node: &SyntaxNode) -> Option<Type> {
    node.green().children().find_map(|child| match SyntaxKind::from(child.kind()) {
        INTEGER_KW => Some(Type::Integer),
        REAL_KW => Some(Type::Real),
        BOOLEAN_KW => Some(Type::Boolean),
        _ => None,
    })
}

impl SourceFile {
    pub fn program(&self) -> Option<Program> {
        child(&self.0)
    }

    /// The procedures that are declared outside the program.
    pub fn procedures(&self) -> impl Iterator<Item = ProcDecl> + use<> {
        children(&self.0)
    }
}

impl Program {
    pub fn body(&self) -> Option<Body> {
        child(&self.0)
    }
}

impl Body {
    /// `None` for a dummy statement, and for a body that analysis has elided.
    pub fn statement(&self) -> Option<Stmt> {
        child(&self.0)
    }
}

impl Name {
    /// See [`name_key`].
    pub fn key(&self) -> SmolStr {
        name_key(token_text(&self.0))
    }
}

impl VarDecl {
    pub fn is_own(&self) -> bool {
        has_token(&self.0, OWN_KW)
    }

    pub fn ty(&self) -> Option<Type> {
        declared_type(&self.0)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        children(&self.0)
    }
}

impl ArrayDecl {
    pub fn is_own(&self) -> bool {
        has_token(&self.0, OWN_KW)
    }

    /// The type of the elements as written. `None` means real.
    pub fn ty(&self) -> Option<Type> {
        declared_type(&self.0)
    }

    pub fn segments(&self) -> impl Iterator<Item = ArraySegment> + use<> {
        children(&self.0)
    }
}

impl ArraySegment {
    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        children(&self.0)
    }

    pub fn bounds(&self) -> impl Iterator<Item = BoundPair> + use<> {
        children(&self.0)
    }
}

impl BoundPair {
    pub fn lower(&self) -> Option<Expr> {
        child_before(&self.0, &[COLON])
    }

    pub fn upper(&self) -> Option<Expr> {
        child_after(&self.0, COLON)
    }
}

impl SwitchDecl {
    pub fn name(&self) -> Option<Name> {
        child(&self.0)
    }

    pub fn elements(&self) -> impl Iterator<Item = Expr> + use<> {
        children(&self.0)
    }
}

impl ProcDecl {
    /// The type of the result.
    pub fn ty(&self) -> Option<Type> {
        declared_type(&self.0)
    }

    pub fn name(&self) -> Option<Name> {
        child(&self.0)
    }

    pub fn param_list(&self) -> Option<ParamList> {
        child(&self.0)
    }

    pub fn params(&self) -> impl Iterator<Item = Name> + use<> {
        self.param_list().into_iter().flat_map(|list| list.names())
    }

    /// The formals that are called by value.
    pub fn value_names(&self) -> impl Iterator<Item = NameRef> + use<> {
        children::<ValuePart>(&self.0).flat_map(|part| part.names())
    }

    pub fn specifications(&self) -> impl Iterator<Item = Specification> + use<> {
        children(&self.0)
    }

    pub fn body(&self) -> Option<Body> {
        child(&self.0)
    }
}

impl ParamList {
    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        children(&self.0)
    }
}

impl ValuePart {
    pub fn names(&self) -> impl Iterator<Item = NameRef> + use<> {
        children(&self.0)
    }
}

impl Specification {
    pub fn specifier(&self) -> Option<Specifier> {
        let ty = declared_type(&self.0);
        let class = self.0.green().children().find_map(|child| match child.kind().into() {
            ARRAY_KW => Some(Specifier::Array(ty)),
            PROCEDURE_KW => Some(Specifier::Procedure(ty)),
            LABEL_KW => Some(Specifier::Label),
            SWITCH_KW => Some(Specifier::Switch),
            STRING_KW => Some(Specifier::String),
            _ => None,
        });
        class.or(ty.map(Specifier::Simple))
    }

    pub fn names(&self) -> impl Iterator<Item = NameRef> + use<> {
        children(&self.0)
    }
}
