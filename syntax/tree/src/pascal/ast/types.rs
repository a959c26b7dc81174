//! Types, and the fields of records.

use super::{ClassRefType, ClassType, Expr, HelperType, Modifier, Name, NameRef, ParamList};
use crate::SyntaxKind::*;
use crate::ast::{
    accessors, alternatives, child, child_after, child_before, children, children_between,
    has_token, nodes,
};
use crate::{AstNode, Direction, SyntaxNode};

nodes! {
    /// `integer`, `string` or any other name, which may be qualified: `a.b.t`.
    NamedType = NAMED_TYPE;
    /// `(red, green)` or `(jan = 1, feb)`
    EnumType = ENUM_TYPE;
    /// `1..n`
    SubrangeType = SUBRANGE_TYPE;
    /// `packed array [i, j] of t`, or without indexes a dynamic or an open array.
    ArrayType = ARRAY_TYPE;
    /// `array [low..high: integer] of t`, in a parameter list.
    ConformantArrayType = CONFORMANT_ARRAY_TYPE;
    /// `low..high: integer`
    IndexSpecification = INDEX_SPECIFICATION;
    RecordType = RECORD_TYPE;
    /// The members of a record, a variant, a class or a section. Only a plain record's are all fields.
    FieldList = FIELD_LIST;
    /// `a, b: t`
    FieldDecl = FIELD_DECL;
    /// `case tag: t of …`
    VariantPart = VARIANT_PART;
    /// `1, 2: (fields)`
    Variant = VARIANT;
    SetType = SET_TYPE;
    /// `file of t`, or the untyped `file`.
    FileType = FILE_TYPE;
    /// `^t`
    PointerType = POINTER_TYPE;
    /// `string[20]`
    StringType = STRING_TYPE;
    /// `function(x: real): real`
    ProcType = PROC_TYPE;
    /// `type integer` or `type ansistring(1252)`, after the `=` of a definition.
    DistinctType = DISTINCT_TYPE;
    /// `<T, U: class; V>`, after a name that is declared.
    TypeParamList = TYPE_PARAM_LIST;
    /// `T, U: class`
    TypeParam = TYPE_PARAM;
    /// `<integer, string>`, after a name that is used.
    TypeArgList = TYPE_ARG_LIST;
}

alternatives! {
    Type {
        Named(NamedType),
        Enum(EnumType),
        Subrange(SubrangeType),
        Array(ArrayType),
        ConformantArray(ConformantArrayType),
        Record(RecordType),
        Set(SetType),
        File(FileType),
        Pointer(PointerType),
        String(StringType),
        Proc(ProcType),
        Class(ClassType),
        ClassRef(ClassRefType),
        Helper(HelperType),
        Distinct(DistinctType),
    }
}

accessors! { node;
    impl NamedType {
        /// The last part. It is missing after a final dot.
        name -> Option<NameRef> = last_name(node);
        /// The names before the last dot.
        qualifiers -> impl Iterator<Item = NameRef> + use<> = qualifiers(node);
        /// The arguments of the last part, with or without `specialize`.
        type_args -> Option<TypeArgList> = last_name(node)?.syntax().next_sibling().and_then(TypeArgList::cast);
    }
    impl SubrangeType {
        lower -> Option<Expr> = child_before(node, &[DOT_DOT]);
        upper -> Option<Expr> = child_after(node, DOT_DOT);
    }
    impl ArrayType {
        is_packed -> bool = has_token(node, PACKED_KW);
        /// False for `array of t`.
        has_indexes -> bool = has_token(node, L_BRACKET);
        /// `array of const`, which has no element type.
        is_array_of_const -> bool = has_token(node, CONST_KW);
        indexes -> impl Iterator<Item = Type> + use<> = children_between(node, Some(L_BRACKET), &[R_BRACKET, OF_KW]);
        element -> Option<Type> = child_after(node, OF_KW);
    }
    impl ConformantArrayType {
        is_packed -> bool = has_token(node, PACKED_KW);
        indexes -> impl Iterator<Item = IndexSpecification> + use<> = children(node);
        element -> Option<Type> = child(node);
    }
    impl IndexSpecification {
        lower -> Option<Name> = child_before(node, &[DOT_DOT]);
        upper -> Option<Name> = child_after(node, DOT_DOT);
        ty -> Option<Type> = child(node);
    }
    impl RecordType {
        is_packed -> bool = has_token(node, PACKED_KW);
        /// The members before any `private` or the like. `None` if there are none.
        field_list -> Option<FieldList> = child(node);
    }
    impl FieldList {
        fields -> impl Iterator<Item = FieldDecl> + use<> = children(node);
        variant_part -> Option<VariantPart> = child(node);
    }
    impl FieldDecl {
        names -> impl Iterator<Item = Name> + use<> = children(node);
        ty -> Option<Type> = child(node);
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl VariantPart {
        tag -> Option<Name> = child(node);
        tag_type -> Option<Type> = child(node);
        variants -> impl Iterator<Item = Variant> + use<> = children(node);
    }
    impl Variant {
        /// Constants, and ranges of them.
        values -> impl Iterator<Item = Expr> + use<> = children(node);
        /// `None` for an empty variant.
        field_list -> Option<FieldList> = child(node);
    }
    impl SetType {
        is_packed -> bool = has_token(node, PACKED_KW);
        element -> Option<Type> = child(node);
    }
    impl FileType {
        is_untyped -> bool = node.last_child_or_token().is_some_and(|it| it.kind() == FILE_KW);
        is_packed -> bool = has_token(node, PACKED_KW);
        element -> Option<Type> = child(node);
    }
    impl PointerType {
        target -> Option<NamedType> = child(node);
    }
    impl StringType {
        capacity -> Option<Expr> = child_after(node, L_BRACKET);
    }
    impl ProcType {
        is_function -> bool = has_token(node, FUNCTION_KW);
        param_list -> Option<ParamList> = child(node);
        result -> Option<Type> = child(node);
        /// It ends in `of object`.
        is_method -> bool = has_token(node, OBJECT_KW);
        /// It starts with `reference to`.
        is_reference -> bool = has_token(node, TO_KW);
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl DistinctType {
        base -> Option<Type> = child(node);
        code_page -> Option<Expr> = child(node);
    }
    impl TypeParamList {
        params -> impl Iterator<Item = TypeParam> + use<> = children(node);
    }
    impl TypeParam {
        names -> impl Iterator<Item = Name> + use<> = children(node);
        /// Those that are types. `class`, `record` and `constructor` are tokens.
        constraints -> impl Iterator<Item = NamedType> + use<> = children(node);
    }
    impl TypeArgList {
        types -> impl Iterator<Item = Type> + use<> = children(node);
    }
}

impl EnumType {
    /// Each name, with the value that is written after it.
    pub fn members(&self) -> impl Iterator<Item = (Name, Option<Expr>)> + use<> {
        children(&self.0).map(|name: Name| {
            let value = name.syntax().next_sibling().and_then(Expr::cast);
            (name, value)
        })
    }
}

/// The names in a node that have a dot after them.
pub(super) fn qualifiers(node: &SyntaxNode) -> impl Iterator<Item = NameRef> + use<> {
    children(node).filter(is_qualifier)
}

/// The first name in a node that has no dot after it.
pub(super) fn last_name(node: &SyntaxNode) -> Option<NameRef> {
    children(node).find(|name| !is_qualifier(name))
}

fn is_qualifier(name: &NameRef) -> bool {
    name.syntax().siblings_with_tokens(Direction::Next).any(|it| it.kind() == DOT)
}
