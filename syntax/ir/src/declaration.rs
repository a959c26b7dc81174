//! Blocks, and the names declared in them.

use std::sync::Arc;

use crate::{BlockId, BodyId, Class, Constant, DeclId, SmolStr, Span, Stmt, Type};

/// A part of the program that gets a new frame each time that it is entered.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub kind: BlockKind,
    /// The name that users see for its frames: `program`, the procedure's name, `block` or the
    /// block's label. Empty for a thunk, which is shown as its source text.
    pub name: SmolStr,
    /// The enclosing block. `None` for the program, a unit, and a procedure outside both.
    pub parent: Option<BlockId>,
    /// Its nesting depth: how many blocks enclose it.
    pub number: u32,
    pub span: Span,
    /// Everything that belongs to it, formal parameters first, in the order of declaration.
    pub declarations: Vec<DeclId>,
    /// The variable that holds a function's result.
    pub result: Option<DeclId>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// The level of a file outside its program, which holds procedures and never has a frame.
    File,
    Program,
    /// A Pascal unit. It has one frame for the whole run, and its code only gives the variables
    /// their initial values.
    Unit,
    /// The body of this procedure, whose type gives the signature.
    Procedure(DeclId),
    /// A block among the statements of another, entered by [`StmtKind::Enter`](crate::StmtKind).
    Inline,
    /// An actual parameter called by name, or a watch. Its body ends in a
    /// [`StmtKind::Yield`](crate::StmtKind).
    Thunk,
    /// Wraps a standard procedure that is passed as a parameter. Users are not shown its frame.
    Builtin(DeclId),
}

/// What a name stands for. It holds no text offsets, so an edit that only moves it does not
/// invalidate the bodies that use it.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub id: DeclId,
    /// As the program spells it. Empty for a temporary that lowering added.
    pub name: SmolStr,
    /// The name normalised for comparison: in Pascal, for example, without regard to case.
    pub key: SmolStr,
    /// Its position among the overloads that share its key in one scope. Otherwise 0.
    pub overload: u32,
    pub kind: DeclarationKind,
    pub ty: Type,
    pub block: BlockId,
    pub block_number: u32,
    /// Whether the program may not assign to it.
    pub read_only: bool,
    /// Whether other files can use it, as they can what a unit's interface declares.
    pub is_exported: bool,
    /// Whether it is declared inside a type.
    pub is_member: bool,
    /// Whether it is marked `overload`, so that it does not hide outer routines of its name.
    pub extends_overloads: bool,
    pub restriction: Option<Restriction>,
    /// How the program's language would declare it, such as `integer m` or `var x: real`.
    pub description: SmolStr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    /// A local variable, which is uninitialised each time that its block is entered.
    Variable,
    /// ALGOL's `own`, like C's `static`: one copy for all activations, which starts at zero.
    Own,
    Parameter(Mode),
    /// The variable that holds a function's result. It has the function's name.
    Result,
    /// A local reference, as for Pascal's `with`. [`StmtKind::Bind`](crate::StmtKind) sets what it
    /// refers to.
    Alias,
    Constant(Constant),
    /// A procedure and the block that is its body, which is missing if no library supplies it.
    Routine(Option<BlockId>),
    /// Defined by a [`StmtKind::Label`](crate::StmtKind) among its block's statements.
    Label,
    /// An ALGOL switch: an indexed list of labels, defined by a
    /// [`StmtKind::Switch`](crate::StmtKind) among its block's statements.
    Switch,
    Type,
    Field,
    /// The name in a unit's heading.
    Unit,
    Property,
    /// The members of a type. This declaration has no name, and is in no scope.
    Class(Arc<Class>),
}

/// A limit on how the procedures nested in a block may use one of its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// The variable controls a `for` loop of its block, so they may not change it.
    ControlsLoop,
    /// The label is inside a statement that a jump may not enter.
    InnerLabel,
    /// The label is declared, but marks no statement.
    UnplacedLabel,
    /// The file is only listed in the program's heading, and has no declaration of its own.
    UndeclaredFile,
}

/// How a parameter is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A copy. A descriptor array's elements are copied too.
    Value,
    /// Call by name: the actual is evaluated again, in the caller's frame, at each use. An array, a
    /// procedure or a switch is not copied or evaluated again; both sides share it.
    Name,
    /// The actual's place is found once, at the call. A descriptor array is shared.
    Reference,
}

/// What a caller knows of a procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// `None` for a formal ALGOL procedure, whose parameters are checked when it is called.
    pub formals: Option<Vec<Formal>>,
    /// `Void` if there is no result. For a formal procedure, the actual's result is converted to
    /// this type, or dropped if this is `Void`.
    pub result: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formal {
    pub name: SmolStr,
    pub mode: Mode,
    pub ty: Type,
    pub qualifier: Option<Qualifier>,
    /// The value that it gets when a call leaves it out.
    pub default: Option<Constant>,
    /// Whether it is written together with the formal before it, as `b` is in `a, b: real`.
    pub shares_section: bool,
}

/// What a heading says about passing a parameter, beyond its [`Mode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier {
    Const,
    Out,
    /// Copied to the actual when the call ends.
    Result,
    /// Copied in at the call, and out when it ends.
    ValueResult,
    /// A procedural parameter that is written as a heading, as in ISO 7185. Unlike a value of a
    /// procedural type, it may be a nested procedure.
    Procedural,
}

impl Qualifier {
    pub fn word(self) -> &'static str {
        match self {
            Qualifier::Const => "const",
            Qualifier::Out => "out",
            Qualifier::Result => "result",
            Qualifier::ValueResult => "value-result",
            Qualifier::Procedural => "procedure",
        }
    }
}

impl Formal {
    pub fn new(name: SmolStr, mode: Mode, ty: Type) -> Formal {
        Formal { name, mode, ty, qualifier: None, default: None, shares_section: false }
    }
}

/// This lets an `Arc` compare by address first. A constant that is NaN only seems to have changed.
impl Eq for Declaration {}

impl Declaration {
    /// Whether it is a temporary that lowering added, which users never see.
    pub fn is_internal(&self) -> bool {
        self.name.is_empty()
    }

    /// Whether it has storage that can be read or assigned.
    pub fn is_variable(&self) -> bool {
        use DeclarationKind::*;
        matches!(self.kind, Variable | Own | Parameter(_) | Result | Alias)
    }

    /// Whether it declares a procedure, as opposed to a variable that holds one.
    pub fn is_routine(&self) -> bool {
        matches!(self.kind, DeclarationKind::Routine(_))
    }

    pub fn signature(&self) -> Option<&Signature> {
        match &self.ty {
            Type::Routine(signature) => Some(signature),
            _ => None,
        }
    }

    /// The body of a declared procedure.
    pub fn body(&self) -> Option<BodyId> {
        match self.kind {
            DeclarationKind::Routine(block) => block.map(|block| block.body),
            _ => None,
        }
    }
}
