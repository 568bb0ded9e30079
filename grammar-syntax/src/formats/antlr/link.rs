//! One grammar from its files.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::{Parser, refusal};
use super::rules::{Definition, Rules};
use super::scanner::{Extent, is_token_name};
use super::sources::Sources;
use super::{code, literals, refusals, starts, vocabulary};
use crate::ast::{File, Item, ItemKind, Mention, MentionKind, Name, Notation, Recogniser, Style};
use crate::formats::companions::Part;
use crate::{Span, line_end_of};

pub(in crate::formats) fn read(text: &str, parts: &[Part]) -> File {
    let style = Style {
        arrow: ":".to_owned(),
        line_end: line_end_of(parts[0].span.of(text)),
        terminator: Some(";".to_owned()),
        quote: '\'',
        spelling: &literals::SPELLING,
        ..Style::default()
    };
    let mut file = File { notation: Notation::Ebnf, style, ..File::default() };
    file.generator.counts_repeats = true;
    let sources = Sources::of(text, parts, &mut file.problems);
    let mut linker = Linker { sources, file, recogniser: Recogniser::default(), code: Vec::new() };
    let mut all = linker.read_needed();

    let own = linker.merged(&linker.sources.own.clone(), &mut all);
    let borrowed = linker.merged(&linker.sources.vocabulary.clone(), &mut all);
    let Linker { sources, file, recogniser, .. } = &mut linker;
    recogniser.is_imported = !sources.importers.is_empty();
    refusals::check(sources, &own, file);
    let lexer = vocabulary::read(sources, &own, &borrowed, recogniser, file);
    linker.keep(own, borrowed, lexer);
    linker.read_bystanders();
    linker.finish()
}

struct Linker<'a> {
    sources: Sources<'a>,
    file: File,
    recogniser: Recogniser,
    code: Vec<Span>,
}

