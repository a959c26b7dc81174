//! One module for each rule, which declares it and applies it.

pub(crate) mod assignment_to_expression;
pub(crate) mod closure_into_recursion;
pub(crate) mod control_variable_modified;
pub(crate) mod costly_name_parameter;
pub(crate) mod dependent_name_parameters;
pub(crate) mod empty_body;
pub(crate) mod invalid_pointer;
pub(crate) mod jump_into_for;
pub(crate) mod misleading_indentation;
pub(crate) mod missing_result;
pub(crate) mod read_before_assignment;
pub(crate) mod shadowed_name;
pub(crate) mod subscript_out_of_bounds;
pub(crate) mod suppression;
pub(crate) mod swallowed_statement;
pub(crate) mod undeclared_file;
pub(crate) mod unreachable_code;
pub(crate) mod unspecified_parameter;
pub(crate) mod unused_declaration;
pub(crate) mod unused_unit;

use crate::Rule;

/// In the order of the reference.
pub(crate) const ALL: &[&Rule] = &[
    &closure_into_recursion::RULE,
    &swallowed_statement::RULE,
    &empty_body::RULE,
    &misleading_indentation::RULE,
    &assignment_to_expression::RULE,
    &dependent_name_parameters::RULE,
    &costly_name_parameter::RULE,
    &missing_result::RULE,
    &read_before_assignment::RULE,
    &invalid_pointer::NIL,
    &invalid_pointer::DISPOSED,
    &unused_declaration::RULE,
    &unused_unit::RULE,
    &unreachable_code::RULE,
    &jump_into_for::RULE,
    &control_variable_modified::RULE,
    &subscript_out_of_bounds::RULE,
    &undeclared_file::RULE,
    &shadowed_name::RULE,
    &unspecified_parameter::RULE,
    &suppression::UNUSED,
    &suppression::INVALID,
];
