//! Input and output on numbered channels, in the formats of the ALGOL 60 systems.

mod format;
mod layout;
mod port;
mod scan;
#[cfg(test)]
mod tests;
mod x1;

use std::sync::Arc;

use blockscope_ir::native::ChannelOp;

use self::layout::NumberLayout;
pub use self::port::CHANNEL_VARIABLE_PREFIX;
use self::port::{Port, Ports};
use crate::{Interrupt, IoContext, Value};

/// The most spaces or line ends that one call may write.
const MAX_COUNT: i64 = 1_000_000;
const SECONDS_IN_A_DAY: f64 = 86_400.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Channels {
    ports: Ports,
    /// The program knows a layout by its position here, counted from 1.
    layouts: Arc<Vec<NumberLayout>>,
}

impl Channels {
    pub(crate) fn call(
        &mut self,
        op: ChannelOp,
        arguments: &[Value],
        io: &mut IoContext<'_>,
    ) -> Result<Value, Interrupt> {
        use ChannelOp::*;
        Ok(match (op, arguments) {
            (InChar | InSymbol | InInteger | InReal, [channel, rest @ ..]) => {
                let port = Port::for_reading(channel.as_integer()?)?;
                self.read(op, port, rest, io)?
            }
            (ReadNumber, [device]) => {
                let port = self.ports.device(device.as_integer()?);
                self.read(op, port, &[], io)?
            }
            (ReadSymbol | ReadInteger, []) => self.read(op, Port::Standard, &[], io)?,
            (Format, [text]) => Value::Integer(self.intern_layout(text.as_string()?)?),
            (Open, [_]) => Value::Unset,
            (Close, [device]) => {
                self.ports.close(device.as_integer()?);
                Value::Unset
            }
            (Random, []) => Value::Real(io.random().f64()),
            (SeedRandom, [seed]) => {
                io.random().seed(seed.as_real()?.to_bits());
                Value::Unset
            }
            (TimeOfDay, []) => Value::Real(io.now().as_secs_f64() % SECONDS_IN_A_DAY),
            _ => {
                let (port, values) = self.destination(op, arguments)?;
                let bytes = self.show(op, port, values)?;
                self.ports.write(port, &bytes, io)?;
                Value::Unset
            }
        })
    }

    fn read(
        &mut self,
        op: ChannelOp,
        port: Port,
        arguments: &[Value],
        io: &mut IoContext<'_>,
    ) -> Result<Value, Interrupt> {
        use ChannelOp::*;
        let input = &mut self.ports.reader(port, io)?;
        Ok(match (op, arguments) {
            (InChar, [text]) => {
                let byte = input.expect_byte()?;
                // MARST uses `strchr`, which finds a NUL at the end of any string.
                let position = text.as_string()?.iter().chain(&[0]).position(|&it| it == byte);
                Value::Integer(position.map_or(0, |at| at as i64 + 1))
            }
            (InSymbol, [text]) => {
                let byte = input.expect_byte()?;
                let position = text.as_string()?.iter().position(|&it| it == byte);
                Value::Integer(position.map_or(-i64::from(byte), |at| at as i64))
            }
            (InInteger | ReadInteger, []) => Value::Integer(scan::integer(input)?),
            (InReal, []) => Value::Real(scan::real(input)?),
            (ReadNumber, []) => Value::Real(scan::next_number(input)?),
            (ReadSymbol, []) => Value::Integer(x1::read_symbol(input)?),
            _ => wrong_arguments(op),
        })
    }

