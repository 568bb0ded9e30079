//! Definitions, references, folds and hints.

use sentential_render::prose::{counted, shortened};
use sentential_syntax::ast::{Argument, DirectiveKind, Item, ItemKind};
use sentential_syntax::{Span, TokenKind};
use sentential_theory::ambiguity::Verdict;

use crate::diagnostics::registry::Stage;
use crate::model::document::Document;

impl Document {
    /// The arguments of directives that name a symbol, each with that symbol.
    pub(crate) fn named_in_directives(&self) -> impl Iterator<Item = (&Argument, ItemKind)> {
        self.file.directives.iter().flat_map(move |directive| {
            let (skip, kind): (usize, fn(_) -> ItemKind) = match directive.kind {
                DirectiveKind::Start | DirectiveKind::Final | DirectiveKind::Equal => {
                    (0, ItemKind::Nonterminal)
                }
                DirectiveKind::Allow => (1, ItemKind::Nonterminal),
                kind if kind.declares_tokens() => (0, ItemKind::Terminal),
                _ => (usize::MAX, ItemKind::Terminal),
            };
            directive.arguments.iter().skip(skip).filter_map(move |argument| {
                Some((argument, kind(self.file.names.get(&argument.text)?)))
            })
        })
    }

    pub(crate) fn symbol_at(&self, offset: usize) -> Option<(ItemKind, Span)> {
        let item = self
            .item_at(offset)
            .filter(|item| matches!(item.kind, ItemKind::Nonterminal(_) | ItemKind::Terminal(_)));
        let in_directive = || {
            self.named_in_directives()
                .find(|(argument, _)| argument.span.touches(offset))
                .map(|(argument, kind)| (kind, argument.span))
        };
        item.map(|item| (item.kind.clone(), item.span)).or_else(in_directive)
    }

    /// Every place, in text order, where the symbol at the offset stands.
    pub fn occurrences(&self, offset: usize) -> Vec<Occurrence> {
        let Some((symbol, _)) = self.symbol_at(offset) else { return Vec::new() };
        let is_terminal = matches!(symbol, ItemKind::Terminal(_));
        let in_directives = self.named_in_directives().filter(|(_, kind)| *kind == symbol);
        let mut found: Vec<_> = in_directives
            .map(|(argument, _)| Occurrence { span: argument.span, defines: is_terminal })
            .collect();
        for rule in &self.file.rules {
            let mut visit = |item: &Item, defines| {
                found.extend(
                    (item.kind == symbol && !item.span.is_empty())
                        .then_some(Occurrence { span: item.span, defines }),
                )
            };
            rule.head.iter().for_each(|item| visit(item, !is_terminal));
            rule.walk_body(&mut |item| visit(item, false));
        }
        found.sort_by_key(|occurrence| occurrence.span);
        found
    }

    /// One for each run of rules with the same head.
    pub fn definitions(&self) -> Vec<Definition> {
        let text = self.text();
        let runs =
            self.file.rules.chunk_by(|a, b| a.head_span().of(text) == b.head_span().of(text));
        runs.map(|run| Definition {
            name: Some(shortened(run[0].head_span().of(text), 200))
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "expression".to_owned()),
            detail: counted(run.iter().map(|rule| rule.alternatives.len()).sum(), "alternative"),
            name_span: run[0].head_span(),
            span: run[0].span.to(run[run.len() - 1].span),
        })
        .collect()
    }

    /// The runs of comments. With the definitions, these are what can be folded.
    pub fn comment_blocks(&self) -> Vec<Span> {
        let (tokens, mut blocks) = (&self.file.tokens, Vec::<Span>::new());
        for (i, token) in
            tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Comment)
        {
            match blocks.last_mut() {
                _ if i > 0 && tokens[i - 1].kind != TokenKind::Newline => {}
                Some(block) if i > 1 && block.end == tokens[i - 1].span.start => {
                    block.end = token.span.end
                }
                _ => blocks.push(token.span),
            }
        }
        blocks.retain(|block| self.rule_at(block.start).is_none());
        blocks
    }

    /// The FIRST set of each nonterminal whose first rule ends within the span, to stand at that end.
    pub fn hints(&self, span: Span) -> Vec<(usize, String)> {
        let Some(cf) = self.context_free() else { return Vec::new() };
        let first = &cf.sets().first;
        let ends = cf
            .model
            .defined()
            .map(|n| (n, self.file.rules[cf.model.nonterminals[n].rules[0]].span.end));
        ends.filter(|&(_, end)| span.touches(end))
            .map(|(n, end)| (end, format!("FIRST = {}", cf.set(first.of(n), first.nullable[n], 8))))
            .collect()
    }

    pub fn status(&self, stage: Stage) -> Option<Status> {
        let decidable = self.context_free().filter(|cf| {
            stage == Stage::Search && cf.file.is_whole() && cf.model.undefined().next().is_none()
        });
        let verdict = decidable.map(|cf| match cf.verdict() {
            Verdict::Ambiguous(_) => "ambiguous",
            Verdict::Unambiguous(_) => "unambiguous",
            Verdict::Unknown { .. } => "unknown",
        });
        Some(Status { notation: self.file.notation.name(), level: self.level()?, verdict })
    }
}

/// A named thing and one place that defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub detail: String,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub defines: bool,
}

/// A document's verdicts in a few words, for a status line.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Status {
    pub notation: &'static str,
    pub level: u8,
    /// `ambiguous`, `unambiguous` or `unknown`. `None` where it does not apply, or is not known yet.
    pub verdict: Option<&'static str>,
}
