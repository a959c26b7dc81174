//! Encoding and decoding the components of a typed file.

use blockscope_ir::native::{FileLayout, LayoutPart};

use crate::{Interrupt, Value};

/// The first byte of a [`LayoutPart::Tagged`] cell that has a value.
const INTEGER_TAG: u8 = 1;
const REAL_TAG: u8 = 2;

const OVERFLOW: &str = "a real number has overflowed, so it cannot be written to a file";

pub(super) fn encode(layout: &FileLayout, value: &Value) -> Result<Vec<u8>, Interrupt> {
    let cells = match value {
        Value::List(cells) => cells,
        single => std::slice::from_ref(single),
    };

    let (mut cells, mut bytes) = (cells.iter(), Vec::with_capacity(layout.size()));
    for &part in &layout.parts {
        let end = bytes.len() + part.size();
        let cell = if matches!(part, LayoutPart::Gap(_)) { None } else { cells.next() };
        let bits = match cell {
            Some(&Value::Integer(value)) => value as u64,
            Some(&Value::Boolean(value)) => value.into(),
            Some(&Value::Real(value)) => value.to_bits(),
            _ => 0,
        };
        match (part, cell) {
            (_, None | Some(Value::Unset)) => {}
            (LayoutPart::ShortString(capacity), Some(Value::String(text))) => {
                bytes.push(text.len().min(capacity.into()) as u8);
                bytes.extend(text.iter());
            }
            (LayoutPart::Tagged, Some(cell)) => {
                bytes.push(if matches!(cell, Value::Real(_)) { REAL_TAG } else { INTEGER_TAG });
                bytes.extend(bits.to_le_bytes());
            }
            (LayoutPart::Real(_), _) if !f64::from_bits(bits).is_finite() => {
                return Err(Interrupt::fault(OVERFLOW));
            }
            (LayoutPart::Real(4), _) => bytes.extend((f64::from_bits(bits) as f32).to_le_bytes()),
            _ => bytes.extend(bits.to_le_bytes()),
        }
        bytes.resize(end, 0);
    }
    bytes.resize(bytes.len().max(1), 0);
    Ok(bytes)
}

pub(super) fn decode(layout: &FileLayout, mut bytes: &[u8]) -> Value {
    let mut cells = layout.parts.iter().filter_map(|&part| {
        let bytes = bytes.split_off(..part.size())?;
        Some(match part {
            LayoutPart::Gap(_) => return None,
            LayoutPart::Unsigned(_) => Value::Integer(read_le(bytes) as i64),
            LayoutPart::Signed(size) => {
                let unused = 64 - 8 * u32::from(size.clamp(1, 8));
                Value::Integer((read_le(bytes) << unused) as i64 >> unused)
            }
            LayoutPart::Real(4) => Value::Real(f32::from_bits(read_le(bytes) as u32).into()),
            LayoutPart::Real(_) => Value::Real(f64::from_bits(read_le(bytes))),
            LayoutPart::ShortString(capacity) => {
                Value::string(&bytes[1..=bytes[0].min(capacity).into()])
            }
            LayoutPart::Tagged => match bytes[0] {
                INTEGER_TAG => Value::Integer(read_le(&bytes[1..]) as i64),
                REAL_TAG => Value::Real(f64::from_bits(read_le(&bytes[1..]))),
                _ => Value::Unset,
            },
        })
    });
    if layout.is_structure {
        Value::List(cells.collect())
    } else {
        cells.next().unwrap_or(Value::Unset)
    }
}

fn read_le(bytes: &[u8]) -> u64 {
    bytes.iter().take(8).rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte))
}

/// The first infinity or NaN in a component. A file may hold them, but a program's reals may not.
pub(super) fn non_finite(component: &Value) -> Option<f64> {
    match component {
        Value::List(cells) => cells.iter().find_map(non_finite),
        &Value::Real(real) if !real.is_finite() => Some(real),
        _ => None,
    }
}
