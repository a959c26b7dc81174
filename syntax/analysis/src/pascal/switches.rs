//! The compiler directives that are in force at each place.
//!
//! A directive lasts past the end of the routine that contains it. A body is analysed without the
//! text of its nested bodies, so [`switches_after_bodies`] supplies what those leave behind.

use blockscope_ir::{BodyId, TextSize};
use blockscope_tree::pascal::{Directive, SwitchState, directives};
use blockscope_tree::{Dialect, SyntaxNode};
use rustc_hash::FxHashMap;

use crate::binder::Builder;
use crate::{Db, File, bodies};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Switches {
    letters: SwitchState,
    /// In Turbo Pascal and Delphi, a function's name in its own body is a call, as in ISO 7185.
    pub(super) name_recurs: bool,
    pub(super) is_delphi: bool,
    /// `{$modeswitch nestedprocvars}`
    pub(super) passes_nested_routines: bool,
    /// Whether `integer` has 16 bits.
    pub(super) has_short_integers: bool,
    /// The least size of an enumeration in bytes, unless it is the usual one.
    pub(super) enumeration_size: Option<u8>,
    /// Whether every record is packed.
    pub(super) packs_records: bool,
    /// `{$interfaces corba}`: an interface does not descend from `IUnknown`.
    pub(super) has_plain_interfaces: bool,
    /// `{$codepage utf8}`
    pub(super) decodes_constants: bool,
}

impl Switches {
    pub(super) fn ignores_failures(&self) -> bool {
        !self.letters.is_on('I')
    }

    pub(super) fn ignores_ranges(&self) -> bool {
        !self.letters.is_on('R')
    }

    pub(super) fn ignores_overflow(&self) -> bool {
        !self.letters.is_on('Q')
    }

    pub(super) fn has_long_strings(&self) -> bool {
        self.letters.is_on('H')
    }

    pub(super) fn evaluates_both_sides(&self) -> bool {
        self.letters.is_on('B')
    }

    pub(super) fn asserts(&self) -> bool {
        self.letters.is_on('C')
    }

    pub(super) fn protects_constants(&self) -> bool {
        !self.letters.is_on('J')
    }

    fn apply(&mut self, directive: &Directive) {
        self.letters.apply(directive);
        if let Directive::Switch { letter: 'A', is_on } = directive {
            self.packs_records = !is_on;
        }
        let Some((name, argument)) = directive.words() else { return };
        if name == "mode" {
            self.has_short_integers = matches!(argument.as_str(), "tp" | "fpc" | "macpas");
            self.enumeration_size = matches!(argument.as_str(), "tp" | "delphi").then_some(1);
        }
        match (name, argument.as_str()) {
            ("mode", "delphi" | "delphiunicode") => {
                (self.name_recurs, self.is_delphi) = (true, true)
            }
            ("mode", "tp") => self.name_recurs = true,
            ("interfaces", kind) => self.has_plain_interfaces = kind == "corba",
            ("codepage", "utf8" | "utf-8" | "65001") => self.decodes_constants = true,
            ("packenum" | "minenumsize", size) => self.enumeration_size = size.parse().ok(),
            ("z1" | "z2" | "z4", _) => self.enumeration_size = name[1..].parse().ok(),
            ("packrecords" | "align", size) => self.packs_records = matches!(size, "1" | "off"),
            ("a1" | "a2" | "a4" | "a8", _) => self.packs_records = name == "a1",
            ("modeswitch", "nestedprocvars") => self.passes_nested_routines = true,
            _ => {}
        }
    }
}

/// The switches at the end of each body that changes them. Most files have no such body, so most
/// edits leave this as it is.
#[salsa::tracked]
pub(crate) fn switches_after_bodies(db: &dyn Db, file: File) -> FxHashMap<BodyId, SwitchState> {
    let changes = file.parse(db).switch_changes();
    let before = |offset| {
        let earlier = &changes[..changes.partition_point(|&(at, _)| at < offset)];
        earlier.last().map_or_else(SwitchState::default, |&(_, state)| state)
    };
    if changes.is_empty() {
        return FxHashMap::default();
    }
    let nested = bodies(db, file).skip(1);
    let changing = nested.filter(|it| before(it.range().start()) != before(it.range().end()));
    changing.map(|body| (body.id(), before(body.range().end()))).collect()
}

/// The switches of one body: those that it starts with, then each change with its offset.
pub(super) struct SwitchMap(Vec<(TextSize, Switches)>);

impl SwitchMap {
    pub(super) fn new(
        builder: &Builder<'_>,
        mut switches: Switches,
        tree: &SyntaxNode,
    ) -> SwitchMap {
        let mut changes = vec![(TextSize::default(), switches)];
        // In ISO 7185 a directive is only a comment.
        if builder.options().dialect == Dialect::Iso {
            return SwitchMap(changes);
        }
        let mut own = directives(tree).peekable();
        let left_by_bodies = builder.switches_after_bodies.iter().copied().map(Some);
        for next in left_by_bodies.chain([None]) {
            while let Some((offset, directive)) =
                own.next_if(|(offset, _)| next.is_none_or(|(end, _)| *offset < end))
            {
                switches.apply(&directive);
                changes.push((offset, switches));
            }
            if let Some((end, letters)) = next {
                switches.letters = letters;
                changes.push((end, switches));
            }
        }
        SwitchMap(changes)
    }

    pub(super) fn at(&self, offset: TextSize) -> Switches {
        self.0[self.0.partition_point(|&(from, _)| from <= offset) - 1].1
    }
}
