//! What the arrows on the right mean, which depends on the view and the scope rule.

use blockscope_vm::inspect::snapshot::{Snapshot, View};

use crate::picture::Meanings;

pub(super) fn meanings(snapshot: &Snapshot) -> Meanings {
    let (light, heavy) = match snapshot.view {
        View::Chain => (
            "static link: the frame that it was declared in",
            "the static chain: the frames whose names are in scope",
        ),
        View::Display => ("an entry of the display, or a saved one", "an entry in force"),
        View::AssociationList | View::CentralTable => {
            ("", "where a name is found under dynamic scope")
        }
        View::Descriptor => ("the address of a non-local name", "the same, for the selected frame"),
    };
    Meanings { light, heavy }
}
