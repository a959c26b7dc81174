//! The line table, which maps source lines and columns to stops.
//!
//! A line breakpoint should be hit once each time that the line runs. So it uses the line's first
//! statement in each procedure, the first statements of other branches of the same `if` or `case`,
//! and a loop's heading after each iteration. A block's `end` is used only on a line without a
//! statement, and a thunk only by a breakpoint with a column.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{BlockId, ColumnUnit, Location, Position, Program, Stmt, StmtKind, Stop};
use rustc_hash::FxHashMap;

use crate::{Bytecode, StopPoint};

/// The stops of a program, in the order of its text.
pub struct LineTable {
    /// Each with its index in [`Program::files`] and its line, counted from 0.
    stops: Vec<((usize, u32), StopPoint)>,
    /// For the first statement of each branch, the `if` or `case` that it belongs to.
    branch_owners: FxHashMap<Location, Location>,
}

impl Bytecode {
    /// The first instruction of a block.
    pub fn block_entry(&self, block: BlockId) -> Option<u32> {
        Some(self.scope(*self.block_scopes.get(&block)?).entry)
    }

    /// Stepping skips every `end` but the program's, where the last statement's effect can be seen.
    /// It skips the built-in units too.
    pub fn is_step_point(&self, stop: &StopPoint) -> bool {
        (stop.kind != Stop::End || stop.block == self.program().entry)
            && !self.program().body(stop.block.body).is_builtin
    }

    /// The stop at an instruction, or else a made-up one, for an instruction breakpoint.
    pub fn as_stop(&self, pc: u32) -> Option<StopPoint> {
        let block = self.scope(self.debug_locs.get(pc as usize)?.scope).block;
        let plain =
            || Some(StopPoint { pc, kind: Stop::Statement, block, location: self.location(pc)? });
        self.stop_at(pc).copied().or_else(plain)
    }
}

impl LineTable {
    pub fn new(bytecode: &Bytecode) -> LineTable {
        let program = bytecode.program();
        let line = |stop: &StopPoint| {
            ((program.file_index(stop.location), program.origin(stop.location).line()), *stop)
        };
        let mut stops: Vec<_> = bytecode.stops().iter().map(line).collect();
        stops.sort_by_key(|(line, stop)| {
            (*line, stop.location.source, stop.location.range.start(), stop.pc)
        });
        LineTable { stops, branch_owners: branch_owners(bytecode.program()) }
    }

    /// Every stop that starts on a line, which is counted from 0.
    pub fn all_on(&self, file: usize, line: u32) -> impl Iterator<Item = StopPoint> + Clone {
        let first = self.stops.partition_point(|(it, _)| *it < (file, line));
        let rest = self.stops[first..].iter();
        rest.take_while(move |(it, _)| *it == (file, line)).map(|&(_, stop)| stop)
    }

    /// Where a breakpoint on a line stops. There may be nowhere.
    pub fn on(&self, program: &Program, file: usize, line: u32) -> Vec<StopPoint> {
        // A file may be included more than once, even in one procedure.
        let owner = |stop: &StopPoint| {
            let Location { source, range } = stop.location;
            (stop.block.body, program.sources[source].part_at(range).index())
        };
        let of_kind = |kind| self.all_on(file, line).filter(move |stop| stop.kind == kind);
        let mut chosen: Vec<StopPoint> = Vec::new();
        for stop in of_kind(Stop::Statement).chain(of_kind(Stop::End)) {
            let has_statement = chosen.first().is_some_and(|first| first.kind == Stop::Statement);
            let first = chosen.iter().find(|it| owner(it) == owner(&stop));
            if first.is_none_or(|first| self.is_alternative(stop, first.location))
                && (stop.kind == Stop::Statement || !has_statement)
            {
                chosen.push(stop);
            }
        }
        chosen.extend(of_kind(Stop::Iteration));
        chosen
    }

    /// Whether a stop begins another branch of an `if` or `case` that starts before `first`.
    fn is_alternative(&self, stop: StopPoint, first: Location) -> bool {
        let conditional =
            self.branch_owners.get(&stop.location).map(|conditional| conditional.range);
        conditional.is_some_and(|conditional| conditional.start() < first.range.start())
    }

    /// The first line from this one on where a breakpoint stops.
    pub fn next_line(&self, file: usize, line: u32) -> Option<u32> {
        let first = self.stops.partition_point(|(it, _)| *it < (file, line));
        let ((found, line), _) =
            self.stops[first..].iter().find(|(_, it)| it.kind != Stop::Thunk)?;
        (*found == file).then_some(*line)
    }

    /// The line to which a breakpoint is moved: the first line of a simple statement that continues
    /// onto this line, or else the next line with a stop.
    pub fn line_for(&self, bytecode: &Bytecode, file: usize, line: u32) -> Option<u32> {
        let next = self.next_line(file, line);
        let before = &self.stops[..self.stops.partition_point(|(it, _)| *it < (file, line))];
        let statement = before.iter().rfind(|(_, stop)| stop.kind != Stop::Thunk);
        match statement.map(|((file, start), stop)| {
            (*file, *start, bytecode.program().origin(stop.location).end(ColumnUnit::Bytes).line)
        }) {
            Some((statement_file, start, end))
                if statement_file == file && end >= line && next.is_none_or(|next| next > end) =>
            {
                Some(start)
            }
            _ => next,
        }
    }

    /// Where a breakpoint at a column stops: in the smallest statement or thunk around it that
    /// starts on its line, or else at the next that does.
    pub fn at(&self, bytecode: &Bytecode, file: usize, position: Position) -> Vec<StopPoint> {
        let offset = bytecode.program().files[file].offset(position, ColumnUnit::Utf16);
        let written = |stop: &StopPoint| bytecode.program().origin(stop.location).range;
        let ranges = self.all_on(file, position.line).map(|stop| written(&stop));
        let around = ranges.clone().filter(|range| range.contains(offset));
        let later = || ranges.filter(|range| range.start() >= offset).min_by_key(|it| it.start());
        let chosen = around.min_by_key(|range| range.len()).or_else(later);
        let is_chosen = |stop: &StopPoint| chosen == Some(written(stop));
        self.all_on(file, position.line).filter(is_chosen).collect()
    }
}

fn branch_owners(program: &Program) -> FxHashMap<Location, Location> {
    let mut branch_owners = FxHashMap::default();
    for (id, block) in program.blocks() {
        visit::walk(&block.body, &mut |node| {
            let Node::Stmt(conditional) = node else { return };
            let branches: Vec<&Vec<Stmt>> = match &conditional.kind {
                StmtKind::If { otherwise, .. } => vec![otherwise],
                StmtKind::Case { arms, otherwise, .. } => {
                    arms.iter().map(|arm| &arm.body).chain(otherwise).collect()
                }
                _ => return,
            };
            let is_statement = |it: &&Stmt| it.kind == StmtKind::Stop(Stop::Statement);
            for first in branches.into_iter().filter_map(|branch| branch.iter().find(is_statement))
            {
                branch_owners.insert(
                    program.locate(id.body, first.span),
                    program.locate(id.body, conditional.span),
                );
            }
        });
    }
    branch_owners
}
