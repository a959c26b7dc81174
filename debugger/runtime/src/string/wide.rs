//! Wide strings, which hold UTF-16.

use blockscope_ir::native::WideOp;

use super::{Arguments, check_length};
use crate::{Interrupt, Value};

pub(super) fn call(op: WideOp, args: Arguments<'_>) -> Result<Value, Interrupt> {
    let units = |at| -> Result<Vec<u16>, Interrupt> {
        Ok(args.string(at)?.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it)).collect())
    };
    Ok(match op {
        WideOp::FromBytes => wide(args.string(0)?.iter().map(|&it| it.into()))?,
        WideOp::ToBytes => {
            let bytes = units(0)?.into_iter().map(|it| u8::try_from(it).unwrap_or(b'?'));
            Value::string(Vec::from_iter(bytes))
        }
        WideOp::FromUtf8 => wide(args.string(0)?.utf8_chunks().flat_map(|chunk| {
            let unknown = (!chunk.invalid().is_empty()).then_some(b'?'.into());
            chunk.valid().encode_utf16().chain(unknown)
        }))?,
        WideOp::ToUtf8 => Value::string(String::from_iter(char::decode_utf16(units(0)?).flatten())),
        WideOp::FromUnit => wide([args.integer(0)? as u16])?,
        WideOp::Pad => {
            let (text, width) = (units(0)?, check_length(args.count(1)?)?);
            wide(std::iter::repeat_n(b' '.into(), width.saturating_sub(text.len())).chain(text))?
        }
        WideOp::Compare => Value::Integer(units(0)?.cmp(&units(1)?) as i64),
        WideOp::Position => {
            let (part, text, from) = (units(0)?, units(1)?, args.count(2)?);
            let rest = text.get(from.wrapping_sub(1)..).filter(|_| !part.is_empty());
            let found = rest.and_then(|it| it.windows(part.len()).position(|it| it == part));
            Value::Integer(found.map_or(0, |at| (at + from) as i64))
        }
    })
}

fn wide(units: impl IntoIterator<Item = u16>) -> Result<Value, Interrupt> {
    let bytes = Vec::from_iter(units.into_iter().flat_map(u16::to_le_bytes));
    check_length(bytes.len())?;
    Ok(Value::string(bytes))
}
