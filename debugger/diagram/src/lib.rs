//! Diagrams of the stack, as in Nygaard's block instance model: a box for each activation, with its
//! static and dynamic links.
//!
//! A snapshot becomes a `picture`, which says what is shown. The `layout` puts that on a grid of
//! character cells, and `text` and `svg` paint the same grid. A [`Page`] holds the SVG of every
//! step of a run, so no second layout is written in JavaScript.
//!
//! Internal to blockscope: this interface may change in any release.

mod cells;
mod describe;
mod lanes;
mod layout;
mod markup;
mod page;
mod picture;
mod svg;
mod text;
mod theme;

use blockscope_ir::Program;
use blockscope_vm::inspect::snapshot::Snapshot;

pub use markup::Escaped;
pub use page::{Ending, Page};
pub use theme::Theme;

/// The number of frames beyond which a diagram should fold the stack.
pub const MAX_FRAMES: u32 = 12;

/// One state of the stack, laid out and ready to paint.
pub struct Diagram {
    layout: layout::Layout,
}

impl Diagram {
    /// Values that differ from those in `earlier`, the state one statement before, are marked.
    pub fn new(snapshot: &Snapshot, program: &Program, earlier: Option<&Snapshot>) -> Diagram {
        Diagram { layout: layout::lay_out(describe::describe(snapshot, program, earlier)) }
    }

    /// Leaves out what the kinds of arrow and the marks mean.
    pub fn without_legend(mut self) -> Diagram {
        self.layout.legend.clear();
        self
    }

    /// The diagram in box-drawing characters.
    pub fn text(&self) -> String {
        text::paint(&self.layout, false)
    }

    /// The same as [`Diagram::text`], with a terminal's colour codes.
    pub fn coloured_text(&self) -> String {
        text::paint(&self.layout, true)
    }

    /// A stand-alone figure. The box of frame N is a group with `data-frame="N"`.
    pub fn svg(&self, theme: Theme) -> String {
        svg::paint(&self.layout, theme)
    }
}
