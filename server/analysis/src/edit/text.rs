//! Small edits that leave every other byte, and every comment, alone.

use sentential_syntax::ast::{DirectiveKind, File};
use sentential_syntax::{Edit, Span, Token, TokenKind};

use crate::model::grammar::model::Place;
use crate::model::input::Input;

/// The comments within a span.
pub(crate) fn comments(file: &File, span: Span) -> impl Iterator<Item = Span> {
    let from = file.tokens.partition_point(|token| token.span.start < span.start);
    let inside = file.tokens[from..].iter().take_while(move |token| token.span.end <= span.end);
    inside.filter(|token| token.kind == TokenKind::Comment).map(|token| token.span)
}

/// Deletes a span, with its lines if nothing else is on them.
pub(crate) fn delete(text: &str, span: Span) -> Edit {
    let start = text[..span.start].trim_end_matches([' ', '\t']).len();
    let end = text.len() - text[span.end..].trim_start_matches([' ', '\t']).len();
    let opens_line = start == 0 || text[..start].ends_with(['\r', '\n']);
    let ends_line = end == text.len() || text[end..].starts_with(['\r', '\n']);
    Edit::new(
        match (opens_line, ends_line) {
            (true, true) => Span::new(start, end).with_line_end(text),
            (true, false) => Span::new(span.start, end),
            _ => Span::new(start, span.end),
        },
        "",
    )
}

impl Input {
    /// The comments and directives inside a rule, each as a line.
    pub(crate) fn remarks_in(&self, span: Span) -> String {
        let all = &self.file.directives;
        let from = all.partition_point(|directive| directive.span.start < span.start);
        let directives = all[from..]
            .iter()
            .map(|directive| directive.span)
            .take_while(|&inner| span.covers(inner));
        let mut kept: Vec<Span> = comments(&self.file, span).chain(directives).collect();
        kept.sort_unstable();
        kept.dedup();
        kept.iter()
            .map(|kept| format!("{}{}", kept.of(self.text()), self.file.style.line_end))
            .collect()
    }

    pub(crate) fn delete_rule(&self, index: usize) -> Edit {
        let span = self.file.rules[index].span;
        match self.remarks_in(span) {
            remarks if remarks.is_empty() => delete(self.text(), span),
            remarks => Edit::new(span, remarks.trim_end_matches(['\r', '\n'])),
        }
    }

    /// Deletes an alternative and one bar. Gives nothing where that would take a comment along.
    pub(crate) fn delete_alternative(&self, place: Place) -> Vec<Edit> {
        let rule = &self.file.rules[place.rule];
        let Some(index) = place.alternative.filter(|_| !rule.broken) else { return Vec::new() };
        if rule.alternatives.len() == 1 {
            return vec![self.delete_rule(place.rule)];
        }
        // The bar after alternative `i` is the one before alternative `i + 1`.
        let bars = &rule.bars[rule.bars.len() + 1 - rule.alternatives.len()..];
        let span = match (index, rule.alternatives[index].items.is_empty()) {
            (0, true) => bars[0],
            (0, false) => place.span.to(bars[0]),
            _ => bars[index - 1].to(place.span),
        };
        Vec::from_iter(self.remarks_in(span).is_empty().then(|| delete(self.text(), span)))
    }

    /// A directive as this file would write it.
    pub(crate) fn directive_line(&self, directive: &str) -> String {
        let as_comments =
            self.file.directives.iter().any(|known| !known.span.of(self.text()).starts_with('%'));
        let marker = match self.format.writer.directive_marker {
            Some(marker) => marker,
            None if self.file.style.nltk && directive.starts_with("start ") => "%",
            None if self.file.style.nltk || as_comments => "# sentential: ",
            None => "%",
        };
        format!("{marker}{directive}{}", self.file.style.line_end)
    }

    /// Adds a directive below those that open the file, or else at the top. One that a parser generator
    /// must heed too is written as its own last declaration.
    pub(crate) fn add_directive(&self, directive: &str) -> Edit {
        let is_declaration =
            ["left ", "right ", "start ", "token "].iter().any(|name| directive.starts_with(name));
        if let Some(at) = self.file.generator.declarations_end.filter(|_| is_declaration) {
            return Edit::new(Span::at(at), format!("%{directive}{}", self.file.style.line_end));
        }
        let text = self.text();
        let first_rule = self.file.rules.first().map_or(0, |rule| rule.span.start);
        let opening = self
            .file
            .directives
            .iter()
            .filter(|known| known.span.end < first_rule && self.is_editable());
        let at = opening
            .rev()
            .map(|known| known.span.lines(text).with_line_end(text).end)
            .find(|&end| end <= first_rule);
        Edit::new(Span::at(at.unwrap_or(0)), self.directive_line(directive))
    }

    /// Changes the argument of a directive that stands once, or adds the directive.
    pub(crate) fn set_directive(
        &self,
        kind: DirectiveKind,
        name: &str,
        argument: &str,
    ) -> Vec<Edit> {
        self.directive_setter(kind, name)(argument)
    }

    /// The same for many arguments, with one look at the file.
    pub(crate) fn directive_setter(
        &self,
        kind: DirectiveKind,
        name: &str,
    ) -> impl Fn(&str) -> Vec<Edit> + use<> {
        let written: Vec<Span> =
            self.file.directives_of(kind).map(|known| known.arguments[0].span).collect();
        let line = self.add_directive(&format!("{name} "));
        let line_end = self.file.style.line_end;
        move |argument| {
            if written.is_empty() {
                vec![Edit::new(
                    line.span,
                    [line.text.trim_end_matches(line_end), argument, line_end].concat(),
                )]
            } else {
                written.iter().map(|&span| Edit::new(span, argument)).collect()
            }
        }
    }

    /// The span of a rule with the comments that follow it on its line.
    pub(crate) fn with_trailing_comments(&self, span: Span) -> Span {
        let comments =
            self.tokens_from(span.end).iter().take_while(|token| token.kind == TokenKind::Comment);
        comments.last().map_or(span, |token| span.to(token.span))
    }

    fn tokens_from(&self, offset: usize) -> &[Token] {
        &self.file.tokens[self.file.tokens.partition_point(|token| token.span.start < offset)..]
    }

    /// Adds lines below a rule, and below the comment on its last line.
    pub(crate) fn insert_after_rule(&self, index: usize, lines: &str) -> Edit {
        let end = self.with_trailing_comments(self.file.rules[index].span).end;
        let shares_line =
            self.tokens_from(end).first().is_some_and(|token| token.kind != TokenKind::Newline);
        let line_end = self.file.style.line_end;
        Edit::new(
            Span::at(end),
            format!("{line_end}{lines}{}", if shares_line { line_end } else { "" }),
        )
    }
}
