//! Text files and files of values, reached through handles.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileOp {}