impl Linker<'_> {
    /// The rules of each file that the grammar is made of. An import has the options of its importer.
    fn read_needed(&mut self) -> FxHashMap<usize, Rules> {
        let Sources { text, parts, headers, own, vocabulary, .. } = &self.sources;
        let mut all = FxHashMap::default();
        for (index, part) in parts.iter().enumerate() {
            let Some(group) = [own, vocabulary].into_iter().find(|group| group.contains(&index))
            else {
                continue;
            };
            let mut parser =
                Parser::new(text, part.span, Extent::Whole, &mut self.file, &mut self.recogniser);
            let header = parser.header();
            let rules = parser.rules(headers[group[0]].ignores_case(text).unwrap_or(false));
            self.code.extend(parser.code);
            refusals::check_file(text, part, &header, &rules, &mut self.file.problems);
            all.insert(index, rules);
        }
        all
    }

    /// The first rule for a name holds. One in an import is overridden, and one in the same file is a fault.
    fn merged(&mut self, files: &[usize], all: &mut FxHashMap<usize, Rules>) -> Rules {
        let mut merged = Rules::default();
        let mut homes = FxHashMap::default();
        for &index in files {
            let Some(rules) = all.remove(&index) else { continue };
            merged.modes.extend(rules.modes);
            for definition in rules.definitions {
                let Some(home) = homes.insert(definition.name, index) else {
                    merged.definitions.push(definition);
                    continue;
                };
                if home == index {
                    let head = definition.rule.head_span();
                    let what = format!("a second rule for `{}`", head.of(self.sources.text));
                    self.file.problems.push(refusal(
                        head,
                        &what,
                        "join the two with `|`, or rename one; only the first is analysed",
                    ));
                }
                self.set_aside(&definition, true);
            }
        }
        merged
    }

    /// Keeps the names of a rule that is no part of the grammar: its tokens, and perhaps the others.
    fn set_aside(&mut self, definition: &Definition, with_rule_names: bool) {
        let rule = &definition.rule;
        for (index, item) in rule.head.iter().chain(rule.items()).enumerate() {
            let kind = if index == 0 { MentionKind::Definition } else { MentionKind::Use };
            let Some(name) = item.nonterminal() else { continue };
            if with_rule_names || is_token_name(&self.file.names[name]) {
                self.file.mentions.push(Mention { name, span: item.span, kind });
                self.file.unread.extend((index > 0).then_some((name, false)));
            }
        }
    }

    fn keep(&mut self, own: Rules, borrowed: Rules, lexer: vocabulary::Lexer) {
        let parser_rules: Vec<&Definition> =
            own.definitions.iter().filter(|one| !one.is_lexical).collect();
        let entries = starts::entry_points(&parser_rules);
        self.recogniser.start = starts::start(&parser_rules, &entries, self.sources.parts[0].span);
        self.file.generator.other_starts = entries;
        self.recogniser.names_its_tokens = !parser_rules.is_empty();
        let mut kept = own.definitions;
        for definition in borrowed.definitions {
            if definition.is_lexical && lexer == vocabulary::Lexer::Borrowed {
                kept.push(definition);
            } else {
                self.set_aside(&definition, false);
            }
        }
        self.file.rules = kept.into_iter().map(|definition| definition.rule).collect();
        self.file.rules.sort_by_key(|rule| rule.span);
    }

    /// The other files only say which names are in use, and where.
    fn read_bystanders(&mut self) {
        let Sources { text, parts, own, vocabulary, importers, siblings, .. } = &self.sources;
        let imported = self.file.rules.iter().flat_map(|rule| rule.head.iter().chain(rule.items()));
        let imported = imported
            .map(|item| item.span)
            .chain(self.file.mentions.iter().map(|mention| mention.span));
        let shared: FxHashSet<&str> = imported
            .filter(|&span| !parts[0].span.covers(span))
            .map(|span| span.of(text))
            .collect();
        let mut code = Vec::new();
        let mut has_wildcard =
            self.file.items().any(|item| matches!(item.kind, ItemKind::AnyToken(_)));
        for (index, part) in parts.iter().enumerate() {
            if own.contains(&index)
                || vocabulary.contains(&index)
                || !part.file_name.ends_with(".g4")
            {
                continue;
            }
            let (mut other, mut scratch) = (File::default(), Recogniser::default());
            let mut parser = Parser::new(text, part.span, Extent::Whole, &mut other, &mut scratch);
            let header = parser.header();
            let rules = parser.rules(false);
            let is_importer = importers.contains(&index);
            let words: Vec<Span> = parser.names().collect();
            code.push((parser.code, is_importer));
            let mut mention = |span: Span, kind| {
                let is_ours = is_importer || is_token_name(span.of(text));
                if is_ours || (siblings.contains(&index) && shared.contains(span.of(text))) {
                    let name = self.file.names.intern(span.of(text));
                    self.file.mentions.push(Mention { name, span, kind });
                    let defines = kind == MentionKind::Definition;
                    self.file
                        .unread
                        .extend((is_ours && (is_importer || !defines)).then_some((name, defines)));
                }
            };
            // Past a syntax error, any name may be a use.
            if !other.is_whole() {
                let heads: FxHashSet<Span> =
                    rules.definitions.iter().map(|one| one.rule.head_span()).collect();
                for span in words.into_iter().filter(|span| !heads.contains(span)) {
                    mention(span, MentionKind::Use);
                }
            }
            let mut literals = Vec::new();
            for &span in &header.tokens {
                mention(span, MentionKind::Definition);
            }
            for Definition { rule, extras, is_lexical, .. } in &rules.definitions {
                self.recogniser.names_its_tokens |= !is_lexical;
                mention(rule.head_span(), MentionKind::Definition);
                for command in
                    extras.commands.iter().filter(|command| command.name.of(text) == "type")
                {
                    mention(command.argument.unwrap_or(command.name), MentionKind::Use);
                }
                for item in rule.items() {
                    match item.kind {
                        ItemKind::Nonterminal(_) => mention(item.span, MentionKind::Use),
                        ItemKind::Terminal(name) if !is_lexical => literals.push(name),
                        ItemKind::AnyToken(_) => has_wildcard = true,
                        _ => {}
                    }
                }
            }
            let literals =
                literals.into_iter().filter_map(|name| self.file.names.get(&other.names[name]));
            let tokens: Vec<Name> =
                literals.filter_map(|name| self.recogniser.aliases.get(&name).copied()).collect();
            self.file.unread.extend(tokens.into_iter().map(|name| (name, false)));
        }
        self.recogniser.names_its_tokens &= !has_wildcard;
        for (spans, is_importer) in code {
            code::add_mentions(
                text,
                &spans,
                |word| is_importer || is_token_name(word),
                &mut self.file,
            );
        }
    }

    fn finish(self) -> File {
        let Linker { sources, mut file, mut recogniser, code } = self;
        code::add_mentions(sources.text, &code, |_| true, &mut file);
        file.mentions.sort_by_key(|mention| mention.span);
        let named = file.rules.iter().flat_map(|rule| rule.head.iter().chain(rule.items()));
        let names: FxHashSet<Name> =
            named.chain(&recogniser.declared).filter_map(Item::nonterminal).collect();
        if sources.has_gap {
            file.unread.extend(names.iter().map(|&name| (name, true)));
        }
        recogniser.lexical =
            names.into_iter().filter(|&name| is_token_name(&file.names[name])).collect();
        let mut opaque = std::mem::take(&mut file.opaque);
        opaque.retain(|part| file.rule_at(part.span.start).is_some());
        opaque.extend(recogniser.lexer_code.map(|span| crate::ast::OpaquePart {
            span,
            cause: "is code that can change any token",
            terminal: None,
        }));
        opaque.sort_by_key(|part| part.span);
        file.opaque = opaque;
        // Another file's start and claims are about that file.
        let own = sources.parts[0].span;
        file.directives.retain(|directive| {
            own.covers(directive.span) || directive.kind == crate::ast::DirectiveKind::Allow
        });
        refusals::check_directives(&mut file);
        if file.rules.is_empty() && file.problems.is_empty() {
            file.problems.push(crate::Problem::syntax(Span::at(0), "the file has no rules"));
        }
        file.recogniser = Some(Box::new(recogniser));
        file
    }
}
