//! Taking a snapshot: which frames are included, and what is recorded for each.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::referents::ObjectGraph;
use super::snapshot::{Fold, Frame, FrameNumber, Referent, Snapshot, Variable, View};
use super::{Detail, Inspector, NamedValue, ScopeLevel};

const NAMES_IN_FOLD: usize = 3;

/// What to include in a snapshot.
#[derive(Clone, Copy, Debug)]
pub struct SnapshotOptions {
    /// The newest frame, if none is given.
    pub selected: Option<FrameNumber>,
    /// A deeper stack is folded. The selected frame's static chain is kept even beyond this.
    pub max_frames: u32,
    pub view: View,
}

impl SnapshotOptions {
    /// The newest frame and its static chain.
    pub fn new(max_frames: u32) -> SnapshotOptions {
        SnapshotOptions { selected: None, max_frames, view: View::Chain }
    }
}

impl Inspector<'_> {
    pub fn snapshot(&self, options: SnapshotOptions) -> Snapshot {
        let SnapshotOptions { selected, max_frames, view } = options;
        let output_length = self.machine.runtime().output_length();
        let scope = self.machine.bytecode().options().scope;
        let mut snapshot = Snapshot { output_length, scope, view, ..Snapshot::default() };
        if self.depth() == 0 {
            return snapshot;
        }
        snapshot.selected = selected.unwrap_or(self.depth()).clamp(1, self.depth());
        snapshot.is_within_statement = self.machine.bytecode().stop_at(self.machine.pc()).is_none();
        snapshot.exception = self.propagation();
        snapshot.is_within_statement |= snapshot.exception.is_some();
        let levels = self.levels(snapshot.selected);
        let graph = &mut ObjectGraph::default();
        let mut next = 1;
        for number in self.frames_to_keep(snapshot.selected, &levels, max_frames) {
            snapshot.folds.extend((next < number).then(|| self.fold(next, number - 1)));
            snapshot.frames.push(self.capture_frame(number, &levels, view, graph));
            next = number + 1;
        }
        snapshot.tables = self.tables(view, snapshot.selected);
        (snapshot.objects, snapshot.has_more_objects) = self.objects(std::mem::take(graph));
        snapshot
    }

    /// In order of priority: both ends of the stack and the static chain, the frames that the
    /// selected one refers to, and the frames nearest to the ends.
    fn frames_to_keep(
        &self,
        selected: FrameNumber,
        levels: &[ScopeLevel],
        max_frames: u32,
    ) -> BTreeSet<FrameNumber> {
        let depth = self.depth();
        let chain = levels.iter().filter_map(|level| level.frame);
        let max_chain = if self.is_dynamic() { max_frames / 2 } else { u32::MAX };
        let mut kept: BTreeSet<_> = chain
            .take(max_chain as usize)
            .chain([1, self.program_frame(), selected, depth])
            .collect();
        let variables = self.capture(&self.variables(selected), &mut ObjectGraph::default());
        let referents =
            variables.into_iter().flat_map(|it| it.referents).filter_map(|target| match target {
                Referent::Frame(frame) | Referent::Variable { frame, .. } => Some(frame),
                Referent::Object(_) | Referent::Field { .. } => None,
            });
        let ends = (1..depth)
            .flat_map(|step| [depth - step, (self.program_frame() + step / 2).min(depth)]);
        let mut wanted = self
            .passes_over(selected)
            .into_iter()
            .chain(self.dynamic_link(selected))
            .chain(referents)
            .chain(ends);
        while kept.len() < max_frames as usize
            && let Some(frame) = wanted.next()
        {
            kept.insert(frame);
        }
        // A fold of one frame would take as much room as the frame.
        let single_gaps = kept.iter().filter(|&it| kept.contains(&(it + 2))).map(|it| it + 1);
        single_gaps.chain(kept.iter().copied()).collect()
    }

    fn fold(&self, first: FrameNumber, last: FrameNumber) -> Fold {
        let bytecode = self.machine.bytecode();
        let mut counts = vec![0; bytecode.scopes.len()];
        for (_, frame) in self.frames_down_from(last).take_while(|&(number, _)| number >= first) {
            counts[frame.scope.0 as usize] += 1;
        }
        let mut by_name = FxHashMap::default();
        for (scope, count) in bytecode.scopes.iter().zip(counts).filter(|(_, count)| *count > 0) {
            *by_name.entry(self.block_name(scope.block)).or_default() += count;
        }
        let mut names: Vec<(_, u32)> = by_name.into_iter().collect();
        names.sort_by(|left, right| right.1.cmp(&left.1).then_with(|| left.0.cmp(&right.0)));
        names.truncate(NAMES_IN_FOLD);
        Fold { first, last, names }
    }

    fn capture_frame(
        &self,
        number: FrameNumber,
        levels: &[ScopeLevel],
        view: View,
        graph: &mut ObjectGraph,
    ) -> Frame {
        let variables = match levels.iter().find(|level| level.frame == Some(number)) {
            Some(level) => self.capture(&level.entries, graph),
            None => self.capture(&self.variables(number), graph),
        };
        let (ended, _) = self.retained_levels(&self.machine.captures(self.raw(number)));
        let mut retained = Vec::new();
        for level in &ended {
            let referents =
                Vec::from_iter(self.retained_object(level, graph).map(Referent::Object));
            let variable =
                |entry| Variable { referents: referents.clone(), ..self.variable(entry) };
            retained.extend(level.entries.iter().map(variable));
        }
        Frame {
            number,
            name: self.name(number).name,
            kind: self.kind(number),
            block_number: self.block_number(number),
            static_link: self.static_link(number).map(|link| self.name(link)),
            dynamic_link: self.dynamic_link(number).map(|link| self.name(link)),
            passes_over: self.passes_over(number),
            location: self.location(number),
            block: self.block_location(self.block(number)),
            variables,
            retained,
            extra: self.frame_table(view, number, graph),
        }
    }

    /// Converts a named value for a snapshot, without its referents.
    pub(super) fn variable(&self, entry: &NamedValue) -> Variable {
        Variable {
            name: entry.name.clone(),
            kind: entry.kind,
            value: self.show(&entry.value, Detail::Brief),
            referents: Vec::new(),
            is_hidden: entry.is_hidden,
        }
    }
}
