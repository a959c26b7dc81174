//! The comment that documents a declaration.

use blockscope_analysis::{Db, File, Site, site};
use blockscope_ir::{Declaration, DeclarationKind, TextRange};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{SyntaxNode, SyntaxToken};

use super::escape_markdown;
use crate::names::navigation::definition;
use crate::syntax::{child, line_breaks, nodes_around, root, token_after, token_before, tokens_in};

/// Longer comments are cut short at this many characters.
const LENGTH_LIMIT: usize = 2000;

/// As Markdown.
pub(crate) fn documentation(db: &dyn Db, file: File, declared: &Declaration) -> Option<String> {
    let sites = [site(db, file, declared.id)?, definition(db, file, declared.id)?];
    let parse = sites[0].file.parse(db);
    let root = root(db, sites[0].file);
    let comments = sites.iter().find_map(|site| match declared.kind {
        DeclarationKind::Routine(_) => {
            comments_above(&root, site.whole).or_else(|| heading_comment(&root, site))
        }
        DeclarationKind::Unit => {
            comments_above(&root, site.whole).or_else(|| comment_before_interface(&root, site))
        }
        DeclarationKind::Parameter(_) | DeclarationKind::Label => None,
        _ => trailing_comment(&root, site.whole).or_else(|| comments_above(&root, site.whole)),
    })?;
    let lines = comments.iter().flat_map(|it| parse.comment_text(it).split(['\n', '\r']));
    let lines: Vec<_> = lines.map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.first()?.starts_with("blockscope:") {
        return None;
    }
    let mut text = lines.join(" ");
    if let Some((limit, _)) = text.char_indices().nth(LENGTH_LIMIT) {
        text.replace_range(limit.., "…");
    }
    Some(escape_markdown(&text))
}

/// The comments directly before a declaration, unless they end the line of the one before.
fn comments_above(root: &SyntaxNode, whole: TextRange) -> Option<Vec<SyntaxToken>> {
    let before = std::iter::successors(token_before(root, whole.start()), SyntaxToken::prev_token);
    let mut comments = Vec::new();
    let mut is_on_own_line = true;
    for token in before {
        match token.kind() {
            WHITESPACE if line_breaks(token.text()) > 1 => break,
            WHITESPACE => is_on_own_line |= line_breaks(token.text()) == 1,
            COMMENT => {
                comments.insert(0, token);
                is_on_own_line = false;
            }
            // The word that opens a section stands between a comment and its only declaration.
            VAR_KW | CONST_KW | TYPE_KW if comments.is_empty() => {}
            kind => {
                if kind == SEMICOLON && !is_on_own_line {
                    comments.remove(0);
                }
                break;
            }
        }
    }
    (!comments.is_empty()).then_some(comments)
}

/// The comment after a declaration on its line.
fn trailing_comment(root: &SyntaxNode, whole: TextRange) -> Option<Vec<SyntaxToken>> {
    let mut after = std::iter::successors(token_after(root, whole.end()), SyntaxToken::next_token);
    let next = after
        .find(|it| !matches!(it.kind(), WHITESPACE | SEMICOLON) || line_breaks(it.text()) > 0)?;
    (next.kind() == COMMENT).then(|| vec![next])
}

fn comment_before_interface(root: &SyntaxNode, unit: &Site) -> Option<Vec<SyntaxToken>> {
    let mut heading = tokens_in(root, unit.whole).take_while(|it| it.kind() != INTERFACE_KW);
    Some(vec![heading.find(|it| it.kind() == COMMENT)?])
}

/// The first comment of a procedure's heading, or else the one with which its body starts.
fn heading_comment(root: &SyntaxNode, site: &Site) -> Option<Vec<SyntaxToken>> {
    let procedure = nodes_around(root, site.whole).find(|node| node.kind() == PROC_DECL)?;
    let body = child(&procedure, BODY).map_or(site.whole.end(), |it| it.text_range().start());
    let comment = tokens_in(root, site.whole)
        .take_while(|it| {
            it.text_range().end() <= body || it.kind().is_trivia() || it.kind() == BEGIN_KW
        })
        .find(|token| token.kind() == COMMENT)?;
    Some(vec![comment])
}
