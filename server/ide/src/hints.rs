//! Inlay hints.

use blockscope_analysis::{ArgumentSite, BodyView, Db, File, Resolution, block, name_key};
use blockscope_ir::{BlockKind, Mode, TextRange, TextSize};
use blockscope_tree::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::hover::{describe_distance, describe_mode};
use crate::names::blocks::{block_of, block_title, enclosing_blocks};
use crate::names::{Name, bodies_in, names_in};
use crate::syntax::{
    end_comment, nodes_around, opening_token, parent_kind, root, tokens_before, tokens_in,
};

/// An `end` gets a hint if its block starts at least this many lines above.
const DISTANT_LINES: u32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HintOptions {
    pub block_numbers: bool,
    pub end_names: bool,
    pub static_links: bool,
    pub parameter_names: bool,
    pub passing_modes: bool,
}

impl Default for HintOptions {
    fn default() -> HintOptions {
        HintOptions {
            block_numbers: true,
            end_names: true,
            static_links: false,
            parameter_names: false,
            passing_modes: true,
        }
    }
}

pub struct Hint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
    /// Markdown.
    pub tooltip: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    /// Follows a keyword.
    Block,
    /// Directly follows a name, and counts static links.
    Distance,
    /// Stands before an actual parameter.
    Parameter,
}

/// The hints in a range, in the order of the text.
pub fn hints(db: &dyn Db, file: File, range: TextRange, options: HintOptions) -> Vec<Hint> {
    let mut found = Vec::new();
    for token in tokens_in(&root(db, file), range) {
        found.extend(match token.kind() {
            SyntaxKind::BEGIN_KW
                if options.block_numbers && parent_kind(&token) == Some(SyntaxKind::BLOCK) =>
            {
                block_number(db, file, &token)
            }
            SyntaxKind::END_KW if options.end_names => end_name(db, file, &token),
            _ => None,
        });
    }
    if options.static_links {
        found.extend(names_in(db, file, range).filter_map(|name| distance_hint(db, name)));
    }
    for body in bodies_in(db, file, range) {
        if options.block_numbers {
            found.extend(heading_block_number(db, body));
        }
        let own_range = TextRange::new(body.offset_of(range.start()), body.offset_of(range.end()));
        for call in &body.analysis(db).calls {
            let is_standard = matches!(call.callee, Some(Resolution::Builtin(_)));
            let hint = |argument| parameter_hint(db, body, argument, is_standard, options);
            let shown =
                call.arguments.iter().filter(|it| own_range.contains_inclusive(it.span.start()));
            found.extend(shown.filter_map(hint));
        }
    }
    found.retain(|hint| range.contains_inclusive(hint.offset));
    found.sort_by_key(|hint| hint.offset);
    found
}

fn block_number(db: &dyn Db, file: File, begin: &SyntaxToken) -> Option<Hint> {
    let id = block_of(db, file, &begin.parent()?)?;
    let tooltip = enclosing_blocks(db, file, id)
        .nth(1)
        .map(|(it, _)| format!("Inside {}", block_title(db, file, it)));
    let label = format!("block {}", block(db, file, id)?.number);
    Some(Hint { offset: begin.text_range().end(), kind: HintKind::Block, label, tooltip })
}

/// A procedure whose body has no `begin` gets its number at the end of its heading.
fn heading_block_number(db: &dyn Db, body: BodyView<'_>) -> Option<Hint> {
    let outer = body.analysis(db).ir.blocks.first()?;
    let BlockKind::Procedure(_) = outer.kind else { return None };
    let root = root(db, body.file);
    let is_body = |node: &SyntaxNode| node.kind() == SyntaxKind::BODY;
    let node = nodes_around(&root, body.range()).find(is_body)?;
    let mut last = std::iter::successors(node.last_child(), |node| {
        node.last_child().filter(|_| node.kind() == SyntaxKind::LABELED_STMT)
    });
    if node.text_range() != body.range()
        || last.any(|it| matches!(it.kind(), SyntaxKind::BLOCK | SyntaxKind::CODE_STMT))
    {
        return None;
    }
    let offset = tokens_before(&root, body.range().start()).next()?.text_range().end();
    Some(Hint {
        offset,
        kind: HintKind::Block,
        label: format!("block {}", outer.number),
        tooltip: None,
    })
}

