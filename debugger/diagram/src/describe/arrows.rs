//! Joins each link and reference to the box or the row that shows its target.

use std::ops::RangeInclusive;

use blockscope_ir::SmolStr;
use blockscope_vm::inspect::snapshot::{FrameNumber, ObjectId, Target};

use crate::picture::{Arrow, ArrowKind, Port};

/// With arrows to more places in the stack than this, only the essential ones are drawn.
const MAX_REFERENCE_TARGETS: usize = 5;

/// What a box or a row shows.
pub(super) enum Anchor {
    Frames(RangeInclusive<FrameNumber>),
    Variable(FrameNumber, SmolStr),
    Object(ObjectId),
}

/// Arrows are noted as their rows are made, before the boxes below them exist.
#[derive(Default)]
pub(super) struct Wiring {
    anchors: Vec<(Anchor, Port)>,
    wires: Vec<Wire>,
}

struct Wire {
    kind: ArrowKind,
    from: Port,
    target: Target,
    is_essential: bool,
}

impl Wiring {
    pub(super) fn anchor(&mut self, anchor: Anchor, card: usize, row: Option<usize>) {
        self.anchors.push((anchor, Port { card, row }));
    }

    pub(super) fn connect(
        &mut self,
        kind: ArrowKind,
        card: usize,
        row: usize,
        target: Target,
        is_essential: bool,
    ) {
        self.wires.push(Wire { kind, from: Port { card, row: Some(row) }, target, is_essential });
    }

    /// The arrows, and whether none had to be left out to keep the rest easy to follow.
    pub(super) fn arrows(&self) -> (Vec<Arrow>, bool) {
        let resolved: Vec<_> =
            self.wires.iter().filter_map(|wire| Some((wire, self.port(&wire.target)?))).collect();
        let mut referred: Vec<_> = resolved
            .iter()
            .filter(|(wire, _)| wire.kind == ArrowKind::Reference)
            .filter(|(wire, _)| !matches!(wire.target, Target::Object(_)))
            .map(|(_, to)| (to.card, to.row))
            .collect();
        referred.sort_unstable();
        referred.dedup();
        let has_room = referred.len() <= MAX_REFERENCE_TARGETS;
        let arrows = resolved
            .iter()
            .filter(|(wire, to)| (has_room || wire.is_essential) && wire.from != *to)
            .map(|&(wire, to)| Arrow { kind: wire.kind, from: wire.from, to })
            .collect();
        (arrows, has_room || resolved.iter().all(|(wire, _)| wire.is_essential))
    }

    /// A variable that has no row is stood for by its frame, and a folded frame by its fold.
    fn port(&self, target: &Target) -> Option<Port> {
        let shows = |anchor: &Anchor| match (anchor, target) {
            (Anchor::Frames(frames), Target::Frame(frame)) => frames.contains(frame),
            (Anchor::Variable(owner, shown), Target::Variable { frame, name }) => {
                owner == frame && shown == name
            }
            (Anchor::Object(shown), Target::Object(object)) => shown == object,
            _ => false,
        };
        match (self.anchors.iter().find(|(anchor, _)| shows(anchor)), target) {
            (Some(&(_, port)), _) => Some(port),
            (None, Target::Variable { frame, .. }) => self.port(&Target::Frame(*frame)),
            (None, _) => None,
        }
    }
}
