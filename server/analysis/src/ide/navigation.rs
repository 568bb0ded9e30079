//! Definitions, references, folds and hints.

use sentential_syntax::ast::{Argument, DirectiveKind, ItemKind, Mention, MentionKind};
use sentential_syntax::{Part, Span, TokenKind};
use sentential_theory::ambiguity::Verdict;

use crate::diagnostics::registry::Stage;
use crate::model::document::Document;

/// The arguments of directives that name a symbol, each with that symbol.
pub(crate) fn named_in_directives(
    document: &Document,
) -> impl Iterator<Item = (&Argument, ItemKind)> {
    document.file.directives.iter().flat_map(move |directive| {
        let (skip, kind): (usize, fn(_) -> ItemKind) = match directive.kind {
            DirectiveKind::Start
            | DirectiveKind::Final
            | DirectiveKind::Equal
            | DirectiveKind::Lexical
            | DirectiveKind::Ignore => (0, ItemKind::Nonterminal),
            DirectiveKind::Allow => (1, ItemKind::Nonterminal),
            kind if kind.declares_tokens() => (0, ItemKind::Terminal),
            _ => (usize::MAX, ItemKind::Terminal),
        };
        directive.arguments.iter().skip(skip).filter_map(move |argument| {
            Some((argument, kind(document.file.names.get(&argument.text)?)))
        })
    })
}

pub(crate) fn symbol_at(document: &Document, offset: usize) -> Option<(ItemKind, Span)> {
    let symbol_item = |at: usize| {
        let item = document.file.item_at(at)?;
        matches!(item.kind, ItemKind::Nonterminal(_) | ItemKind::Terminal(_)).then_some(item)
    };
    // Between the name and the star of `name*`, the cursor means the name.
    let item = symbol_item(offset)
        .or_else(|| symbol_item(offset.checked_sub(1)?).filter(|item| item.span.end == offset));
    let in_directive = || {
        named_in_directives(document)
            .find(|(argument, _)| argument.span.touches(offset))
            .map(|(argument, kind)| (kind, argument.span))
    };
    let mut mentions =
        document.file.mentions.iter().filter(|mention| mention.kind != MentionKind::Unsure);
    let mentioned = || {
        mentions
            .find(|mention| mention.span.touches(offset))
            .map(|mention| (ItemKind::Nonterminal(mention.name), mention.span))
    };
    item.map(|item| (item.kind.clone(), item.span)).or_else(in_directive).or_else(mentioned)
}

/// The token that a literal is, if the lexer has a rule for it; and else the symbol itself.
pub(crate) fn meaning(document: &Document, symbol: &ItemKind) -> ItemKind {
    match (symbol, &document.file.recogniser) {
        (ItemKind::Terminal(literal), Some(recogniser))
            if let Some(&token) = recogniser.aliases.get(literal) =>
        {
            ItemKind::Nonterminal(token)
        }
        _ => symbol.clone(),
    }
}

/// The beginning of the file that an import or a vocabulary names here.
fn file_named_at(document: &Document, offset: usize) -> Option<Occurrence> {
    let word = document
        .file
        .tokens
        .iter()
        .find(|token| token.span.touches(offset) && token.kind == TokenKind::Word)?;
    let is_named = |part: &&Part| {
        part.file_name
            .rsplit_once('.')
            .is_some_and(|(stem, _)| stem == word.span.of(document.text()))
    };
    let part = document.parts.iter().skip(1).find(is_named)?;
    Some(Occurrence { span: Span::at(part.span.start), defines: true })
}

/// Every place, in text order, where the symbol at the offset stands. Some may be in other files.
pub fn occurrences_at(document: &Document, offset: usize) -> Vec<Occurrence> {
    let Some((symbol, _)) = symbol_at(document, offset) else {
        return Vec::from_iter(file_named_at(document, offset));
    };
    let symbol = meaning(document, &symbol);
    let is_terminal = matches!(symbol, ItemKind::Terminal(_));
    let in_directives = named_in_directives(document).filter(|(_, kind)| *kind == symbol);
    let mut found: Vec<_> = in_directives
        .map(|(argument, _)| Occurrence { span: argument.span, defines: is_terminal })
        .collect();
    for &Mention { name, span, kind } in &document.file.mentions {
        if symbol == ItemKind::Nonterminal(name) && kind != MentionKind::Unsure {
            found.push(Occurrence { span, defines: kind == MentionKind::Definition });
        }
    }
    let lexical = document.file.recogniser.as_ref().map(|recogniser| &recogniser.lexical);
    for rule in &document.file.rules {
        // In a lexer's rule, a literal is characters and no token.
        let is_lexical =
            rule.head[0].nonterminal().zip(lexical).is_some_and(|(name, all)| all.contains(&name));
        let heads = rule.head.iter().map(|item| (item, !is_terminal));
        for (item, defines) in heads.chain(rule.items().map(|item| (item, false))) {
            let is_literal = matches!(item.kind, ItemKind::Terminal(_)) && !is_lexical;
            let is_same =
                item.kind == symbol || (is_literal && meaning(document, &item.kind) == symbol);
            if is_same && !item.span.is_empty() {
                found.push(Occurrence { span: item.span, defines });
            }
        }
    }
    found.sort_by_key(|occurrence| occurrence.span);
    found.dedup_by_key(|occurrence| occurrence.span);
    found
}

/// The runs of comments. With the definitions, these are what can be folded.
pub fn comment_blocks(document: &Document) -> Vec<Span> {
    let tokens = &document.file.tokens;
    let mut blocks = Vec::<Span>::new();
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
    blocks.retain(|&block| document.owns(block) && document.file.rule_at(block.start).is_none());
    blocks
}

/// The FIRST set of each nonterminal whose first rule ends within the span, to stand at that end.
pub fn hints_in(document: &Document, span: Span) -> Vec<(usize, String)> {
    let Some(cf) = document.context_free() else { return Vec::new() };
    let first = &cf.sets().first;
    let ends = cf
        .model
        .defined()
        .map(|n| (n, document.file.rules[cf.model.nonterminals[n].rules[0]].span.end));
    ends.filter(|&(_, end)| span.touches(end))
        .map(|(n, end)| (end, format!("FIRST = {}", cf.set(first.of(n), first.nullable[n], 8))))
        .collect()
}

pub fn status_of(document: &Document, stage: Stage) -> Option<Status> {
    let decidable = document.context_free().filter(|cf| {
        stage == Stage::Search && cf.file.is_whole() && cf.model.undefined().next().is_none()
    });
    let verdict = decidable.map(|cf| match cf.verdict() {
        Verdict::Ambiguous(_) => "ambiguous",
        Verdict::Unambiguous(_) => "unambiguous",
        Verdict::Unknown { .. } => "unknown",
    });
    Some(Status { notation: document.file.notation.name(), level: document.level()?, verdict })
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
