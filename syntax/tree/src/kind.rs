//! The kinds of tokens and nodes, shared by all languages wherever their constructs correspond.

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        /// What a token or a node is. A token's kind is its meaning, not its spelling: `∧`, `&`,
        /// `'AND'` and `&&` are all [`SyntaxKind::AND`].
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum SyntaxKind {
            $($(#[$doc])* $kind,)*
        }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

// The predicates below compare positions in this list, so each group stays together.
kinds! {
    // Trivia.
    WHITESPACE,
    /// A whole comment, with its delimiters (in ALGOL, from `comment` to the semicolon).
    COMMENT,
    /// The text between an ALGOL `end` and the next `;`, `end` or `else`.
    END_COMMENT,
    /// A compiler directive: `{$H+}`, `#lang algol60`, `library A1;`, or a KDF9 title.
    DIRECTIVE,
    /// What follows the program: KDF9's data with the mark before it, or the text after `end.`
    TRAILER,

    IDENT,
    INT_NUMBER,
    REAL_NUMBER,
    STRING,
    /// Text that is not a token of the language.
    UNKNOWN,
    /// The instructions between `asm` and `end`. Only a compiler directive divides them.
    ASM_TEXT,
    /// A token without text: all that an empty `BODY` holds.
    EMPTY,
    /// Stands for the contents of a nested `BODY`. Only analysis makes it.
    ELIDED,
    /// The end of the text, as the parser sees it. It is in no tree.
    EOF,

    // Punctuation.
    L_PAREN,
    R_PAREN,
    L_BRACKET,
    R_BRACKET,
    COMMA,
    SEMICOLON,
    COLON,
    DOT,
    DOT_DOT,
    /// ALGOL's `) letters: (`, which means a comma.
    PARAM_DELIMITER,

    // Operators.
    ASSIGN,
    PLUS_ASSIGN,
    MINUS_ASSIGN,
    TIMES_ASSIGN,
    SLASH_ASSIGN,
    MOD_ASSIGN,
    PLUS_PLUS,
    MINUS_MINUS,
    PLUS,
    MINUS,
    TIMES,
    SLASH,
    DIV,
    MOD,
    POWER,
    LESS,
    LESS_EQUAL,
    EQUAL,
    GREATER_EQUAL,
    GREATER,
    NOT_EQUAL,
    NOT,
    AND,
    OR,
    XOR,
    IMPLIES,
    EQUIVALENT,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    SYMMETRIC_DIFFERENCE,
    IS,
    AS,
    CARET,
    AT,
    QUESTION,

    // Keywords.
    /// Also the `{` of Blocks.
    BEGIN_KW,
    /// Also the `}` of Blocks.
    END_KW,
    ARRAY_KW,
    BOOLEAN_KW,
    BREAK_KW,
    CASE_KW,
    CODE_KW,
    CONST_KW,
    CONTINUE_KW,
    DO_KW,
    DOWNTO_KW,
    ELSE_KW,
    /// Ends a NUMAL procedure.
    EOP_KW,
    EXPORTS_KW,
    FALSE_KW,
    FILE_KW,
    FOR_KW,
    FORWARD_KW,
    FUNCTION_KW,
    GENERIC_KW,
    GOTO_KW,
    IF_KW,
    IN_KW,
    INTEGER_KW,
    LABEL_KW,
    /// A contextual word that qualifies a declaration: `out`, `reference`, `overload`.
    MODIFIER_KW,
    NIL_KW,
    OF_KW,
    ON_KW,
    OPERATOR_KW,
    OWN_KW,
    PACKED_KW,
    PROCEDURE_KW,
    PROGRAM_KW,
    REAL_KW,
    RECORD_KW,
    REPEAT_KW,
    RETURN_KW,
    SET_KW,
    SPECIALIZE_KW,
    STEP_KW,
    STRING_KW,
    SWITCH_KW,
    THEN_KW,
    TO_KW,
    TRUE_KW,
    TYPE_KW,
    UNIT_KW,
    UNTIL_KW,
    USES_KW,
    VALUE_KW,
    VAR_KW,
    /// `private`, `strict` and the like.
    VISIBILITY_KW,
    VOID_KW,
    WHILE_KW,
    WITH_KW,

    // Keywords of Free Pascal that a program may also declare as names.
    ASM_KW,
    TRY_KW,
    EXCEPT_KW,
    FINALLY_KW,
    RAISE_KW,
    CLASS_KW,
    OBJECT_KW,
    CONSTRUCTOR_KW,
    DESTRUCTOR_KW,
    INHERITED_KW,
    PROPERTY_KW,
    INTERFACE_KW,
    IMPLEMENTATION_KW,
    INITIALIZATION_KW,
    FINALIZATION_KW,

    // Nodes.
    SOURCE_FILE,
    /// The root that [`parse_expression`](crate::parse_expression) returns.
    EXPRESSION_ROOT,
    /// Tokens that the parser skipped.
    ERROR,
    PROGRAM,
    /// The unit of incremental analysis: a child of `PROGRAM`, `PROC_DECL` or `FUNCTION_EXPR`.
    BODY,
    NAME,
    NAME_REF,

    // Declarations.
    VAR_DECL,
    ARRAY_DECL,
    SWITCH_DECL,
    PROC_DECL,
    CONST_DECL,
    TYPE_DECL,
    PROPERTY_DECL,
    LABEL_DECL,

    // Parts of declarations.
    ARRAY_SEGMENT,
    BOUND_PAIR,
    PARAM_LIST,
    PARAM,
    VALUE_PART,
    SPECIFICATION,
    DECLARATOR,
    PROGRAM_HEADING,
    UNIT_HEADING,
    UNIT_NAME,
    USES_CLAUSE,
    USED_UNIT,
    INTERFACE_PART,
    IMPLEMENTATION_PART,
    INITIALIZATION_PART,
    FINALIZATION_PART,
    CONST_SECTION,
    TYPE_SECTION,
    VAR_SECTION,
    FIELD_LIST,
    FIELD_DECL,
    VARIANT_PART,
    VARIANT,
    INDEX_SPECIFICATION,
    MODIFIER,
    TYPE_PARAM_LIST,
    TYPE_PARAM,
    TYPE_ARG_LIST,
    ANCESTOR_LIST,
    MEMBER_SECTION,
    FIELD_SECTION,
    METHOD_RESOLUTION,
    EXPORTS_CLAUSE,
    EXPORTED_NAME,

    // Types.
    NAMED_TYPE,
    ENUM_TYPE,
    SUBRANGE_TYPE,
    ARRAY_TYPE,
    CONFORMANT_ARRAY_TYPE,
    RECORD_TYPE,
    SET_TYPE,
    FILE_TYPE,
    POINTER_TYPE,
    STRING_TYPE,
    CLASS_TYPE,
    CLASS_REF_TYPE,
    HELPER_TYPE,
    DISTINCT_TYPE,
    PROC_TYPE,

    // Statements.
    /// `begin … end` or `{ … }`, whether it declares anything or not.
    BLOCK,
    ASSIGN_STMT,
    CALL_STMT,
    GOTO_STMT,
    IF_STMT,
    FOR_STMT,
    FOR_IN_STMT,
    WHILE_STMT,
    REPEAT_STMT,
    CASE_STMT,
    WITH_STMT,
    LABELED_STMT,
    CODE_STMT,
    RETURN_STMT,
    BREAK_STMT,
    CONTINUE_STMT,
    TRY_STMT,
    RAISE_STMT,
    ASM_STMT,
    EXPR_STMT,

    // Parts of statements and expressions.
    FOR_ELEMENT,
    CASE_ARM,
    CASE_ELSE,
    EXCEPT_PART,
    EXCEPTION_HANDLER,
    FINALLY_PART,
    ARG_LIST,
    FIELD_VALUE,

    // Expressions. A `NAME_REF` is one too.
    LITERAL,
    PAREN_EXPR,
    PREFIX_EXPR,
    POSTFIX_EXPR,
    BINARY_EXPR,
    IF_EXPR,
    CALL_EXPR,
    INDEX_EXPR,
    FIELD_EXPR,
    DEREF_EXPR,
    SET_EXPR,
    RANGE_EXPR,
    FORMAT_EXPR,
    LIST_EXPR,
    RECORD_EXPR,
    INHERITED_EXPR,
    GENERIC_EXPR,
    ASSIGN_EXPR,
    FUNCTION_EXPR,
}

impl SyntaxKind {
    const fn is_between(self, first: SyntaxKind, last: SyntaxKind) -> bool {
        first as u8 <= self as u8 && self as u8 <= last as u8
    }

    /// White space, comments and whatever else the grammar ignores.
    pub const fn is_trivia(self) -> bool {
        self.is_between(Self::WHITESPACE, Self::TRAILER)
    }

    pub const fn is_comment(self) -> bool {
        self.is_between(Self::COMMENT, Self::END_COMMENT)
    }

    pub const fn is_number(self) -> bool {
        self.is_between(Self::INT_NUMBER, Self::REAL_NUMBER)
    }

    pub const fn is_punctuation(self) -> bool {
        self.is_between(Self::L_PAREN, Self::PARAM_DELIMITER)
    }

    /// Operators, those written as words too, and the assignment symbols.
    pub const fn is_operator(self) -> bool {
        self.is_between(Self::ASSIGN, Self::QUESTION)
    }

    /// `:=` and its compounds, such as `+=`.
    pub const fn is_assignment(self) -> bool {
        self.is_between(Self::ASSIGN, Self::MOD_ASSIGN)
    }

    pub const fn is_relation(self) -> bool {
        self.is_between(Self::LESS, Self::NOT_EQUAL)
    }

    pub const fn is_keyword(self) -> bool {
        self.is_between(Self::BEGIN_KW, Self::FINALIZATION_KW)
    }

    /// Whether the lexer's token of this kind may turn out to be a name.
    pub(crate) const fn is_contextual_keyword(self) -> bool {
        self.is_between(Self::ASM_KW, Self::FINALIZATION_KW)
    }

    pub(crate) const fn is_exception_keyword(self) -> bool {
        self.is_between(Self::TRY_KW, Self::RAISE_KW)
    }

    pub(crate) const fn is_class_keyword(self) -> bool {
        self.is_between(Self::CLASS_KW, Self::INTERFACE_KW)
    }

    /// Whether this token ends one part of a Pascal unit and starts the next.
    pub(crate) const fn divides_unit(self) -> bool {
        self.is_between(Self::IMPLEMENTATION_KW, Self::FINALIZATION_KW)
    }

    /// Whether this token starts the heading of a routine, or a procedural type.
    pub(crate) const fn starts_routine(self) -> bool {
        matches!(
            self,
            Self::PROCEDURE_KW | Self::FUNCTION_KW | Self::CONSTRUCTOR_KW | Self::DESTRUCTOR_KW
        )
    }

    /// Whether an operator after this token would be a binary one.
    pub(crate) const fn ends_operand(self) -> bool {
        self.is_between(Self::IDENT, Self::STRING)
            || matches!(self, Self::R_PAREN | Self::R_BRACKET | Self::TRUE_KW | Self::FALSE_KW)
    }

    pub const fn is_declaration(self) -> bool {
        self.is_between(Self::VAR_DECL, Self::LABEL_DECL)
    }

    pub const fn is_type(self) -> bool {
        self.is_between(Self::NAMED_TYPE, Self::PROC_TYPE)
    }

    pub const fn is_statement(self) -> bool {
        self.is_between(Self::BLOCK, Self::EXPR_STMT)
    }

    pub const fn is_expression(self) -> bool {
        matches!(self, Self::NAME_REF) || self.is_between(Self::LITERAL, Self::FUNCTION_EXPR)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        rowan::SyntaxKind(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    fn from(raw: rowan::SyntaxKind) -> Self {
        ALL[usize::from(raw.0)]
    }
}

/// Ties rowan's untyped trees to [`SyntaxKind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {}

impl rowan::Language for Tree {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        raw.into()
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Tree>;
pub type SyntaxToken = rowan::SyntaxToken<Tree>;
pub type SyntaxElement = rowan::SyntaxElement<Tree>;
pub type SyntaxNodePtr = rowan::ast::SyntaxNodePtr<Tree>;
