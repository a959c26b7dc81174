//! Functions of texts and numbers that touch nothing outside.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextOp {}
