//! Joins each link and reference to the box or the row that shows its target.

use std::ops::RangeInclusive;

use blockscope_vm::inspect::snapshot::{FrameNumber, Target};

use crate::picture::{Arrow, ArrowKind, Port, Side};

/// Where the arrows of one side lead to more places in the stack, only the essential are drawn.
const MAX_TARGETS: usize = 5;

/// What a box or a row shows.
pub(super) enum Anchor {
    Fold(RangeInclusive<FrameNumber>),
    Exactly(Target),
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
        let has_room = [Side::Left, Side::Right].map(|side| {
            let mut ends: Vec<_> = (resolved.iter())
                .filter(|(wire, _)| wire.kind.side() == side && wire.kind != ArrowKind::Dynamic)
                .filter(|(wire, _)| !matches!(wire.target, Target::Object(_)))
                .map(|(_, to)| (to.card, to.row))
                .collect();
            ends.sort_unstable();
            ends.dedup();
            ends.len() <= MAX_TARGETS
        });
        let is_drawn = |wire: &Wire| wire.is_essential || has_room[wire.kind.side() as usize];
        let arrows = (resolved.iter())
            .filter(|(wire, to)| is_drawn(wire) && wire.from != *to)
            .map(|&(wire, to)| {
                // Arriving where another reference leaves would seem to join it.
                let is_taken =
                    wire.kind.is_reference() && resolved.iter().any(|it| it.0.from == to);
                let kind = if is_taken { ArrowKind::Reference(Side::Right) } else { wire.kind };
                Arrow { kind, from: wire.from, to }
            })
            .collect();
        (arrows, resolved.iter().all(|(wire, _)| is_drawn(wire)))
    }

    /// A variable that has no row is stood for by its box, and a folded frame by its fold.
    fn port(&self, target: &Target) -> Option<Port> {
        let shows = |anchor: &Anchor| match anchor {
            Anchor::Fold(frames) => matches!(target, Target::Frame(it) if frames.contains(it)),
            Anchor::Exactly(shown) => shown == target,
        };
        match (self.anchors.iter().find(|(anchor, _)| shows(anchor)), target) {
            (Some(&(_, port)), _) => Some(port),
            (None, Target::Variable { frame, .. }) => self.port(&Target::Frame(*frame)),
            (None, Target::Field { object, .. }) => self.port(&Target::Object(*object)),
            (None, _) => None,
        }
    }
}
