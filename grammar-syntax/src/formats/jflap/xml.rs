//! The XML that JFLAP's files are made of.

use roxmltree::{Document, Node};

use crate::limits::MAX_NESTING;

/// Opens the comment that names a Turing machine's input symbols, each with a space after it.
pub(super) const ALPHABET_COMMENT: &str = " sentential: alphabet ";

/// An offset in the XML, and what is wrong there.
pub(super) type Fault = (usize, String);

pub(super) fn fault<T>(node: Node, message: &str) -> Result<T, Fault> {
    Err((node.range().start, message.to_owned()))
}

/// The text of the one child with this name.
pub(super) fn field<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str, Fault> {
    let mut found = node.children().filter(|child| child.has_tag_name(name));
    match (found.next(), found.next()) {
        (Some(child), None) => Ok(child.text().unwrap_or_default()),
        (None, _) => {
            fault(node, &format!("expected a `<{name}>` in this `<{}>`", node.tag_name().name()))
        }
        _ => fault(node, "machines with several tapes are not supported"),
    }
}

/// The elements with this name, at any depth.
pub(super) fn elements<'a, 'text>(
    root: Node<'a, 'text>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'text>> {
    root.descendants().filter(move |node| node.has_tag_name(name))
}

/// Only XML's own five entities are read; a document type, which could define more, is refused.
pub(super) fn parse(xml: &str) -> Result<Document<'_>, Fault> {
    if let Some(at) = too_deep(xml) {
        return Err((at, format!("elements are nested deeper than the limit of {MAX_NESTING}")));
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
        (line_start + before.map(char::len_utf8).sum::<usize>(), message)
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
