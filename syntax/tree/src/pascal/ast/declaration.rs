//! The program and its declarations.

use smol_str::SmolStr;

use super::types::qualifiers;
use super::{
    AsmStmt, Block, ExportsClause, Expr, FinalizationPart, ImplementationPart, InitializationPart,
    InterfacePart, NameRef, PropertyDecl, Type, TypeParamList, UnitHeading, UnitName, UsesClause,
};
use crate::SyntaxKind::*;
use crate::ast::{
    accessors, alternatives, child, children, end_token, has_token, nodes, token_text, tokens,
};
use crate::pascal::name_key;
use crate::{AstNode, SyntaxNode, SyntaxToken};

nodes! {
    SourceFile = SOURCE_FILE;
    Program = PROGRAM;
    /// `program p(input, output);` or `library l;`
    ProgramHeading = PROGRAM_HEADING;
    /// The declarations and the compound statement of a routine or, with its heading, of the program.
    /// That of a unit holds the unit's heading and parts.
    Body = BODY;
    /// An identifier, or a numeric label, where it is declared.
    Name = NAME;
    /// `label 1, 2;`
    LabelDecl = LABEL_DECL;
    /// `n = 3` or `n: integer = 3`
    ConstDecl = CONST_DECL;
    /// `t = 1..3`
    TypeDecl = TYPE_DECL;
    /// `a, b: t` or `a: t = 3`
    VarDecl = VAR_DECL;
    /// A procedure, a function, a method or an operator.
    ProcDecl = PROC_DECL;
    ParamList = PARAM_LIST;
    /// `var a, b: t`, or the heading of a procedure or function parameter.
    Param = PARAM;
    /// A directive or a hint with its arguments: `inline`, `external 'c' name 'f'`, `absolute x`.
    Modifier = MODIFIER;
}

alternatives! {
    Decl {
        Label(LabelDecl),
        Const(ConstDecl),
        Type(TypeDecl),
        Var(VarDecl),
        Proc(ProcDecl),
        Property(PropertyDecl),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoutineKind {
    Procedure,
    Function,
    Constructor,
    Destructor,
    Operator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ParamMode {
    Value,
    Var,
    /// Also `constref`.
    Const,
    Out,
    Procedure,
    Function,
}

accessors! { node;
    impl SourceFile {
        program -> Option<Program> = child(node);
    }
    impl Program {
        body -> Option<Body> = child(node);
    }
    impl ProgramHeading {
        name -> Option<UnitName> = child(node);
        is_library -> bool = token_text(node).eq_ignore_ascii_case("library");
        params -> impl Iterator<Item = NameRef> + use<> = children(node);
    }
    impl Body {
        heading -> Option<ProgramHeading> = child(node);
        uses -> Option<UsesClause> = child(node);
        /// In the order of the text. Those of one `const`, `type` or `var` part have the same parent.
        declarations -> impl Iterator<Item = Decl> + use<> = declarations(node);
        block -> Option<Block> = child(node);
        /// What an assembler routine has in place of a block.
        assembler -> Option<AsmStmt> = child(node);
        exports -> impl Iterator<Item = ExportsClause> + use<> = children(node);
        unit_heading -> Option<UnitHeading> = child(node);
        interface -> Option<InterfacePart> = child(node);
        implementation -> Option<ImplementationPart> = child(node);
        initialization -> Option<InitializationPart> = child(node);
        finalization -> Option<FinalizationPart> = child(node);
        /// The last `end` of a unit.
        end_token -> Option<SyntaxToken> = end_token(node);
    }
    impl Name {
        /// See [`name_key`].
        key -> SmolStr = name_key(token_text(node));
        text -> &str = token_text(node);
    }
    impl LabelDecl {
        names -> impl Iterator<Item = Name> + use<> = children(node);
    }
    impl ConstDecl {
        name -> Option<Name> = child(node);
        ty -> Option<Type> = child(node);
        value -> Option<Expr> = child(node);
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl TypeDecl {
        name -> Option<Name> = child(node);
        type_params -> Option<TypeParamList> = child(node);
        ty -> Option<Type> = child(node);
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl VarDecl {
        names -> impl Iterator<Item = Name> + use<> = children(node);
        ty -> Option<Type> = child(node);
        initial_value -> Option<Expr> = child(node);
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl ProcDecl {
        is_function -> bool = has_token(node, FUNCTION_KW);
        is_forward -> bool = has_token(node, FORWARD_KW);
        /// It starts with `class`.
        is_class -> bool = has_token(node, CLASS_KW);
        /// The names of the types before a method's own. Each may be followed by its parameters.
        qualifiers -> impl Iterator<Item = NameRef> + use<> = qualifiers(node);
        /// For an operator it may be a symbol.
        name -> Option<Name> = child(node);
        /// Its own, and not those of its type.
        type_params -> Option<TypeParamList> = child::<Name>(node)?.syntax().next_sibling().and_then(TypeParamList::cast);
        /// The name that an operator gives its result.
        result_name -> Option<Name> = children(node).nth(1);
        /// All but `forward`.
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
        param_list -> Option<ParamList> = child(node);
        /// A function without parameters may lack it with no syntax error, as the body of one that
        /// was declared `forward` does.
        result -> Option<Type> = child(node);
        body -> Option<Body> = child(node);
    }
    impl ParamList {
        params -> impl Iterator<Item = Param> + use<> = children(node);
    }
    impl Param {
        names -> impl Iterator<Item = Name> + use<> = children(node);
        /// For a function parameter, the type of its result. An untyped parameter has none.
        ty -> Option<Type> = child(node);
        /// The parameters of a procedure or function parameter.
        param_list -> Option<ParamList> = child(node);
        default_value -> Option<Expr> = child(node);
        /// It has a mode and names, and nothing else.
        is_untyped -> bool = tokens(node).next().is_some_and(|it| matches!(it.kind(), VAR_KW | CONST_KW | MODIFIER_KW)) && !has_token(node, COLON);
    }
    impl Modifier {
        /// Its first word, in lower case.
        key -> SmolStr = name_key(token_text(node));
        arguments -> impl Iterator<Item = Expr> + use<> = children(node);
    }
}

/// The declarations in a node, in the order of the text.
pub(super) fn declarations(node: &SyntaxNode) -> impl Iterator<Item = Decl> + use<> {
    node.children().flat_map(|node| {
        let is_section = matches!(node.kind(), CONST_SECTION | TYPE_SECTION | VAR_SECTION);
        let members = is_section.then(|| children(&node));
        members.into_iter().flatten().chain(Decl::cast(node))
    })
}

impl ProcDecl {
    pub fn kind(&self) -> RoutineKind {
        let kind = tokens(&self.0).find_map(|token| match token.kind() {
            FUNCTION_KW => Some(RoutineKind::Function),
            CONSTRUCTOR_KW => Some(RoutineKind::Constructor),
            DESTRUCTOR_KW => Some(RoutineKind::Destructor),
            OPERATOR_KW => Some(RoutineKind::Operator),
            _ => None,
        });
        kind.unwrap_or(RoutineKind::Procedure)
    }
}

impl Param {
    pub fn mode(&self) -> ParamMode {
        let Some(first) = tokens(&self.0).next() else { return ParamMode::Value };
        match first.kind() {
            VAR_KW => ParamMode::Var,
            MODIFIER_KW if first.text().eq_ignore_ascii_case("out") => ParamMode::Out,
            CONST_KW | MODIFIER_KW => ParamMode::Const,
            PROCEDURE_KW => ParamMode::Procedure,
            FUNCTION_KW => ParamMode::Function,
            _ => ParamMode::Value,
        }
    }
}
