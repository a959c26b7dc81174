//! The fast path: the dispatch loop that executes almost every instruction.
//!
//! It borrows only the cells, and not the whole machine, so that its state stays in CPU registers.
//! When an instruction is rare, allocates or fails, the loop *bails out* before changing anything,
//! and [`slow_path`](super::slow_path) executes that one instruction.

mod view;

use std::cell::Cell;
use std::hint::cold_path;

use blockscope_ir::SET_CELLS;

use self::view::{
    Evaluation, MemoryView, apply_operator, convert, evaluate_float_expr, floor, in_range,
    initialized, position,
};
use super::Registers;
use super::control::StopCheck;
use super::memory::Memory;
use super::sharing::with_share_change;
use crate::bytecode::cell::{
    Address, ArgKind, CHUNK_HEADER, FRAME_HEADER, HEAP, KIND_MASK, TAG_MASK, Tag, UNSET, closure,
    high, low, pair,
};
use crate::bytecode::{Bytecode, Instruction, Link, Slot, StringEdit};

/// Why the loop has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// The deadline, a trap or the [`StopCheck`] stopped it.
    Paused,
    /// The next instruction needs the [slow path](super::slow_path).
    Bail,
}

pub(super) struct LoopParams<'a> {
    pub(super) bytecode: &'a Bytecode,
    /// The bytecode's own instructions, or a copy with traps.
    pub(super) code: &'a [Instruction],
    /// The number of ticks to stop at, which is in the future.
    pub(super) deadline: u64,
    /// Whether frame entry takes the slow path, which records the frame.
    pub(super) tracks_frames: bool,
}

/// The loop is specialised for three kinds of run, so that none pays for another's checks.
pub(super) const PLAIN: u8 = 0;
/// Consults the [`StopCheck`] after each instruction.
pub(super) const STEPPING: u8 = 1;
/// Writes the undo log, for a watch.
pub(super) const LOGGED: u8 = 2;