    /// Where an output procedure writes, and the arguments that say what.
    fn destination<'a>(
        &self,
        op: ChannelOp,
        arguments: &'a [Value],
    ) -> Result<(Port, &'a [Value]), Interrupt> {
        use ChannelOp::*;
        Ok(match (op, arguments) {
            (
                OutString | OutChar | OutSymbol | OutSpace | OutInteger | OutReal | OutBoolean,
                [channel, rest @ ..],
            ) => (Port::for_writing(channel.as_integer()?)?, rest),
            (
                NewLines | Spaces | Tabs | SystemAction | WriteText | WriteFormatted | Output,
                [device, rest @ ..],
            ) => (self.ports.device(device.as_integer()?), rest),
            _ => (Port::Standard, arguments),
        })
    }

    /// What an output procedure writes.
    fn show(&self, op: ChannelOp, port: Port, values: &[Value]) -> Result<Vec<u8>, Interrupt> {
        use ChannelOp::*;
        Ok(match (op, values) {
            (OutString | PrintText | WriteText, [text]) => text.as_string()?.to_vec(),
            (OutChar, [text, at]) => vec![character(text.as_string()?, at.as_integer()?, 1)?],
            (OutSymbol, [text, at]) => match at.as_integer()? {
                code @ -255..0 => vec![-code as u8],
                at => vec![character(text.as_string()?, at, 0)?],
            },
            (OutSpace, []) => vec![b' '],
            (OutInteger, [value]) => format!("{} ", value.as_integer()?).into(),
            (OutReal, [value]) => (format::general(value.as_real()?, 12) + " ").into(),
            (OutBoolean, [value]) => format!("{} ", value.as_boolean()?).into(),
            (NewLines, [count]) => repeat(b'\n', count.as_integer()?)?,
            (Spaces, [count]) => repeat(b' ', count.as_integer()?)?,
            (Tabs, [count]) => repeat(b'\t', count.as_integer()?)?,
            (SystemAction, [function, quantity]) => {
                let column = self.ports.column(port);
                system_action(function.as_integer()?, quantity.as_integer()?, column)?
            }
            (Print, _) => values.iter().map(x1::show).collect::<Result<Vec<_>, _>>()?.join(&b' '),
            (Fixed | AbsoluteFixed, [integer_digits, decimals, value]) => {
                x1::fixed(width(integer_digits)?, width(decimals)?, value.as_real()?, op == Fixed)
                    .into()
            }
            (Floating, [digits, exponent_width, value]) => {
                x1::floating(width(digits)?, width(exponent_width)?, value.as_real()?).into()
            }
            (PrintSymbol, [code]) => x1::symbol(code.as_integer()?)?.into(),
            (PrintColumns, _) => format::columns(values)?,
            (PrintWidth, [value, field_width, precision]) => {
                format::padded(value.as_real()?, width(field_width)?, width(precision)?).into()
            }
            (Display, [value]) => format::display(value)?,
            (DisplayLine, [value]) => [format::display(value)?, vec![b'\n']].concat(),
            (WriteFormatted, [layout, value]) => {
                self.layout(layout.as_integer()?)?.show(value.as_real()?).into()
            }
            (Output, [value]) => {
                NumberLayout::parse(layout::STANDARD)?.show(value.as_real()?).into()
            }
            _ => wrong_arguments(op),
        })
    }

    fn intern_layout(&mut self, text: &[u8]) -> Result<i64, Interrupt> {
        let layout = NumberLayout::parse(&String::from_utf8_lossy(text))?;
        let index = self.layouts.iter().position(|known| *known == layout).unwrap_or_else(|| {
            Arc::make_mut(&mut self.layouts).push(layout);
            self.layouts.len() - 1
        });
        Ok(index as i64 + 1)
    }

    fn layout(&self, number: i64) -> Result<&NumberLayout, Interrupt> {
        let found =
            usize::try_from(number).ok().and_then(|it| self.layouts.get(it.checked_sub(1)?));
        found
            .ok_or_else(|| Interrupt::fault(format!("{number} is not a layout that `format` gave")))
    }
}

/// Lowering checks every call, so this is a bug in blockscope and not in the program.
fn wrong_arguments(op: ChannelOp) -> ! {
    panic!("{op:?} was lowered with the wrong number of arguments")
}

/// The character at a position, where the first is at `first`.
fn character(text: &[u8], position: i64, first: i64) -> Result<u8, Interrupt> {
    let index = usize::try_from(position.saturating_sub(first)).ok();
    index.and_then(|index| text.get(index).copied()).ok_or_else(|| {
        let last = text.len() as i64 - 1 + first;
        Interrupt::fault(format!("position {position} is outside the string's {first} to {last}"))
    })
}

fn repeat(byte: u8, count: i64) -> Result<Vec<u8>, Interrupt> {
    if count > MAX_COUNT {
        return Err(Interrupt::fault(format!(
            "a count of {count} is above the limit, {MAX_COUNT}"
        )));
    }
    Ok(vec![byte; count.max(0) as usize])
}

/// A field width or a number of digits. A negative one means none.
fn width(value: &Value) -> Result<usize, Interrupt> {
    let (width, limit) = (value.as_integer()?.max(0) as usize, format::MAX_WIDTH);
    if width > limit {
        return Err(Interrupt::fault(format!("a width of {width} is above the limit, {limit}")));
    }
    Ok(width)
}

/// IBM's `SYSACT`, for a line that already holds `column` characters.
fn system_action(function: i64, quantity: i64, column: usize) -> Result<Vec<u8>, Interrupt> {
    let column = column as i64;
    match function {
        // Moves to a position counted from 1, on the next line if this one is past it.
        2 if quantity > column => repeat(b' ', quantity - 1 - column),
        2 => Ok([vec![b'\n'], repeat(b' ', quantity.saturating_sub(1))?].concat()),
        // Line length, page length, spaces between numbers, and opening mean nothing to a stream.
        6 | 8 | 10 | 12 => Ok(Vec::new()),
        // Moves on by some lines, or to a line of the next page.
        14 | 15 => repeat(b'\n', quantity),
        _ => Err(Interrupt::fault(format!(
            "SYSACT function {function} is not supported; 2, 6, 8, 10, 12, 14 and 15 are"
        ))),
    }
}