fn end_name(db: &dyn Db, file: File, end: &SyntaxToken) -> Option<Hint> {
    let (node, source) = (end.parent()?, file.source(db));
    let [first, last] =
        [node.text_range().start(), end.text_range().start()].map(|at| source.lines.line_of(at));
    if last - first < DISTANT_LINES || end_comment(end).is_some() {
        return None;
    }
    let label = match block_of(db, file, &node).and_then(|id| block(db, file, id)) {
        _ if matches!(node.kind(), SyntaxKind::CASE_STMT | SyntaxKind::RECORD_TYPE) => {
            let mut tokens = node.children_with_tokens().filter_map(|it| it.into_token());
            let keyword =
                tokens.find(|it| matches!(it.kind(), SyntaxKind::CASE_KW | SyntaxKind::RECORD_KW));
            keyword?.text().to_owned()
        }
        _ if node.kind() != SyntaxKind::BLOCK => return None,
        Some(closed) if closed.kind == BlockKind::Inline && closed.name == "block" => {
            format!("block {}", closed.number)
        }
        Some(closed) => closed.name.to_string(),
        None => opening_token(&node.parent()?)
            .filter(|it| it.kind().is_keyword() && it.kind() != SyntaxKind::BEGIN_KW)?
            .text()
            .to_owned(),
    };
    let tooltip = Some(format!("Closes what opens on line {first}"));
    Some(Hint { offset: end.text_range().end(), kind: HintKind::Block, label, tooltip })
}

fn distance_hint(db: &dyn Db, name: Name) -> Option<Hint> {
    let links = name.distance(db, name.declaration(db)?).filter(|&links| links > 0)?;
    let (label, tooltip) = (format!("↑{links}"), Some(describe_distance(links)));
    Some(Hint { offset: name.range.end(), kind: HintKind::Distance, label, tooltip })
}

fn parameter_hint(
    db: &dyn Db,
    body: BodyView<'_>,
    argument: &ArgumentSite,
    is_standard: bool,
    options: HintOptions,
) -> Option<Hint> {
    let (formal, mode) = argument.formal.as_ref()?;
    let (file, range) = (body.file, body.range_of(argument.span));
    let key = |text| name_key(file.parse(db).language(), text);
    let shown_name = (options.parameter_names && !formal.is_empty())
        .then_some(formal)
        .filter(|formal| key(formal) != key(&file.text(db)[range]));
    // For a constant or a whole array or procedure, the mode has no visible effect.
    let mode_matters = || {
        argument.thunk.is_some()
            || Name::at(db, file, range.start()).and_then(|it| it.declaration(db)).is_some_and(
                |it| {
                    it.is_variable()
                        && (*mode == Mode::Reference
                            || it.signature().is_none() && it.ty.element().is_none())
                },
            )
    };
    let mode_label = match mode {
        _ if !options.passing_modes || is_standard || !mode_matters() => None,
        Mode::Name => Some("name"),
        Mode::Reference => Some("ref"),
        Mode::Value => None,
    };
    let label = match (mode_label, shown_name) {
        (Some(mode_label), Some(formal)) => format!("{mode_label} {formal}:"),
        (Some(mode_label), None) => mode_label.to_owned(),
        (None, formal) => format!("{}:", formal?),
    };
    let tooltip = mode_label.map(|_| format!("`{formal}` is {}", describe_mode(*mode)));
    Some(Hint { offset: range.start(), kind: HintKind::Parameter, label, tooltip })
}
