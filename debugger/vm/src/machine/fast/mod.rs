//! The loop that runs almost every instruction.
//!
//! It only borrows the cells, so that all it needs stays in registers. An instruction that is rare,
//! allocates or does not go as usual is left untouched for [`general`](super::general).

mod cells;

use std::cell::Cell;
use std::hint::cold_path;

use self::cells::{
    Cells, Evaluation, convert, defined, floor, operate, position, within, work_out,
};
use super::Registers;
use super::control::Guard;
use super::memory::Memory;
use crate::bytecode::cell::{Address, Form, HEAP, Tag, UNSET, closure, high, low, pair};
use crate::bytecode::{Bytecode, Instruction, Link, Slot};

/// Why the loop has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// For the deadline, a trap or the guard.
    Paused,
    /// The next instruction is for [`general`](super::general).
    Unusual,
}

pub(super) struct Task<'a> {
    pub(super) bytecode: &'a Bytecode,
    /// The bytecode's own instructions, or a copy with traps.
    pub(super) code: &'a [Instruction],
    /// The number of ticks to stop at, which is in the future.
    pub(super) deadline: u64,
    /// Whether the beginning of a frame is unusual.
    pub(super) follows_frames: bool,
}

/// The kinds of run. Each has its own copy of the loop, so that none pays for another.
pub(super) const FREE: u8 = 0;
/// Asks the guard after each instruction.
pub(super) const GUARDED: u8 = 1;
/// Logs what it overwrites, for a watch.
pub(super) const LOGGED: u8 = 2;