#[inline(never)]
pub(super) fn execute<const KIND: u8>(
    params: &LoopParams<'_>,
    registers: &mut Registers,
    memory: &mut Memory,
    stop_check: &mut StopCheck<'_>,
) -> Exit {
    use Instruction::*;

    let Memory { stack, heap, allocator, undo, .. } = memory;
    let cells = MemoryView {
        stack: Cell::from_mut(&mut stack[..allocator.stack_end]).as_slice_of_cells(),
        heap: Cell::from_mut(&mut heap[..]).as_slice_of_cells(),
    };
    let (code, routines, initial_cell) =
        (params.code, &params.bytecode.routines[..], params.bytecode.initial_cell());
    let Some(mut f) = cells.frame(registers.frame) else { return Exit::Bail };
    // The length is a power of two, so a mask does the work of a bounds check.
    let mask = code.len() - 1;
    let code = &code[..=mask];
    let mut pc = registers.pc as usize;
    // Fetch the first instruction from the unpatched code, so that resuming steps past a trap.
    let mut instruction = params.bytecode.code.get(pc).unwrap_or(&EndOfWatch);
    let mut fuel = params.deadline - registers.ticks;
    let mut has_executed = false;

    'run: loop {
        /// Leaves the loop before the next instruction.
        macro_rules! pause {
            () => {{
                *registers =
                    Registers { pc: pc as u32, frame: f.address, ticks: params.deadline - fuel };
                return Exit::Paused;
            }};
        }
        macro_rules! fetch {
            () => {
                instruction = &code[pc & mask]
            };
        }
        /// Unwraps an option, or bails out to the slow path.
        macro_rules! or_bail {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => {
                        cold_path();
                        break 'run;
                    }
                }
            };
        }
        macro_rules! require {
            ($condition:expr) => {
                if !$condition {
                    cold_path();
                    break 'run;
                }
            };
        }
        macro_rules! store {
            ($address:expr, $value:expr) => {
                store!(at, $address, $value)
            };
            ($find:ident, $address:expr, $value:expr) => {{
                let address: Address = $address;
                let cell = or_bail!(cells.$find(address));
                if KIND == LOGGED && undo.covers(address) {
                    undo.save(address, |at| cells.at(at).map_or(0, Cell::get));
                }
                cell.set($value);
            }};
        }
        macro_rules! change_share_count {
            ($handle:expr, $change:expr) => {{
                let header = $handle.wrapping_sub(CHUNK_HEADER as u64);
                let old = cells.in_heap(header).map(Cell::get);
                if let Some(new) = old.and_then(|old| with_share_change(old, $change)) {
                    store!(in_heap, header, new);
                }
            }};
        }
        /// Loads an optional cell, and bails out if it is missing or uninitialised.
        macro_rules! load {
            ($to:expr, $cell:expr) => {
                f.set($to, or_bail!(initialized(or_bail!($cell).get())))
            };
        }
        macro_rules! jump {
            ($target:expr) => {{
                pc = $target as usize;
                fuel -= 1;
                if fuel == 0 {
                    cold_path();
                    pause!();
                }
                fetch!();
                continue 'run;
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    jump!($target)
                }
            };
        }
        /// Builds a frame at a slot and jumps to `entry`. If `skip` is true, the call returns past
        /// the next instruction.
        macro_rules! call {
            ($frame:expr, $caller:expr, $link:expr, $entry:expr, $skip:expr) => {{
                let callee = or_bail!(cells.frame(f.address_of($frame)));
                let return_point = pc as u32 + 1 + u32::from($skip);
                callee.set_pair(
                    0,
                    [pair(f.address_of($caller), $link), pair(return_point, f.address)],
                );
                f = callee;
                jump!($entry)
            }};
        }
        macro_rules! ret {
            ($result:expr) => {{
                let return_cell = f.get(1);
                let caller = or_bail!(cells.frame(low(return_cell)));
                $result;
                if KIND == STEPPING {
                    stop_check.note_return(pc as u32, f.address, caller.address);
                }
                f = caller;
                jump!(high(return_cell))
            }};
        }
        macro_rules! integer {
            ($to:expr, $option:expr) => {
                f.set($to, or_bail!($option) as u64)
            };
        }
        macro_rules! real {
            ($to:expr, $value:expr) => {
                f.set($to, f64::to_bits($value))
            };
        }
        /// Leaves what is not an ordinary number to the slow path, if it may be an error.
        macro_rules! trap_if {
            ($is_special:expr) => {
                if $is_special {
                    cold_path();
                    require!(!params.bytecode.program.rules.traps_reals);
                }
            };
        }
        macro_rules! finite {
            ($to:expr, $value:expr) => {{
                let bits = f64::to_bits($value);
                trap_if!(bits << 1 >= f64::INFINITY.to_bits() << 1);
                f.set($to, bits)
            }};
        }
        /// The operands of a comparison of reals.
        macro_rules! ordered {
            ($left:expr, $right:expr) => {{
                let (left, right): (f64, f64) = ($left, $right);
                trap_if!(left.is_nan() || right.is_nan());
                (left, right)
            }};
        }

        if KIND == STEPPING {
            if has_executed
                && stop_check.should_pause(pc as u32, f.address, |at| cells.at(at).map(Cell::get))
            {
                pause!();
            }
            has_executed = true;
        }
        match *instruction {
            Constant { to, value } => f.set(to, value),
            Move { to, from } => f.set(to, f.get(from)),
            MoveMany { to, from, count } => f.move_many(to, from, count),
            Read { to, from } => f.set(to, or_bail!(initialized(f.get(from)))),
            ReadSet { set } => require!(f.get(set) != UNSET),
            LoadFixed { to, address } => f.set(to, or_bail!(cells.load(address))),
            StoreFixed { from, address } => store!(address, f.get(from)),
            LoadParent { to, offset } => load!(to, cells.linked_cell(f, Link { hops: 1, offset })),
            LoadOuter { to, link } => load!(to, cells.linked_cell(f, link)),
            LoadMany { to, address, count } => {
                or_bail!(cells.copy(f.address_of(to).into(), f.get(address), count))
            }
            StoreMany { from, address, count } => {
                require!(KIND != LOGGED);
                or_bail!(cells.copy(f.get(address), f.address_of(from).into(), count));
            }
            Copy { target, source, count: count @ ..=16 } => {
                require!(KIND != LOGGED);
                or_bail!(cells.copy(f.get(target), f.get(source), count as u16));
            }
            StoreOuter { from, link } => {
                store!(or_bail!(cells.follow(f, link)).into(), f.get(from))
            }
            Load { to, address, offset } => {
                f.set(to, or_bail!(cells.load(f.get(address).wrapping_add(offset.into()))));
            }
            Store { from, address, offset } => {
                store!(f.get(address).wrapping_add(offset.into()), f.get(from));
            }
            StackAddress { to, link, high } => {
                f.set(to, pair(high, or_bail!(cells.follow(f, link))))
            }

            Add { to, left, right } => integer!(to, f.integer(left).checked_add(f.integer(right))),
            Subtract { to, left, right } => {
                integer!(to, f.integer(left).checked_sub(f.integer(right)))
            }
            Multiply { to, left, right } => {
                integer!(to, f.integer(left).checked_mul(f.integer(right)))
            }
            Quotient { to, left, right } => {
                integer!(to, f.integer(left).checked_div(f.integer(right)))
            }
            Remainder { to, left, right } => {
                integer!(to, f.integer(left).checked_rem(f.integer(right)))
            }
            Modulo { to, left, right } => {
                require!(f.integer(right) > 0);
                integer!(to, f.integer(left).checked_rem_euclid(f.integer(right)));
            }
            AddConstant { to, left, right } => integer!(to, f.integer(left).checked_add(right)),
            MultiplyConstant { to, left, right } => {
                integer!(to, f.integer(left).checked_mul(right))
            }
            QuotientConstant { to, left, right } => {
                integer!(to, f.integer(left).checked_div(right.into()))
            }
            RemainderConstant { to, left, right } => {
                integer!(to, f.integer(left).checked_rem(right.into()))
            }
            ModuloConstant { to, left, right } => {
                integer!(to, f.integer(left).checked_rem_euclid(right.into()));
            }
            RangeCheck { to, from, low, span } => {
                integer!(to, in_range(f.integer(from), low, span))
            }
            AddInRange { to, left, right, low, span } => {
                integer!(
                    to,
                    in_range(or_bail!(f.integer(left).checked_add(f.integer(right))), low, span)
                );
            }
            SubtractInRange { to, left, right, low, span } => {
                integer!(
                    to,
                    in_range(or_bail!(f.integer(left).checked_sub(f.integer(right))), low, span)
                );
            }
            MultiplyInRange { to, left, right, low, span } => {
                integer!(
                    to,
                    in_range(or_bail!(f.integer(left).checked_mul(f.integer(right))), low, span)
                );
            }
            AddConstantInRange { to, left, right, low, span } => {
                // A sum that wraps around is far outside any 32-bit range, so no overflow check is
                // needed.
                integer!(to, in_range(f.integer(left).wrapping_add(right.into()), low, span));
            }
            Negate { to, from } => integer!(to, f.integer(from).checked_neg()),
            Abs { to, from } => integer!(to, f.integer(from).checked_abs()),
            BitAnd { to, left, right } => f.set(to, f.get(left) & f.get(right)),
            BitOr { to, left, right } => f.set(to, f.get(left) | f.get(right)),
            BitXor { to, left, right } => f.set(to, f.get(left) ^ f.get(right)),
            BitXorConstant { to, left, right } => f.set(to, f.get(left) ^ right as u64),
            ShiftLeft { to, left, right } => f.set(to, f.get(left).wrapping_shl(low(f.get(right)))),
            ShiftRight { to, left, right } => {
                f.set(to, f.get(left).wrapping_shr(low(f.get(right))))
            }
            Less { to, left, right, when } => {
                f.set(to, ((f.integer(left) < f.integer(right)) == when).into())
            }
            Equal { to, left, right, when } => {
                f.set(to, ((f.get(left) == f.get(right)) == when).into())
            }

            AddReal { to, left, right } => finite!(to, f.real(left) + f.real(right)),
            SubtractReal { to, left, right } => finite!(to, f.real(left) - f.real(right)),
            MultiplyReal { to, left, right } => finite!(to, f.real(left) * f.real(right)),
            DivideReal { to, left, right } => {
                // Shifting out the sign bit tests for both zeros.
                require!(f.get(right) << 1 != 0);
                finite!(to, f.real(left) / f.real(right));
            }
            AddProduct { to, other, left, right } => {
                finite!(to, f.real(other) + f.real(left) * f.real(right))
            }
            SubtractProduct { to, other, left, right } => {
                finite!(to, f.real(other) - f.real(left) * f.real(right))
            }
            AddRealConstant { to, left, right } => finite!(to, f.real(left) + right),
            MultiplyRealConstant { to, left, right } => finite!(to, f.real(left) * right),
            DivideRealConstant { to, left, right } => finite!(to, f.real(left) / right),
            NegateReal { to, from } => real!(to, -f.real(from)),
            AbsReal { to, from } => real!(to, f.real(from).abs()),
            Sqrt { to, from } => {
                real!(to, or_bail!(Some(f.real(from)).filter(|&it| it >= 0.0)).sqrt())
            }
            ToReal { to, from } => real!(to, f.integer(from) as f64),
            Floor { to, from, bias } => integer!(to, floor(f.real(from) + bias)),
            FloatExpr { to, float_expr } => {
                f.set(to, or_bail!(evaluate_float_expr(params.bytecode, float_expr, f)))
            }

            Unary { .. } | Binary { .. } => or_bail!(apply_operator(instruction, f)),
            Convert { to, from, have, want } => {
                f.put(to, or_bail!(convert(f.tagged(from, have as u64), want)), want)
            }

            Jump { target } => jump!(target),
            JumpIfLess { left, right, target } => {
                jump_if!(f.integer(left) < f.integer(right), target)
            }
            JumpIfLessEqual { left, right, target } => {
                jump_if!(f.integer(left) <= f.integer(right), target)
            }
            JumpIfEqual { left, right, target } => jump_if!(f.get(left) == f.get(right), target),
            JumpIfNotEqual { left, right, target } => jump_if!(f.get(left) != f.get(right), target),
            JumpIfLessConstant { left, right, target } => jump_if!(f.integer(left) < right, target),
            JumpIfGreaterConstant { left, right, target } => {
                jump_if!(f.integer(left) > right, target)
            }
            JumpIfEqualConstant { left, right, target } => {
                jump_if!(f.integer(left) == right, target)
            }
            JumpIfNotEqualConstant { left, right, target } => {
                jump_if!(f.integer(left) != right, target)
            }
            JumpIfLessReal { left, right, when, target } => {
                let (left, right) = ordered!(f.real(left), f.real(right));
                jump_if!((left < right) == when, target);
            }
            JumpIfLessEqualReal { left, right, when, target } => {
                let (left, right) = ordered!(f.real(left), f.real(right));
                jump_if!((left <= right) == when, target);
            }
            JumpIfEqualReal { left, right, when, target } => {
                let (left, right) = ordered!(f.real(left), f.real(right));
                jump_if!((left == right) == when, target);
            }
            JumpIfLessRealConstant { left, right, when, target } => {
                let (left, right) = ordered!(f.real(left), right);
                jump_if!((left < right) == when, target)
            }
            JumpIfGreaterRealConstant { left, right, when, target } => {
                let (left, right) = ordered!(f.real(left), right);
                jump_if!((left > right) == when, target)
            }
            JumpTable { selector, low, length } => {
                pc += position(f.integer(selector), low, length).unwrap_or(length.into()) as usize;
            }
            CountUp { variable, limit, target } => {
                if f.integer(variable) < f.integer(limit) {
                    f.set(variable, f.get(variable).wrapping_add(1));
                    jump!(target);
                }
            }
            CountDown { variable, limit, target } => {
                if f.integer(variable) > f.integer(limit) {
                    f.set(variable, f.get(variable).wrapping_sub(1));
                    jump!(target);
                }
            }
            StepUp { variable, step, limit, target } => {
                let next = or_bail!(f.integer(variable).checked_add(step.into()));
                f.set(variable, next as u64);
                jump_if!(next <= f.integer(limit), target);
            }
            StepUpToConstant { variable, step, limit, target } => {
                let next = or_bail!(f.integer(variable).checked_add(step.into()));
                f.set(variable, next as u64);
                jump_if!(next <= limit.into(), target);
            }
            Step { variable, step, limit, target } => {
                let (step, limit) = (f.integer(step), f.integer(limit));
                let next = or_bail!(f.integer(variable).checked_add(step));
                f.set(variable, next as u64);
                jump_if!(if step > 0 { next <= limit } else { step == 0 || next >= limit }, target);
            }
            StepToConstant { variable, step, limit, target } => {
                let (step, limit) = (f.integer(step), i64::from(limit));
                let next = or_bail!(f.integer(variable).checked_add(step));
                f.set(variable, next as u64);
                jump_if!(if step > 0 { next <= limit } else { step == 0 || next >= limit }, target);
            }
            Goto { label } => {
                require!(!params.bytecode.has_try);
                let label = f.get(label);
                let entry = or_bail!(params.bytecode.labels.get(closure::index(label)));
                let function_frame = low(label).wrapping_sub(entry.offset.into());
                require!(
                    function_frame <= f.address
                        && !(KIND == LOGGED && undo.covers(function_frame.into()))
                );
                f = or_bail!(cells.frame(function_frame));
                jump!(entry.pc);
            }

            BeginFrame { first, count } => {
                require!(!params.tracks_frames);
                f.fill(first, count, initial_cell);
            }
            EnterBlock { frame, parent, count } => {
                require!(!params.tracks_frames);
                f.set(frame, pair(f.address_of(parent), f.address_of(parent)));
                f.fill(frame.wrapping_add(FRAME_HEADER), count, initial_cell);
            }
            Call { frame, caller, link, target } => {
                call!(frame, caller, or_bail!(cells.follow(f, link)), target, false);
            }
            CallClosure { frame, caller, callee, signature } => {
                let routine = or_bail!(routines.get(closure::index(f.get(callee))));
                require!(routine.signature == signature);
                call!(frame, caller, low(f.get(callee)), routine.entry, false);
            }
            PassFormal { argument, caller, callee, index } => {
                let routine = or_bail!(routines.get(closure::index(f.get(callee))));
                if let Some(&Some(want)) = routine.formals.get(usize::from(index)) {
                    match or_bail!(cells.evaluate(f.pair(argument), want, routines)) {
                        Evaluation::Ready(value) => f.set_pair(argument, value),
                        Evaluation::Call { entry, link, .. } => {
                            call!(argument.wrapping_add(2), caller, link, entry, false);
                        }
                    }
                }
                pc += 1;
            }
            FinishPass { argument, callee, index } => {
                let routine = or_bail!(routines.get(closure::index(f.get(callee))));
                let want = or_bail!(*or_bail!(routine.formals.get(usize::from(index))));
                let (name, result) = (f.pair(argument), argument.wrapping_add(2));
                f.set_pair(argument, or_bail!(cells.finish(name, f, result, want, routines)));
            }
            CallFormal { frame, caller, callee, count, want } => {
                let routine = or_bail!(routines.get(closure::index(f.get(callee))));
                require!(routine.formals.len() == count.into());
                if count > 1 {
                    or_bail!(cells.frame(f.address_of(frame)));
                    let (mut to, mut from) =
                        (frame.wrapping_add(FRAME_HEADER), frame.wrapping_add(FRAME_HEADER));
                    for formal in &routine.formals {
                        f.set_pair(to, f.pair(from));
                        to = to.wrapping_add(if matches!(formal, None | Some(Tag::Any)) {
                            2
                        } else {
                            1
                        });
                        from = from.wrapping_add(2);
                    }
                }
                let skips_finish = want == routine.result || want == Tag::Void;
                call!(frame, caller, low(f.get(callee)), routine.entry, skips_finish);
            }
            FinishCall { frame, callee, want } => {
                let have = or_bail!(routines.get(closure::index(f.get(callee)))).result;
                f.set_pair(frame, or_bail!(convert(f.tagged(frame, have as u64), want)));
            }
            Return { from } => ret!(f.set(0, f.get(from))),
            ReturnMany { from, count } => ret!(f.move_many(0, from, count)),

            Thunk { to, caller, head, entry } => {
                f.set_pair(to, [pair(entry, head), f.address_of(caller).into()]);
            }
            VariableByName { to, link, head } => {
                f.set_pair(to, [head.into(), or_bail!(cells.follow(f, link)).into()]);
            }
            CopyByName { to, name } => f.set_pair(to, or_bail!(cells.by_name_arg(f, name))),
            LoadByName { frame, caller, name, want } => {
                match or_bail!(cells.evaluate(or_bail!(cells.by_name_arg(f, name)), want, routines))
                {
                    Evaluation::Ready(value) => f.set_pair(frame, value),
                    Evaluation::Call { entry, link, skips_finish } => {
                        call!(frame, caller, link, entry, skips_finish)
                    }
                }
                pc += 1;
            }
            FinishByName { frame, name, want } => {
                let name = or_bail!(cells.by_name_arg(f, name));
                f.set_pair(frame, or_bail!(cells.finish(name, f, frame, want, routines)));
            }
            AddressByName { frame, caller, name } => {
                let [head, payload] = or_bail!(cells.by_name_arg(f, name));
                if head as u8 & KIND_MASK != ArgKind::Variable as u8 {
                    require!(head as u8 & KIND_MASK == ArgKind::PlaceThunk as u8);
                    call!(frame, caller, low(payload), high(head), false);
                }
                f.set_pair(frame, [payload, head & TAG_MASK]);
            }
            LoadTagged { to, place, want } => {
                f.put(to, or_bail!(cells.load_as(f.pair(place), want)), want)
            }
            StoreTagged { from, place, have } => {
                let [address, tag] = f.pair(place);
                let [have, value] = f.tagged(from, have as u64);
                require!(tag == have);
                store!(address, value);
            }

            LoadVector { to, array, index, tag } => {
                load!(
                    to,
                    cells.element_at(or_bail!(cells.vector(f.get(array), f.get(index), tag)))
                );
            }
            StoreVector { from, array, index, tag } => {
                store!(
                    element_at,
                    or_bail!(cells.vector(f.get(array), f.get(index), tag)),
                    f.get(from)
                );
            }
            LoadOuterVector { to, array, index, tag } => {
                let array = or_bail!(cells.linked_cell(f, array)).get();
                load!(to, cells.element_at(or_bail!(cells.vector(array, f.get(index), tag))));
            }
            StoreOuterVector { from, array, index, tag } => {
                let array = or_bail!(cells.linked_cell(f, array)).get();
                store!(element_at, or_bail!(cells.vector(array, f.get(index), tag)), f.get(from));
            }
            LoadMatrix { to, array, row, column, tag } => {
                let address = or_bail!(cells.matrix(f.get(array), f.get(row), f.get(column), tag));
                load!(to, cells.element_at(address));
            }
            StoreMatrix { from, array, row, column, tag } => {
                let address = or_bail!(cells.matrix(f.get(array), f.get(row), f.get(column), tag));
                store!(element_at, address, f.get(from));
            }
            Bound { to, array, dimension, bound } => {
                let [_, _, _, lower, length] = or_bail!(cells.descriptor(f.get(array)));
                require!(dimension == 0 && f.get(array) != 0);
                let offset_from_lower = if bound == blockscope_ir::Bound::Upper {
                    length.get().wrapping_sub(1)
                } else {
                    0
                };
                f.set(to, lower.get().wrapping_add(offset_from_lower));
            }
            Subscript { to, array, indices, count } => {
                f.set_pair(to, or_bail!(cells.element(f.get(array), f, indices, count)));
            }
            LoadElement { to, base, index, low, length } => {
                let position = or_bail!(position(f.integer(index), low.into(), length));
                f.set(to, or_bail!(cells.load(f.get(base).wrapping_add(position))));
            }
            StoreElement { from, base, index, low, length } => {
                let position = or_bail!(position(f.integer(index), low.into(), length));
                store!(f.get(base).wrapping_add(position), f.get(from));
            }
            LoadStaticElement { to, index, low, length, base } => {
                let position = or_bail!(position(f.integer(index), low.into(), length));
                let cell = or_bail!(cells.heap.get(base as usize + position as usize));
                f.set(to, or_bail!(initialized(cell.get())));
            }
            StoreStaticElement { from, index, low, length, base } => {
                let position = or_bail!(position(f.integer(index), low.into(), length));
                store!(element_at, HEAP + u64::from(base) + position, f.get(from));
            }
            Index { to, base, index, low, stride, length } => {
                let position = or_bail!(position(f.integer(index), low.into(), length));
                f.set(to, f.get(base).wrapping_add(position * u64::from(stride)));
            }

            In { to, member, set } => {
                let member = f.get(member);
                let bits = f.get(set.wrapping_add((member / 64 % SET_CELLS) as Slot));
                f.set(to, u64::from(member < 64 * SET_CELLS) & bits >> (member % 64));
            }
            Length { to, string } => {
                f.set(to, or_bail!(cells.string(f.get(string), &params.bytecode.strings)).0)
            }
            CharAt { to, string, position, .. } => {
                let (string, at) = (f.get(string), f.get(position).wrapping_sub(1));
                let (length, constant) = or_bail!(cells.string(string, &params.bytecode.strings));
                require!(at < length);
                f.set(
                    to,
                    match constant {
                        Some(bytes) => (*or_bail!(bytes.get(at as usize))).into(),
                        None => or_bail!(cells.element_at(string + 1 + at / 8)).get().to_ne_bytes()
                            [at as usize % 8]
                            .into(),
                    },
                );
            }
            Truncate { to, string, capacity } => {
                let (length, _) = or_bail!(cells.string(f.get(string), &params.bytecode.strings));
                require!(length <= capacity.into());
                f.set(to, f.get(string));
            }
            // The slow path also tells data breakpoints and the undo log of the change.
            StoreChar { from, variable, position, .. } => {
                require!(KIND == PLAIN);
                or_bail!(cells.store_char(f.get(variable), f.get(position), f.get(from) as u8));
            }
            EditString { edit, to, operands, count, capacity, is_update } => {
                require!(KIND == PLAIN && is_update && edit == StringEdit::Append && count == 2);
                or_bail!(cells.append_char(f.get(to), f.pair(operands), capacity));
            }
            Retain { to, from } => {
                change_share_count!(f.get(from), 1);
                f.set(to, f.get(from));
            }
            RetainAt { address, offset } => {
                let handle = or_bail!(cells.at(f.get(address).wrapping_add(offset.into())));
                change_share_count!(handle.get(), 1);
            }
            Release { handle } => change_share_count!(f.get(handle), -1),
            IsSet { to, address, count: 1 } => {
                f.set(to, (or_bail!(cells.at(f.get(address))).get() != UNSET).into())
            }
            Deref { to, pointer, count } => {
                let pointer = f.get(pointer);
                // One comparison checks both the lock and the size, which share a cell.
                let lock = or_bail!(cells.heap.get(low(pointer).wrapping_sub(1) as usize));
                require!(lock.get() == pair(high(pointer), count) && high(pointer) != 0);
                f.set(to, HEAP + u64::from(low(pointer)));
            }
            DerefInstance { to, pointer, count } => {
                let pointer = f.get(pointer);
                let lock = or_bail!(cells.heap.get(low(pointer).wrapping_sub(1) as usize)).get();
                require!(high(lock) == high(pointer) && low(lock) >= count && high(pointer) != 0);
                f.set(to, HEAP + u64::from(low(pointer)));
            }
            LoadMethod { to, class, slot } => {
                let class = or_bail!(params.bytecode.class(f.get(class)));
                f.set(to, *or_bail!(class.virtuals.get(slot as usize).filter(|&&it| it != 0)));
            }
            FrameIdentity { to, frame } => {
                let ticks = params.deadline - fuel;
                // 30 bits of the clock, so that the collector never takes it for an address.
                f.set(to, pair(ticks as u32 % (1 << 30) + 1, f.address_of(frame)));
            }
            LoadCaptures { first, count } => {
                or_bail!(cells.copy(
                    f.address_of(first).into(),
                    HEAP + u64::from(low(f.get(0))),
                    count
                ));
                f.set(0, pair(high(f.get(0)), low(f.get(first))));
            }
            Nop => {}
            // Always the slow path. Listing them, instead of `_`, removes a range check from the
            // dispatch.
            Trap
            | Copy { .. }
            | Fill { .. }
            | IsSet { .. }
            | IsReferenced { .. }
            | MakePointer { .. }
            | ForTest { .. }
            | UndefinedSwitch { .. }
            | Native { .. }
            | NewDescriptor { .. }
            | NewDynamic { .. }
            | View { .. }
            | Row { .. }
            | Slice { .. }
            | CopyArray { .. }
            | CopyElements { .. }
            | ResizeArray { .. }
            | SpliceArray { .. }
            | CharAddress { .. }
            | ReadString { .. }
            | RetainAll { .. }
            | Include { .. }
            | SetRangeCheck { .. }
            | Pack { .. }
            | Unpack { .. }
            | AllocateStatics
            | Allocate { .. }
            | MoveToHeap { .. }
            | New { .. }
            | Dispose { .. }
            | Raise { .. }
            | RaiseAgain
            | Resume
            | CurrentException { .. }
            | DescribeError { .. }
            | AdoptObject { .. }
            | ListReferences { .. }
            | TakeObjectReferences { .. }
            | EndHandler { .. }
            | MakeClosure { .. }
            | Class { .. }
            | Lookup { .. }
            | BindDeep { .. }
            | Use { .. }
            | Fail { .. }
            | Halt { .. }
            | EndOfWatch => break,
        }
        pc += 1;
        fetch!();
    }
    *registers = Registers { pc: pc as u32, frame: f.address, ticks: params.deadline - fuel };
    if matches!(instruction, Trap) { Exit::Paused } else { Exit::Bail }
}
