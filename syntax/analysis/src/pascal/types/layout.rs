//! The layout of the components of typed files.

pub(in crate::pascal) use blockscope_ir::layout::size;
use blockscope_ir::layout::{field_offsets, has_overlap};
use blockscope_ir::native::{FileLayout, LayoutPart, Precision};
use blockscope_ir::{SET_CELLS, Type};

/// The most cells in a component of a file, each of which its layout lists.
pub(in crate::pascal) const MAX_COMPONENT_CELLS: u64 = 1 << 20;

pub(in crate::pascal) fn of_file(component: &Type, is_iso: bool) -> FileLayout {
    let mut parts = Vec::new();
    if is_iso {
        parts.resize(component.cells() as usize, LayoutPart::Tagged);
    } else {
        add_parts(component, &mut parts);
    }
    let is_structure = matches!(component, Type::Array(_) | Type::Record(_) | Type::Set { .. });
    FileLayout { is_structure, parts }
}

fn add_parts(ty: &Type, parts: &mut Vec<LayoutPart>) {
    match ty {
        _ if ty.cells() == 0 => {}
        Type::SizedReal(Precision::Extended) => {
            parts.extend([LayoutPart::Real(8), LayoutPart::Gap(2)])
        }
        Type::Real | Type::SizedReal(_) => parts.push(LayoutPart::Real(size(ty) as u8)),
        Type::String { .. } => parts.push(LayoutPart::ShortString((size(ty) - 1) as u8)),
        Type::Set { .. } => {
            let bytes = |cell| size(ty).saturating_sub(8 * cell).min(8) as u8;
            parts.extend((0..SET_CELLS).map(|cell| LayoutPart::Unsigned(bytes(cell))));
        }
        Type::Array(array) => (0..array.length()).for_each(|_| add_parts(&array.element, parts)),
        Type::Record(record) if has_overlap(record) => {
            parts.extend((0..record.cells).map(|_| LayoutPart::Signed(8)));
        }
        Type::Record(record) => {
            let mut end = 0;
            for (field, start) in record.fields.iter().zip(field_offsets(record)) {
                parts.push(LayoutPart::Gap((start - end) as u8));
                add_parts(&field.ty, parts);
                end = start + size(&field.ty);
            }
            parts.push(LayoutPart::Gap((size(ty) - end) as u8));
        }
        _ if ty.bounds().is_some_and(|(low, _)| low < 0) => {
            parts.push(LayoutPart::Signed(size(ty) as u8));
        }
        _ => parts.push(LayoutPart::Unsigned(size(ty) as u8)),
    }
}
