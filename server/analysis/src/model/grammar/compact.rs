//! A stretch of a rule as a label.

use sentential_syntax::ast::File;
use sentential_syntax::{Span, TokenKind};

/// The text of a span on one line, without its comments.
pub(crate) fn compact(text: &str, file: &File, span: Span) -> String {
    let written = span.of(text);
    let is_simple = |byte: u8| byte.is_ascii_alphanumeric() | matches!(byte, b'_' | b'"' | b' ');
    if written.bytes().fold(true, |simple, byte| simple & is_simple(byte))
        && !written.contains("  ")
    {
        return written.trim().to_owned();
    }
    if file.tokens.is_empty() {
        return written.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    let from = file.tokens.partition_point(|token| token.span.end <= span.start);
    let tokens = file.tokens[from..].iter().take_while(|token| token.span.start < span.end);
    let mut result = String::with_capacity(span.end - span.start);
    let mut at = span.start;
    for token in tokens.filter(|token| {
        !matches!(token.kind, TokenKind::Comment | TokenKind::Newline | TokenKind::Weight)
    }) {
        let part = Span::new(token.span.start.max(span.start), token.span.end.min(span.end));
        result.push_str(if part.start > at && !result.is_empty() { " " } else { "" });
        result.push_str(part.of(text));
        at = part.end;
    }
    result
}
