//! What the machine does with classes, apart from the common case of a virtual call.
//!
//! An instance is a heap object whose first cell is its class.

use blockscope_ir::ErrorKind;

use super::Machine;
use super::event::{ExecError, ExecResult, catchable};
use super::objects::object_address;
use crate::bytecode::{ClassInfo, ClassQuery};

impl Machine {
    pub(super) fn class_query(
        &mut self,
        query: ClassQuery,
        left: u64,
        right: u64,
    ) -> ExecResult<u64> {
        Ok(match query {
            ClassQuery::NewInstance => self.new_instance(left)?,
            ClassQuery::InterfaceMethod(slot) => {
                let found = self.class(left)?.interfaces.iter().find(|it| it.0 == right);
                match *found
                    .and_then(|it| it.1.get(slot as usize))
                    .ok_or(ExecError::InvalidValue)?
                {
                    0 => return self.missing_method(left),
                    method => method,
                }
            }
            ClassQuery::Inherits => self.inherits(left, right).into(),
            ClassQuery::IsInstance | ClassQuery::CheckInstance if left == 0 => 0,
            ClassQuery::IsInstance => self.inherits(self.class_of(left)?, right).into(),
            ClassQuery::CheckInstance => match self.class_of(left)? {
                class if self.inherits(class, right) => left,
                class => {
                    let (found, wanted) = (self.class_name(class)?, self.class_name(right)?);
                    return catchable(
                        ErrorKind::InvalidCast,
                        format!("invalid cast: this object is a `{found}`, not a `{wanted}`"),
                    );
                }
            },
            ClassQuery::Name => self.class(left)?.name,
            ClassQuery::Parent => self.class(left)?.parent,
        })
    }

    /// The error for a virtual call that has found no routine.
    pub(super) fn missing_method<T>(&self, class: u64) -> ExecResult<T> {
        let call = self.quoted_source();
        let kind = if class == 0 { ErrorKind::NilPointer } else { ErrorKind::AbstractMethod };
        catchable(
            kind,
            match class {
                0 => {
                    format!(
                        "{call} is virtual, but its class is nil or no constructor has been called"
                    )
                }
                _ => format!(
                    "{call} is abstract: `{}` does not override it",
                    self.class_name(class)?
                ),
            },
        )
    }

    fn new_instance(&mut self, class: u64) -> ExecResult<u64> {
        let cells = self.class(class)?.cells;
        let pointer = self.new_object(cells)?;
        let fields = self.memory.range_mut(object_address(pointer), cells)?;
        fields.fill(0);
        fields[0] = class;
        Ok(pointer)
    }

    pub(super) fn class(&self, value: u64) -> ExecResult<&ClassInfo> {
        if value == 0 {
            return catchable(
                ErrorKind::NilPointer,
                format!("the class is nil in {}", self.quoted_source()),
            );
        }
        self.bytecode.class(value).ok_or(ExecError::InvalidValue)
    }

    pub(super) fn class_name(&self, value: u64) -> ExecResult<String> {
        Ok(self.bytecode.program.declaration(self.class(value)?.declaration).ty.to_string())
    }

    pub(super) fn class_of(&self, pointer: u64) -> ExecResult<u64> {
        self.object(pointer, "is used")?;
        self.memory.get(object_address(pointer))
    }

    pub(super) fn inherits(&self, mut class: u64, other: u64) -> bool {
        while let Some(info) = self.bytecode.class(class) {
            if class == other || info.interfaces.iter().any(|it| it.0 == other) {
                return true;
            }
            class = info.parent;
        }
        false
    }
}