#[inline(never)]
pub(super) fn execute<const KIND: u8>(
    task: &Task<'_>,
    registers: &mut Registers,
    memory: &mut Memory,
    guard: &mut Guard<'_>,
) -> Exit {
    use Instruction::*;

    let Memory { stack, heap, books, undo, .. } = memory;
    let cells = Cells {
        stack: Cell::from_mut(&mut stack[..books.stack_end]).as_slice_of_cells(),
        heap: Cell::from_mut(&mut heap[..]).as_slice_of_cells(),
    };
    let (code, routines, blank) = (task.code, &task.bytecode.routines[..], task.bytecode.blank());
    let Some(mut f) = cells.frame(registers.frame) else { return Exit::Unusual };
    // The length is a power of two, so a mask does the work of a bounds check.
    let mask = code.len() - 1;
    let code = &code[..=mask];
    let mut pc = registers.pc as usize;
    // A run always moves on, so the first instruction is never taken for a trap.
    let mut instruction = task.bytecode.code.get(pc).unwrap_or(&EndOfWatch);
    let mut fuel = task.deadline - registers.ticks;
    let mut has_moved = false;

    'run: loop {
        /// Ends the run before the next instruction.
        macro_rules! pause {
            () => {{
                *registers =
                    Registers { pc: pc as u32, frame: f.address, ticks: task.deadline - fuel };
                return Exit::Paused;
            }};
        }
        macro_rules! fetch {
            () => {
                instruction = &code[pc & mask]
            };
        }
        /// Unwraps an option, or leaves the instruction to the general case.
        macro_rules! usual {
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
                let cell = usual!(cells.$find(address));
                if KIND == LOGGED && undo.covers(address) {
                    undo.entries.push((address, cell.get()));
                }
                cell.set($value);
            }};
        }
        /// Loads the cell in an option.
        macro_rules! load {
            ($to:expr, $cell:expr) => {
                f.set($to, usual!(defined(usual!($cell).get())))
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
        /// Builds a frame at a slot, and goes to `entry`. It returns `skip` instructions late.
        macro_rules! call {
            ($frame:expr, $caller:expr, $link:expr, $entry:expr, $skip:expr) => {{
                let callee = usual!(cells.frame(f.address_of($frame)));
                let return_point = pc as u32 + 1 + u32::from($skip);
                callee.set_pair(
                    0,
                    [pair(f.address_of($caller), $link), pair(return_point, f.address)],
                );
                f = callee;
                jump!($entry)
            }};
        }
        macro_rules! give_back {
            ($result:expr) => {{
                let word = f.get(1);
                let caller = usual!(cells.frame(low(word)));
                $result;
                if KIND == GUARDED {
                    guard.note_return(pc as u32, f.address, caller.address);
                }
                f = caller;
                jump!(high(word))
            }};
        }
        macro_rules! integer {
            ($to:expr, $option:expr) => {
                f.set($to, usual!($option) as u64)
            };
        }
        macro_rules! real {
            ($to:expr, $value:expr) => {
                f.set($to, f64::to_bits($value))
            };
        }

        if KIND == GUARDED {
            if has_moved && guard.halts(pc as u32, f.address, |at| cells.at(at).map(Cell::get)) {
                pause!();
            }
            has_moved = true;
        }
        match *instruction {
            Constant { to, value } => f.set(to, value),
            Move { to, from } => f.set(to, f.get(from)),
            MoveMany { to, from, count } => f.move_many(to, from, count),
            Read { to, from } => f.set(to, usual!(defined(f.get(from)))),
            ReadSet { set } => require!(f.get(set) != UNSET),
            LoadFixed { to, address } => f.set(to, usual!(cells.load(address))),
            StoreFixed { from, address } => store!(address, f.get(from)),
            LoadParent { to, offset } => load!(to, cells.linked(f, Link { hops: 1, offset })),
            LoadOuter { to, link } => load!(to, cells.linked(f, link)),
            LoadMany { to, address, count } => {
                usual!(cells.copy(f.address_of(to).into(), f.get(address), count))
            }
            StoreMany { from, address, count } => {
                require!(KIND != LOGGED);
                usual!(cells.copy(f.get(address), f.address_of(from).into(), count));
            }
            Copy { target, source, count: count @ ..=16 } => {
                require!(KIND != LOGGED);
                usual!(cells.copy(f.get(target), f.get(source), count as u16));
            }
            StoreOuter { from, link } => store!(usual!(cells.follow(f, link)).into(), f.get(from)),
            Load { to, address, offset } => {
                f.set(to, usual!(cells.load(f.get(address).wrapping_add(offset.into()))));
            }
            Store { from, address, offset } => {
                store!(f.get(address).wrapping_add(offset.into()), f.get(from));
            }
            Locate { to, link, high } => f.set(to, pair(high, usual!(cells.follow(f, link)))),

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
            Within { to, from, low, span } => integer!(to, within(f.integer(from), low, span)),
            AddWithin { to, left, right, low, span } => {
                integer!(
                    to,
                    within(usual!(f.integer(left).checked_add(f.integer(right))), low, span)
                );
            }
            SubtractWithin { to, left, right, low, span } => {
                integer!(
                    to,
                    within(usual!(f.integer(left).checked_sub(f.integer(right))), low, span)
                );
            }
            MultiplyWithin { to, left, right, low, span } => {
                integer!(
                    to,
                    within(usual!(f.integer(left).checked_mul(f.integer(right))), low, span)
                );
            }
            AddConstantWithin { to, left, right, low, span } => {
                // A sum that wraps is far outside any such range.
                integer!(to, within(f.integer(left).wrapping_add(right.into()), low, span));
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

            AddReal { to, left, right } => real!(to, f.real(left) + f.real(right)),
            SubtractReal { to, left, right } => real!(to, f.real(left) - f.real(right)),
            MultiplyReal { to, left, right } => real!(to, f.real(left) * f.real(right)),
            DivideReal { to, left, right } => {
                require!(f.get(right) << 1 != 0);
                real!(to, f.real(left) / f.real(right));
            }
            AddProduct { to, other, left, right } => {
                real!(to, f.real(other) + f.real(left) * f.real(right))
            }
            SubtractProduct { to, other, left, right } => {
                real!(to, f.real(other) - f.real(left) * f.real(right))
            }
            AddRealConstant { to, left, right } => real!(to, f.real(left) + right),
            MultiplyRealConstant { to, left, right } => real!(to, f.real(left) * right),
            DivideRealConstant { to, left, right } => real!(to, f.real(left) / right),
            NegateReal { to, from } => real!(to, -f.real(from)),
            AbsReal { to, from } => real!(to, f.real(from).abs()),
            Sqrt { to, from } => {
                real!(to, usual!(Some(f.real(from)).filter(|&it| it >= 0.0)).sqrt())
            }
            ToReal { to, from } => real!(to, f.integer(from) as f64),
            Floor { to, from, bias } => integer!(to, floor(f.real(from) + bias)),
            Formula { to, formula } => real!(to, usual!(work_out(task.bytecode, formula, f))),

            Unary { .. } | Binary { .. } => usual!(operate(instruction, f)),
            Convert { to, from, have, want } => {
                f.put(to, usual!(convert(f.tagged(from, have as u64), want)), want)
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
                jump_if!((f.real(left) < f.real(right)) == when, target);
            }
            JumpIfLessEqualReal { left, right, when, target } => {
                jump_if!((f.real(left) <= f.real(right)) == when, target);
            }
            JumpIfEqualReal { left, right, when, target } => {
                jump_if!((f.real(left) == f.real(right)) == when, target);
            }
            JumpIfLessRealConstant { left, right, when, target } => {
                jump_if!((f.real(left) < right) == when, target)
            }
            JumpIfGreaterRealConstant { left, right, when, target } => {
                jump_if!((f.real(left) > right) == when, target)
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
                let next = usual!(f.integer(variable).checked_add(step.into()));
                f.set(variable, next as u64);
                jump_if!(next <= f.integer(limit), target);
            }
            StepUpToConstant { variable, step, limit, target } => {
                let next = usual!(f.integer(variable).checked_add(step.into()));
                f.set(variable, next as u64);
                jump_if!(next <= limit.into(), target);
            }
            Step { variable, step, limit, target } => {
                let (step, limit) = (f.integer(step), f.integer(limit));
                let next = usual!(f.integer(variable).checked_add(step));
                f.set(variable, next as u64);
                jump_if!(if step > 0 { next <= limit } else { step == 0 || next >= limit }, target);
            }
            StepToConstant { variable, step, limit, target } => {
                let (step, limit) = (f.integer(step), i64::from(limit));
                let next = usual!(f.integer(variable).checked_add(step));
                f.set(variable, next as u64);
                jump_if!(if step > 0 { next <= limit } else { step == 0 || next >= limit }, target);
            }
            Goto { label } => {
                let label = f.get(label);
                let entry = usual!(task.bytecode.labels.get(closure::index(label)));
                let host = low(label).wrapping_sub(entry.offset.into());
                require!(host <= f.address && !(KIND == LOGGED && undo.covers(host.into())));
                f = usual!(cells.frame(host));
                jump!(entry.pc);
            }

            Begin { first, count } => {
                require!(!task.follows_frames);
                f.fill(first, count, blank);
            }
            Enter { frame, parent, count } => {
                require!(!task.follows_frames);
                f.set(frame, pair(f.address_of(parent), f.address_of(parent)));
                f.fill(frame.wrapping_add(2), count, blank);
            }
            Call { frame, caller, link, target } => {
                call!(frame, caller, usual!(cells.follow(f, link)), target, false);
            }
            CallClosure { frame, caller, callee, signature } => {
                let routine = usual!(routines.get(closure::index(f.get(callee))));
                require!(routine.signature == signature);
                call!(frame, caller, low(f.get(callee)), routine.entry, false);
            }
            PassFormal { argument, caller, callee, index } => {
                let routine = usual!(routines.get(closure::index(f.get(callee))));
                if let Some(&Some(want)) = routine.formals.get(usize::from(index)) {
                    match usual!(cells.evaluate(f.pair(argument), want, routines)) {
                        Evaluation::Ready(value) => f.set_pair(argument, value),
                        Evaluation::Call { entry, link, .. } => {
                            call!(argument.wrapping_add(2), caller, link, entry, false);
                        }
                    }
                }
                pc += 1;
            }
            FinishPass { argument, callee, index } => {
                let routine = usual!(routines.get(closure::index(f.get(callee))));
                let want = usual!(*usual!(routine.formals.get(usize::from(index))));
                let (name, result) = (f.pair(argument), argument.wrapping_add(2));
                f.set_pair(argument, usual!(cells.finish(name, f, result, want, routines)));
            }
            CallFormal { frame, caller, callee, count, want } => {
                let routine = usual!(routines.get(closure::index(f.get(callee))));
                require!(routine.formals.len() == count.into());
                if count > 1 {
                    usual!(cells.frame(f.address_of(frame)));
                    let (mut to, mut from) = (frame.wrapping_add(2), frame.wrapping_add(2));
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
                let exact = want == routine.result || want == Tag::Void;
                call!(frame, caller, low(f.get(callee)), routine.entry, exact);
            }
            FinishCall { frame, callee, want } => {
                let have = usual!(routines.get(closure::index(f.get(callee)))).result;
                f.set_pair(frame, usual!(convert(f.tagged(frame, have as u64), want)));
            }
            Return { from } => give_back!(f.set(0, f.get(from))),
            ReturnMany { from, count } => give_back!(f.move_many(0, from, count)),

            Thunk { to, caller, head, entry } => {
                f.set_pair(to, [pair(entry, head), f.address_of(caller).into()]);
            }
            NameVariable { to, link, head } => {
                f.set_pair(to, [head.into(), usual!(cells.follow(f, link)).into()]);
            }
            CopyName { to, name } => f.set_pair(to, usual!(cells.name(f, name))),
            LoadName { frame, caller, name, want } => {
                match usual!(cells.evaluate(usual!(cells.name(f, name)), want, routines)) {
                    Evaluation::Ready(value) => f.set_pair(frame, value),
                    Evaluation::Call { entry, link, exact } => {
                        call!(frame, caller, link, entry, exact)
                    }
                }
                pc += 1;
            }
            FinishName { frame, name, want } => {
                let name = usual!(cells.name(f, name));
                f.set_pair(frame, usual!(cells.finish(name, f, frame, want, routines)));
            }
            LocateName { frame, caller, name } => {
                let [head, payload] = usual!(cells.name(f, name));
                if head as u8 & 0xF0 != Form::Variable as u8 {
                    require!(head as u8 & 0xF0 == Form::PlaceThunk as u8);
                    call!(frame, caller, low(payload), high(head), false);
                }
                f.set_pair(frame, [payload, head & 15]);
            }
            LoadTagged { to, place, want } => {
                f.put(to, usual!(cells.load_as(f.pair(place), want)), want)
            }
            StoreTagged { from, place, have } => {
                let [address, tag] = f.pair(place);
                let [have, value] = f.tagged(from, have as u64);
                require!(tag == have);
                store!(address, value);
            }

            LoadVector { to, array, index, tag } => {
                load!(to, cells.element_at(usual!(cells.vector(f.get(array), f.get(index), tag))));
            }
            StoreVector { from, array, index, tag } => {
                store!(
                    element_at,
                    usual!(cells.vector(f.get(array), f.get(index), tag)),
                    f.get(from)
                );
            }
            LoadOuterVector { to, array, index, tag } => {
                let array = usual!(cells.linked(f, array)).get();
                load!(to, cells.element_at(usual!(cells.vector(array, f.get(index), tag))));
            }
            StoreOuterVector { from, array, index, tag } => {
                let array = usual!(cells.linked(f, array)).get();
                store!(element_at, usual!(cells.vector(array, f.get(index), tag)), f.get(from));
            }
            LoadMatrix { to, array, row, column, tag } => {
                let address = usual!(cells.matrix(f.get(array), f.get(row), f.get(column), tag));
                load!(to, cells.element_at(address));
            }
            StoreMatrix { from, array, row, column, tag } => {
                let address = usual!(cells.matrix(f.get(array), f.get(row), f.get(column), tag));
                store!(element_at, address, f.get(from));
            }
            Bound { to, array, dimension, bound } => {
                let [_, _, _, lower, length] = usual!(cells.descriptor(f.get(array)));
                require!(dimension == 0 && f.get(array) != 0);
                let beyond = if bound == blockscope_ir::Bound::Upper {
                    length.get().wrapping_sub(1)
                } else {
                    0
                };
                f.set(to, lower.get().wrapping_add(beyond));
            }
            Subscript { to, array, indices, count } => {
                f.set_pair(to, usual!(cells.element(f.get(array), f, indices, count)));
            }
            LoadElement { to, base, index, low, length } => {
                let position = usual!(position(f.integer(index), low.into(), length));
                f.set(to, usual!(cells.load(f.get(base).wrapping_add(position))));
            }
            StoreElement { from, base, index, low, length } => {
                let position = usual!(position(f.integer(index), low.into(), length));
                store!(f.get(base).wrapping_add(position), f.get(from));
            }
            LoadStaticElement { to, index, low, length, base } => {
                let position = usual!(position(f.integer(index), low.into(), length));
                let cell = usual!(cells.heap.get(base as usize + position as usize));
                f.set(to, usual!(defined(cell.get())));
            }
            StoreStaticElement { from, index, low, length, base } => {
                let position = usual!(position(f.integer(index), low.into(), length));
                store!(element_at, HEAP + u64::from(base) + position, f.get(from));
            }
            Index { to, base, index, low, stride, length } => {
                let position = usual!(position(f.integer(index), low.into(), length));
                f.set(to, f.get(base).wrapping_add(position * u64::from(stride)));
            }

            In { to, member, set } => {
                let member = f.get(member);
                let bits = f.get(set.wrapping_add((member >> 6 & 3) as Slot));
                f.set(to, u64::from(member < 256) & bits >> (member & 63));
            }
            Length { to, text } => {
                f.set(to, usual!(cells.text(f.get(text), &task.bytecode.texts)).0)
            }
            CharAt { to, text, position } => {
                let (text, at) = (f.get(text), f.get(position).wrapping_sub(1));
                let (length, constant) = usual!(cells.text(text, &task.bytecode.texts));
                require!(at < length);
                f.set(
                    to,
                    match constant {
                        Some(bytes) => (*usual!(bytes.get(at as usize))).into(),
                        None => usual!(cells.element_at(text + 1 + at / 8)).get().to_ne_bytes()
                            [at as usize % 8]
                            .into(),
                    },
                );
            }
            Target { to, pointer, count } => {
                let pointer = f.get(pointer);
                let lock = usual!(cells.heap.get(low(pointer).wrapping_sub(1) as usize));
                require!(lock.get() == pair(high(pointer), count) && high(pointer) != 0);
                f.set(to, HEAP + u64::from(low(pointer)));
            }
            Identify { to, frame } => {
                let ticks = task.deadline - fuel;
                f.set(to, pair(ticks as u32 % (1 << 30) + 1, f.address_of(frame)));
            }
            Open { first, count } => {
                usual!(cells.copy(
                    f.address_of(first).into(),
                    HEAP + u64::from(low(f.get(0))),
                    count
                ));
                f.set(0, pair(high(f.get(0)), low(f.get(first))));
            }
            Nothing => {}
            // Listing these spares the dispatch a range check.
            Trap
            | Copy { .. }
            | Fill { .. }
            | IsSet { .. }
            | IsReferenced { .. }
            | Continues { .. }
            | UndefinedSwitch { .. }
            | Native { .. }
            | NewFlexible { .. }
            | NewDynamic { .. }
            | View { .. }
            | Row { .. }
            | CopyArray { .. }
            | CopyElements { .. }
            | Include { .. }
            | SetWithin { .. }
            | Pack { .. }
            | Unpack { .. }
            | Statics
            | Allocate { .. }
            | Retain { .. }
            | New { .. }
            | Dispose { .. }
            | Close { .. }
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
    *registers = Registers { pc: pc as u32, frame: f.address, ticks: task.deadline - fuel };
    if matches!(instruction, Trap) { Exit::Paused } else { Exit::Unusual }
}
