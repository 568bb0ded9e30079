//! The XML that JFLAP's files are made of.

use roxmltree::{Document, Node};

use crate::limits::MAX_NESTING;
use crate::problem::Parsed;
use crate::{Problem, Span};

/// Opens the comment that names a Turing machine's input symbols, each with a space after it.
pub(super) const ALPHABET_COMMENT: &str = " sentential: alphabet ";

/// The element's name in its opening tag.
pub(super) fn tag_span(node: Node) -> Span {
    let start = node.range().start;
    Span::new(start, start + 1 + node.tag_name().name().len())
}

pub(super) fn fault<T>(node: Node, message: &str) -> Parsed<T> {
    Err(Problem::syntax(tag_span(node), message).into())
}

/// The one child with this name.
pub(super) fn child<'a, 'text>(node: Node<'a, 'text>, name: &str) -> Parsed<Node<'a, 'text>> {
    let mut found = node.children().filter(|child| child.has_tag_name(name));
    match (found.next(), found.next()) {
        (Some(child), None) => Ok(child),
        _ => {
            fault(node, &format!("expected one `<{name}>` in this `<{}>`", node.tag_name().name()))
        }
    }
}

/// The text of the one child with this name.
pub(super) fn field<'a>(node: Node<'a, '_>, name: &str) -> Parsed<&'a str> {
    Ok(child(node, name)?.text().unwrap_or_default())
}

/// The characters of an element's text, each with where it or its entity stands.
pub(super) fn characters(element: Node) -> Vec<(char, Span)> {
    let xml = element.document().input_text();
    let Some(node) = element.first_child().filter(Node::is_text) else { return Vec::new() };
    let mut at = node.range().start;
    let mut is_raw = false;
    let mut found = Vec::new();
    for c in node.text().unwrap_or_default().chars() {
        loop {
            let mark = if is_raw { "]]>" } else { "<![CDATA[" };
            if !xml[at..].starts_with(mark) {
                break;
            }
            at += mark.len();
            is_raw = !is_raw;
        }
        let rest = &xml[at..];
        let length = match rest.as_bytes() {
            [b'&', ..] if !is_raw => rest.find(';').map_or(1, |end| end + 1),
            [b'\r', b'\n', ..] => 2,
            _ => rest.ceil_char_boundary(1),
        };
        found.push((c, Span::new(at, at + length)));
        at += length;
    }
    found
}
/// The elements with this name, at any depth.
pub(super) fn elements<'a, 'text>(
    root: Node<'a, 'text>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'text>> {
    root.descendants().filter(move |node| node.has_tag_name(name))
}

/// Only XML's own five entities are read; a document type, which could define more, is refused.
pub(super) fn parse(xml: &str) -> Parsed<Document<'_>> {
    let problem = |at: usize, message: String| {
        Box::new(Problem::syntax(Span::new(at, xml.ceil_char_boundary(at + 1)), message))
    };
    if let Some(at) = too_deep(xml) {
        return Err(problem(
            at,
            format!("elements are nested deeper than the limit of {MAX_NESTING}"),
        ));
    }
    Document::parse(xml).map_err(|error| {
        let lines = xml.split_inclusive('\n').take(error.pos().row as usize - 1);
        let line_start: usize = lines.map(str::len).sum();
        let before = xml[line_start..].chars().take(error.pos().col as usize - 1);
        let message = match error {
            roxmltree::Error::DtdDetected => {
                "a document type is not read, so that no entity is expanded".to_owned()
            }
            _ => format!("this is not well-formed XML: {error}"),
        };
        problem(line_start + before.map(char::len_utf8).sum::<usize>(), message)
    })
}

/// The first element that is nested too deep for the XML parser, which recurses.
fn too_deep(xml: &str) -> Option<usize> {
    let mut rest = xml;
    let mut depth = 0usize;
    loop {
        rest = &rest[rest.find('<')?..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = skipped.into_iter().find(|marks| rest.starts_with(marks.0)) {
            rest = rest[open.len()..].split_once(close)?.1;
            continue;
        }
        let end = end_of_tag(rest)?;
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Some(xml.len() - rest.len());
        }
        rest = &rest[end..];
    }
}

/// The first `>` that is not in an attribute's quotes.
fn end_of_tag(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    for (at, c) in tag.char_indices() {
        match (open_quote, c) {
            (None, '>') => return Some(at),
            (None, '"' | '\'') => open_quote = Some(c),
            (Some(mark), _) if mark == c => open_quote = None,
            _ => {}
        }
    }
    None
}

pub(super) fn escaped(text: &str) -> String {
    let mut xml = String::new();
    for c in text.chars() {
        let is_forbidden = c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
        if "&<>\"'".contains(c) {
            xml += &format!("&#{};", u32::from(c));
        } else if is_forbidden && !"\n\t".contains(c) {
            xml.extend(c.escape_default());
        } else {
            xml.push(c);
        }
    }
    xml
}

pub(super) fn element(name: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{name}/>")
    } else {
        format!("<{name}>{}</{name}>", escaped(text))
    }
}
