//! After a [`Patch`], only the rules of one nonterminal are lowered again: all of its rules, since
//! one may repeat another. The other productions are taken over, with their symbols renumbered,
//! because symbols are numbered by their first use and examples depend on that order.

use sentential_syntax::ast::{File, ItemKind};
use sentential_syntax::{Patch, Problem};
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{Grammar, Nonterminal, ProductionId, Symbol};

use super::limits::within_limits;
use super::lowerer::Lowerer;
use crate::model::grammar::model::{Model, Place};

/// What [`lower`](lower) would give for the patched file. That is BNF, so it has no helpers.
pub(crate) fn lower_patched(
    text: &str,
    file: &File,
    start: Option<&str>,
    mut old: Model,
    patch: &Patch,
) -> Result<Model, Problem> {
    let Some(changed) = patch.rule else {
        for info in old.nonterminals.0.iter_mut() {
            info.span = patch.moved(info.span);
        }
        let repeats = old.duplicates.iter_mut().flat_map(|(place, first)| [&mut place.span, first]);
        let spans = old.places.iter_mut().map(|place| &mut place.span).chain(repeats);
        for span in spans {
            *span = patch.moved(*span);
        }
        return Ok(old);
    };
    lower_rules_of(changed, Lowerer::new(text, file, None), start, old, patch)
}

/// Lowers the rules with the same head as the one with this index, and takes the rest from `old`.
fn lower_rules_of(
    changed: usize,
    mut lowerer: Lowerer,
    start: Option<&str>,
    old: Model,
    patch: &Patch,
) -> Result<Model, Problem> {
    let file = lowerer.file;
    // The heads come first, and stay as they are.
    let mut nonterminals = vec![None; old.nonterminals.0.len()];
    let mut terminals = vec![None; old.terminals.len()];
    for (i, mut info) in
        old.nonterminals.0.into_iter().take_while(|info| !info.rules.is_empty()).enumerate()
    {
        let n = Nonterminal::new(i);
        let head = &file.rules[info.rules[0]].head[0];
        if let ItemKind::Nonterminal(name) = head.kind {
            lowerer.model.by_name.insert(name, n);
        }
        info.span = head.span;
        nonterminals[i] = Some(Symbol::N(n));
        lowerer.model.nonterminals.0.push(info);
    }
    let head = lowerer.symbol(changed, None, 0);
    let rules =
        head.nonterminal().map_or(Vec::new(), |n| lowerer.model.nonterminals[n].rules.clone());
    let mut productions = old.productions;
    let mut places = old.places;
    let mut done = 0;
    for rule in rules.iter().copied().chain([file.rules.len()]) {
        let of_rule = places.partition_point(|place| place.rule < rule)
            ..places.partition_point(|place| place.rule <= rule);
        let above =
            productions[done..of_rule.start].iter_mut().zip(&mut places[done..of_rule.start]);
        for (production, place) in above {
            place.span = patch.moved(place.span);
            for (position, symbol) in production.body.iter_mut().enumerate() {
                let new = match *symbol {
                    Symbol::N(n) => &mut nonterminals[n.index()],
                    Symbol::T(t) => &mut terminals[t.index()],
                };
                *symbol = *new
                    .get_or_insert_with(|| lowerer.symbol(place.rule, place.alternative, position));
            }
        }
        lowerer.rule = rule;
        let alternatives = file.rules.get(rule).into_iter().flat_map(|rule| &rule.alternatives);
        for (index, alternative) in alternatives.enumerate() {
            lowerer.alternative(&[head], alternative, Some(index));
        }
        done = of_rule.start + lowerer.model.places.len();
        productions.splice(of_rule.clone(), lowerer.model.productions.drain(..));
        places.splice(of_rule, lowerer.model.places.drain(..));
    }
    lowerer.choose_start(start);
    let model = &mut lowerer.model;
    let repeats =
        old.duplicates.into_iter().filter(|(at, _)| rules.binary_search(&at.rule).is_err());
    model.duplicates.extend(repeats.map(|(place, first)| {
        (Place { span: patch.moved(place.span), ..place }, patch.moved(first))
    }));
    model.duplicates.sort_by_key(|(place, _)| place.span.start);
    model.productions = productions;
    model.places = places;
    within_limits(match old.written.filter(|grammar| is_grammar_of(grammar, model)) {
        None => lowerer.finish(),
        written => Model { level: old.level, written, grammar: old.grammar, ..lowerer.model },
    })
}

/// It is after an edit of the layout, or inside a symbol that stands only once.
fn is_grammar_of(grammar: &Grammar, model: &Model) -> bool {
    let is_same = |(i, new): (usize, &Rewriting)| {
        let old = &grammar[ProductionId::new(i)];
        new.head[..] == [Symbol::N(old.head)] && new.body == old.body
    };
    (grammar.start(), grammar.nonterminal_count(), grammar.id_count())
        == (model.start, model.nonterminals.0.len(), model.productions.len())
        && model.productions.iter().enumerate().all(is_same)
}

