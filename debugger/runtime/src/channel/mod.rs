//! Input and output on numbered channels, in the formats of the ALGOL 60 systems.

use blockscope_ir::native::ChannelOp;

use crate::{Interrupt, Outside, Stream, Value};

#[derive(Clone, Debug, Default)]
pub(crate) struct Channels {}

impl Channels {
    pub(crate) fn call(
        &mut self,
        op: ChannelOp,
        arguments: &[Value],
        outside: &mut Outside<'_>,
    ) -> Result<Value, Interrupt> {
        let bytes = match (op, arguments) {
            (ChannelOp::OutString, [_, text]) => text.as_text()?.to_vec(),
            (ChannelOp::OutInteger, [_, value]) => format!("{} ", value.as_integer()?).into(),
            _ => return Err(Interrupt::fault(format!("{op:?} is not supported"))),
        };
        outside.write(Stream::Output, &bytes).map(|()| Value::Unset)
    }
}
