//! The types of values and variables, and how many 8-byte cells the structured ones take.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::native::Precision;
use crate::{DeclId, Signature, SmolStr, TypeId};

/// The cells of a set: one bit for each ordinal from 0 to 255.
pub const SET_CELLS: u64 = 4;

/// The type of a value, a variable or a declared name.
///
/// *Ordinal* types (`Integer`, `Boolean`, `Char`, `Enumeration`, `Subrange`) are all 64-bit
/// integers at run time, and mix freely in the IR. Zero in every cell is a valid value of every
/// type: false, nil, or the empty string, set or dynamic array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// The result of a procedure that has none.
    Void,
    Integer,
    Real,
    /// A variable declared as `single`, `double` or `extended`. Its values are of type `Real`.
    SizedReal(Precision),
    Boolean,
    /// One byte of a string.
    Char,
    Enumeration(Arc<EnumerationType>),
    Subrange(Arc<SubrangeType>),
    /// A sequence of bytes. Changing one string never changes another.
    ///
    /// With a capacity it is a *short string*, and lowering truncates a value before storing it. Its
    /// character 0 is its length. A program can write characters past the length, up to the
    /// capacity, and then raise the length to reveal them.
    String {
        capacity: Option<u32>,
    },
    Set {
        base: Arc<Type>,
        packed: bool,
    },
    /// An array whose bounds are part of its type, stored in line.
    Array(Arc<ArrayType>),
    /// An array whose bounds are known only at run time. The value is a descriptor (dope vector)
    /// with the bounds and the address of the elements.
    Descriptor(Arc<DescriptorType>),
    /// A dynamic array: a shared reference to garbage-collected elements, indexed from 0.
    Dynamic(Arc<Type>),
    Record(Arc<RecordType>),
    /// A checked reference to a heap object, or to what [`ExprKind::Address`](crate::ExprKind) gives.
    Pointer(Arc<Pointee>),
    /// Pascal's `class of`: a class, or `nil`. It holds the [`Pointee::Instance`] of the base class.
    ClassReference(Arc<Pointee>),
    /// A procedure with the frame that it was declared in.
    Routine(Arc<Signature>),
    /// A label with its frame, or the null label.
    Label,
    /// An ALGOL switch: a list of label expressions, with its frame.
    Switch,
    /// A dynamically typed value: an integer, real, Boolean, string or label with a tag. It is the
    /// type of an ALGOL formal without a specification, which may also be an array, a procedure or
    /// a switch.
    Any,
    /// The type of an expression whose error has been reported. A [`Program`](crate::Program) has
    /// none.
    Error,
}