impl Lowerer<'_> {
    /// The symbol at a position in an alternative of a rule, or else in its head.
    fn symbol(&mut self, rule: usize, alternative: Option<usize>, position: usize) -> Symbol {
        let rule = &self.file.rules[rule];
        let items = alternative.map_or(&rule.head, |index| &rule.alternatives[index].items);
        let item = items.iter().filter(|item| item.kind != ItemKind::Empty).nth(position);
        let item = item.expect("each symbol of a production has its item");
        self.sequence(std::slice::from_ref(item)).symbols[0]
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::{Cancel, Document, Format, Settings};

    const SAMPLES: [&str; 4] = [
        "# a\n%start S\nS -> NP VP | S 'and' S\nNP -> 'john' | Det Nom\n\nVP -> V NP | V\nNP -> 'john'\nDet -> 'the' // more\nV -> \"runs\" | NUM Adv",
        "%start Top\r\nexpr -> expr \"plus\" term\r\n  | term\r\nterm ->\r\n  | NUM ID\r\n  | 'NUM' rest ε\r\nexpr -> term\r\nrest -> \r\n",
        "%left 'plus'\n%token ID\n<s> ::= <a> 'plus' <s>\n  | <a>\n  ;\n<a> ::= ID | 'x' <b>\n  | 'y' <a> %prec 'plus'\n  ;\n<b> ::= 'z' \n ;\n",
        "S -> A 'b'\nA -> B | C \\\n  | S\nB -> A\n\nC -> B ^ S\n",
    ];
    const KEYS: [&str; 27] = [
        " ",
        " |",
        " | ",
        " S",
        " NP",
        " Adv",
        " term",
        " <a>",
        " NUM",
        " 'NUM'",
        " 'john'",
        " \"john\"",
        " ''",
        " '('",
        " ε",
        " AB",
        " eps",
        " 'eps'",
        " <empty>",
        " e",
        " 0",
        "q",
        "q",
        "B",
        "'",
        "\n",
        " #",
    ];

    fn read(text: &str, earlier: &mut Option<Arc<Document>>) -> Arc<Document> {
        let settings = Settings::default();
        let cancel = Cancel::default();
        Arc::new(Document::edited(text.to_owned(), Format::fallback(), settings, cancel, earlier))
    }

    /// All that reading and lowering give.
    fn parts(document: &Document) -> String {
        let mut model = document.rules().map(|rules| rules.model.clone());
        let mut by_name: Vec<_> =
            model.iter_mut().flat_map(|model| model.by_name.drain()).collect();
        by_name.sort();
        format!("{:?}\n{model:?}\n{by_name:?}", document.file)
    }

    #[test]
    fn a_patched_file_and_model_are_those_of_a_fresh_read() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut patched = [0; SAMPLES.len()];
        for sample in (0..SAMPLES.len()).cycle().take(600) {
            let mut text = SAMPLES[sample].to_owned();
            let mut last = read(&text, &mut None);
            for _ in 0..6 {
                let mut gaps: Vec<_> =
                    text.match_indices([' ', '\r', '\n']).map(|(at, _)| at).collect();
                gaps.push(text.len());
                let gap = rng.usize(1..gaps.len());
                let before = text.clone();
                let start = gaps[gap - 1];
                let key = KEYS[rng.usize(..KEYS.len())];
                match rng.u8(..4) {
                    0 => text.insert_str(start, key),
                    1 => text.insert_str(text.floor_char_boundary(rng.usize(..text.len())), key),
                    2 => text.replace_range(start..gaps[gap], key),
                    _ => text.replace_range(start..gaps[gap], ""),
                }
                let mut earlier = Some(last);
                last = read(&text, &mut earlier);
                patched[sample] += usize::from(earlier.is_none());
                assert!(parts(&last) == parts(&read(&text, &mut None)), "{before:?}\n{text:?}");
            }
        }
        assert!(patched.iter().all(|&count| count > 30), "{patched:?}");
    }

    #[test]
    fn a_line_may_mean_more_than_it_shows() {
        for (text, was, is) in [
            ("S -> A 'a'\nA -> \\\n# todo\n | 'a'\n", "todo", "empty"),
            ("S -> A 'a'\nA ->\n%token X\n# todo\n | 'a' X\n", "todo", "empty"),
            ("S -> 'a' | 'b'\nA/B/C -> 'x'\nD/E/F -> 'y'\n", " | 'b'", ""),
            ("S -> 'a'\n%token X \\\n | Y\n | 'b'\n", "Y", "Y foo"),
            ("%left 'eps'\nS -> 'a' S | 'eps'\nS -> eps\nS -> 'b'\n", " | 'eps'", ""),
        ] {
            let mut earlier = Some(read(text, &mut None));
            let text = text.replace(was, is);
            assert_eq!(parts(&read(&text, &mut earlier)), parts(&read(&text, &mut None)));
        }
    }
}
