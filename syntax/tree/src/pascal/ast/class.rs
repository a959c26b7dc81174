//! Classes, objects, interfaces and helpers, and the members that records share with them.

use smol_str::{SmolStr, StrExt};

use super::types::{last_name, qualifiers};
use super::{
    ConstDecl, Expr, FieldDecl, FieldList, Modifier, Name, NameRef, NamedType, ParamList, ProcDecl,
    RecordType, Type, TypeDecl, VariantPart,
};
use crate::SyntaxKind::*;
use crate::ast::{
    accessors, alternatives, child, child_after, children, end_token, has_token, nodes, tokens,
};
use crate::{AstNode, SyntaxNode, SyntaxToken};

nodes! {
    /// `class(ancestors) … end`, and the same with `object` or `interface`.
    ClassType = CLASS_TYPE;
    /// `class of t`
    ClassRefType = CLASS_REF_TYPE;
    /// `class helper for t … end`, and the same with `record` or `type`.
    HelperType = HELPER_TYPE;
    /// `(TBase, IComparable)`
    AncestorList = ANCESTOR_LIST;
    /// `private` or the like, and the members after it.
    MemberSection = MEMBER_SECTION;
    /// `var` or `class var` in a type, and the fields after it.
    FieldSection = FIELD_SECTION;
    /// `property p[i: integer]: t read f write g; default`, in a type or in a unit.
    PropertyDecl = PROPERTY_DECL;
    /// `procedure IList.Add = Append`
    MethodResolution = METHOD_RESOLUTION;
}

alternatives! {
    Member {
        Field(FieldDecl),
        Variants(VariantPart),
        Method(ProcDecl),
        Property(PropertyDecl),
        Const(ConstDecl),
        Type(TypeDecl),
        Resolution(MethodResolution),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClassKind {
    Class,
    Object,
    Interface,
}

accessors! { node;
    impl ClassType {
        /// `abstract` and `sealed`.
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
        ancestor_list -> Option<AncestorList> = child(node);
        /// The identifier in square brackets that an interface may have.
        guid -> Option<Expr> = child(node);
        /// It is only announced, as in `t = class;`.
        is_forward -> bool = node.children().next().is_none() && end_token(node).is_none();
        sections -> impl Iterator<Item = MemberSection> + use<> = children(node);
        /// Those of all its sections, in the order of the text.
        members -> impl Iterator<Item = Member> + use<> = members(node);
        end_token -> Option<SyntaxToken> = end_token(node);
    }
    impl ClassRefType {
        target -> Option<NamedType> = child(node);
    }
    impl HelperType {
        ancestor_list -> Option<AncestorList> = child(node);
        /// The type that it extends.
        target -> Option<Type> = child(node);
        sections -> impl Iterator<Item = MemberSection> + use<> = children(node);
        /// Those of all its sections, in the order of the text.
        members -> impl Iterator<Item = Member> + use<> = members(node);
    }
    impl AncestorList {
        types -> impl Iterator<Item = NamedType> + use<> = children(node);
    }
    impl MemberSection {
        /// The last word, in lower case: `private` for `strict private`.
        visibility -> SmolStr = tokens(node).last().map(|it| it.text().to_lowercase_smolstr()).unwrap_or_default();
        is_strict -> bool = tokens(node).nth(1).is_some();
        members -> impl Iterator<Item = Member> + use<> = members(node);
    }
    impl FieldSection {
        is_class -> bool = has_token(node, CLASS_KW);
        fields -> impl Iterator<Item = FieldDecl> + use<> = children(node);
    }
    impl PropertyDecl {
        is_class -> bool = has_token(node, CLASS_KW);
        name -> Option<Name> = child(node);
        param_list -> Option<ParamList> = child(node);
        /// `None` if it only changes an inherited property.
        ty -> Option<Type> = child(node);
        /// `read f`, `write g`, `default` and the others.
        modifiers -> impl Iterator<Item = Modifier> + use<> = children(node);
    }
    impl MethodResolution {
        /// The name of the interface.
        qualifiers -> impl Iterator<Item = NameRef> + use<> = qualifiers(node);
        /// The interface's method.
        name -> Option<NameRef> = last_name(node);
        /// The class's method that implements it.
        target -> Option<NameRef> = child_after(node, EQUAL);
    }
}

impl ClassType {
    pub fn kind(&self) -> ClassKind {
        match (has_token(&self.0, OBJECT_KW), has_token(&self.0, INTERFACE_KW)) {
            (true, _) => ClassKind::Object,
            (_, true) => ClassKind::Interface,
            _ => ClassKind::Class,
        }
    }
}

impl RecordType {
    pub fn sections(&self) -> impl Iterator<Item = MemberSection> + use<> {
        children(self.syntax())
    }

    /// Those of all its sections, in the order of the text.
    pub fn members(&self) -> impl Iterator<Item = Member> + use<> {
        members(self.syntax())
    }
}

/// The members of a type or of one of its sections.
fn members(node: &SyntaxNode) -> impl Iterator<Item = Member> + use<> {
    let of_sections = children(node).filter_map(|it: MemberSection| child(it.syntax()));
    let lists = child::<FieldList>(node).into_iter().chain(of_sections);
    lists.flat_map(|list| list.syntax().children()).flat_map(|node| {
        let is_part = matches!(node.kind(), FIELD_SECTION | CONST_SECTION | TYPE_SECTION);
        is_part.then(|| children(&node)).into_iter().flatten().chain(Member::cast(node))
    })
}