#[derive(Debug, PartialEq, Eq)]
pub struct EnumerationType {
    pub id: TypeId,
    pub name: Option<SmolStr>,
    /// Each with its ordinal, in ascending order of those.
    pub members: Vec<(SmolStr, i64)>,
    /// The least number of bytes that it takes in Free Pascal.
    pub least_size: u8,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SubrangeType {
    pub id: TypeId,
    pub name: Option<SmolStr>,
    /// Never itself a subrange.
    pub base: Type,
    pub low: i64,
    pub high: i64,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ArrayType {
    pub id: TypeId,
    pub name: Option<SmolStr>,
    /// An ordinal type, whose [`Type::bounds`] are the array's.
    pub index: Type,
    pub element: Type,
    pub packed: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct DescriptorType {
    /// A formal ALGOL array may stand for integers where reals are specified, or the reverse:
    /// elements are then converted on each access. `Any` accepts every kind of element.
    pub element: Type,
    /// The ordinal type of each subscript, or `None` if their number is checked on use.
    pub indices: Option<Vec<Type>>,
    pub packed: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct RecordType {
    pub id: TypeId,
    pub name: Option<SmolStr>,
    /// The fields of all variants. Those of different variants may overlap.
    pub fields: Vec<Field>,
    pub cells: u64,
    pub packed: bool,
    /// Whether the record represents a Pascal file variable: a handle, then the buffer variable.
    pub is_file: bool,
    /// The declaration with its other members, if it can have any.
    pub class: Option<DeclId>,
    /// Whether a file is among its named fields, at any depth.
    has_file_inside: bool,
    /// Whether it has the empty fields that mark variants under ISO 7185.
    pub has_markers: bool,
    positions: FieldPositions,
}

/// The position of each named field by its name in lower case. It is built on first use.
#[derive(Debug, Default)]
struct FieldPositions(OnceLock<FxHashMap<String, u32>>);

impl PartialEq for FieldPositions {
    fn eq(&self, _: &FieldPositions) -> bool {
        true
    }
}

impl Eq for FieldPositions {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Empty for a field that lowering added.
    pub name: SmolStr,
    pub declaration: Option<DeclId>,
    pub ty: Type,
    pub offset: u64,
    pub variant: Option<Variant>,
}

/// The condition under which a field of a variant record is active.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variant {
    /// The index of the tag field, which may be in a variant itself.
    pub selector: u32,
    /// The tag's values, as inclusive ranges.
    pub values: Vec<(i64, i64)>,
}

/// What a pointer points to.
#[derive(Debug, PartialEq, Eq)]
pub enum Pointee {
    /// The type of `nil`.
    Nothing,
    /// Pascal's `pointer`, which can hold a pointer of any type, or an integer.
    Untyped,
    /// The type of an untyped parameter, which holds the address of its actual.
    Actual,
    Known {
        id: TypeId,
        ty: Type,
    },
    /// The type of a declaration, which lets a type refer to itself.
    Declared {
        id: TypeId,
        name: SmolStr,
        declaration: DeclId,
    },
    /// An instance of a class or of one that descends from it, or that implements an interface.
    Instance {
        name: SmolStr,
        class: DeclId,
    },
}

impl Type {
    pub const STRING: Type = Type::String { capacity: None };

    pub fn descriptor(element: Type, rank: Option<usize>) -> Type {
        let indices = rank.map(|rank| vec![Type::Integer; rank]);
        Type::Descriptor(Arc::new(DescriptorType { element, indices, packed: false }))
    }

    /// An array type without a declaration, whose subscripts are integers.
    pub fn list(element: Type, (low, high): (i64, i64), packed: bool) -> Type {
        let (id, base) = (TypeId::STANDARD, Type::Integer);
        let index = Type::Subrange(Arc::new(SubrangeType { id, name: None, base, low, high }));
        Type::Array(Arc::new(ArrayType { id, name: None, index, element, packed }))
    }

    /// Whether it is a pointer that does not say what it points to.
    pub fn is_untyped_pointer(&self) -> bool {
        matches!(self, Type::Pointer(it) if matches!(**it, Pointee::Untyped | Pointee::Actual))
    }

    /// The type that a subrange is taken from, `Real` for a real of any size, or else this one.
    pub fn base(&self) -> &Type {
        match self {
            Type::Subrange(subrange) => &subrange.base,
            Type::SizedReal(_) => &Type::Real,
            other => other,
        }
    }

    /// The least and greatest value of an ordinal type.
    pub fn bounds(&self) -> Option<(i64, i64)> {
        match self {
            Type::Integer => Some((i64::MIN, i64::MAX)),
            Type::Boolean => Some((0, 1)),
            Type::Char => Some((0, 255)),
            Type::Enumeration(it) => Some((it.members.first()?.1, it.members.last()?.1)),
            Type::Subrange(subrange) => Some((subrange.low, subrange.high)),
            _ => None,
        }
    }

    pub fn is_ordinal(&self) -> bool {
        self.bounds().is_some()
    }

    /// See [`TypeId::UNSIGNED`].
    pub fn is_qword(&self) -> bool {
        matches!(self, Type::Subrange(it) if it.id == TypeId::UNSIGNED)
    }

    pub fn is_error(&self) -> bool {
        matches!(self, Type::Error)
    }

    /// The element type of any kind of array.
    pub fn element(&self) -> Option<&Type> {
        match self {
            Type::Array(array) => Some(&array.element),
            Type::Descriptor(array) => Some(&array.element),
            Type::Dynamic(element) => Some(element),
            _ => None,
        }
    }

    /// The cells that a value takes as a field or an element, saturating at `u64::MAX`.
    ///
    /// `Descriptor`, `Label`, `Switch` and `Any` are never part of a structure, and the machine
    /// chooses their size.
    pub fn cells(&self) -> u64 {
        match self {
            Type::Void => 0,
            Type::Set { .. } => SET_CELLS,
            Type::Array(array) => array.length().saturating_mul(array.element.cells()),
            Type::Record(record) => record.cells,
            _ => 1,
        }
    }

    /// Whether it is a Pascal file, or has one as an element or a field.
    pub fn contains_file(&self) -> bool {
        match self {
            Type::Record(record) => record.is_file || record.has_file_inside,
            _ => self.element().is_some_and(Type::contains_file),
        }
    }

    /// The declaration with the members of a class, an interface, an object or a record.
    pub fn class(&self) -> Option<DeclId> {
        match self {
            Type::Record(record) => record.class,
            Type::Pointer(it) | Type::ClassReference(it) => match **it {
                Pointee::Instance { class, .. } => Some(class),
                _ => None,
            },
            _ => None,
        }
    }

    /// The name that the program gave this type, if it gave one.
    pub fn name(&self) -> Option<&SmolStr> {
        match self {
            Type::Enumeration(it) => it.name.as_ref(),
            Type::Subrange(it) => it.name.as_ref(),
            Type::Array(it) => it.name.as_ref(),
            Type::Record(it) => it.name.as_ref(),
            _ => None,
        }
    }

    /// An ordinal value of this type as a program would write it.
    pub fn show_ordinal(&self, value: i64) -> String {
        match (self.base(), value) {
            _ if self.is_qword() => value.cast_unsigned().to_string(),
            (Type::Boolean, _) => (value != 0).to_string(),
            (Type::Char, 39) => "''''".to_owned(),
            (Type::Char, 32..127) => format!("'{}'", value as u8 as char),
            (Type::Char, _) => format!("#{value}"),
            (Type::Enumeration(it), _)
                if let Ok(at) = it.members.binary_search_by_key(&value, |it| it.1) =>
            {
                it.members[at].0.to_string()
            }
            _ => value.to_string(),
        }
    }
}

impl RecordType {
    /// Up to this many fields are searched one by one.
    const FEW_FIELDS: usize = 16;

    pub fn new(id: TypeId, name: Option<SmolStr>, fields: Vec<Field>, packed: bool) -> RecordType {
        let ends = fields.iter().map(|it| it.offset.saturating_add(it.ty.cells()));
        let (cells, positions) = (ends.max().unwrap_or(0), FieldPositions::default());
        let has_file_inside = fields.iter().any(|it| !it.name.is_empty() && it.ty.contains_file());
        let has_markers = fields.iter().any(|it| it.ty == Type::Void);
        let (is_file, class) = (false, None);
        RecordType {
            id,
            name,
            fields,
            cells,
            packed,
            is_file,
            class,
            has_file_inside,
            has_markers,
            positions,
        }
    }

    /// The position of the field with a name, in any letter case.
    pub fn position(&self, name: &str) -> Option<u32> {
        let mut named = (0..).zip(&self.fields).filter(|(_, field)| !field.name.is_empty());
        if self.fields.len() <= RecordType::FEW_FIELDS {
            return named.find(|(_, field)| field.name.eq_ignore_ascii_case(name)).map(|it| it.0);
        }
        let entry = |(at, field): (u32, &Field)| (field.name.to_ascii_lowercase(), at);
        let positions = self.positions.0.get_or_init(|| named.map(entry).collect());
        positions.get(&name.to_ascii_lowercase()).copied()
    }
}

impl Field {
    /// Its type as a field of `record`. A dynamic array in a record may hold that same record, but a
    /// `Type` has no cycles, so `ty` has a placeholder there.
    pub fn ty_in(&self, record: &Arc<RecordType>) -> Type {
        fn resolved(ty: &Type, record: &Arc<RecordType>) -> Option<Type> {
            Some(match ty {
                Type::Record(it) if it.id == TypeId::ENCLOSING => Type::Record(record.clone()),
                Type::Dynamic(element) => Type::Dynamic(Arc::new(resolved(element, record)?)),
                Type::Array(it) => {
                    let element = resolved(&it.element, record)?;
                    let (name, index) = (it.name.clone(), it.index.clone());
                    Type::Array(Arc::new(ArrayType { name, index, element, ..**it }))
                }
                _ => return None,
            })
        }
        resolved(&self.ty, record).unwrap_or_else(|| self.ty.clone())
    }
}

impl ArrayType {
    pub fn bounds(&self) -> (i64, i64) {
        self.index.bounds().unwrap_or((0, -1))
    }

    /// The type of the first `length` elements, of which there is at least one.
    pub fn with_length(self: &Arc<Self>, length: u64) -> Type {
        if length == self.length() {
            return Type::Array(self.clone());
        }
        let (id, base, low) = (self.id, self.index.base().clone(), self.bounds().0);
        let high = low.saturating_add_unsigned(length - 1);
        let index = Type::Subrange(Arc::new(SubrangeType { id, name: None, base, low, high }));
        let (element, packed) = (self.element.clone(), self.packed);
        Type::Array(Arc::new(ArrayType { id, name: None, index, element, packed }))
    }

    /// The number of elements, saturating at `u64::MAX`.
    pub fn length(&self) -> u64 {
        let (low, high) = self.bounds();
        (i128::from(high) - i128::from(low) + 1).clamp(0, u64::MAX.into()) as u64
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.name() {
            return f.write_str(name);
        }
        let packed = |packed: bool| if packed { "packed " } else { "" };
        match self {
            Type::Void => f.write_str("no value"),
            Type::Integer => f.write_str("integer"),
            Type::Real => f.write_str("real"),
            Type::SizedReal(Precision::Single) => f.write_str("single"),
            Type::SizedReal(Precision::Double) => f.write_str("double"),
            Type::SizedReal(Precision::Extended) => f.write_str("extended"),
            Type::SizedReal(Precision::Currency) => f.write_str("currency"),
            Type::Boolean => f.write_str("Boolean"),
            Type::Char => f.write_str("char"),
            Type::Enumeration(it) => {
                let names: Vec<_> = it.members.iter().map(|it| it.0.as_str()).collect();
                write!(f, "({})", names.join(", "))
            }
            Type::Subrange(it) => {
                write!(f, "{}..{}", self.show_ordinal(it.low), self.show_ordinal(it.high))
            }
            Type::String { capacity: None | Some(255) } => f.write_str("string"),
            Type::String { capacity: Some(capacity) } => write!(f, "string[{capacity}]"),
            Type::Set { base, packed: is_packed } => {
                write!(f, "{}set of {base}", packed(*is_packed))
            }
            Type::Array(it) => {
                write!(f, "{}array [{}] of {}", packed(it.packed), it.index, it.element)
            }
            Type::Descriptor(it) if it.element == Type::Any => f.write_str("array"),
            Type::Descriptor(it) => write!(f, "{} array", it.element),
            Type::Dynamic(element) => write!(f, "array of {element}"),
            Type::Record(it) => f.write_str(if it.is_file { "file" } else { "record" }),
            Type::Pointer(pointee) => match &**pointee {
                Pointee::Nothing => f.write_str("nil"),
                Pointee::Untyped => f.write_str("pointer"),
                Pointee::Actual => f.write_str("untyped"),
                Pointee::Known { ty, .. } => write!(f, "^{ty}"),
                Pointee::Declared { name, .. } => write!(f, "^{name}"),
                Pointee::Instance { name, .. } => f.write_str(name),
            },
            Type::ClassReference(it) => write!(f, "class of {}", Type::Pointer(it.clone())),
            Type::Routine(signature) => match &signature.result {
                Type::Void | Type::Any => f.write_str("procedure"),
                result => write!(f, "{result} procedure"),
            },
            Type::Label => f.write_str("label"),
            Type::Switch => f.write_str("switch"),
            Type::Any => f.write_str("unspecified"),
            Type::Error => f.write_str("unknown"),
        }
    }
}
