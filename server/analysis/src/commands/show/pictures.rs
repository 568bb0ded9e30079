//! Railroad diagrams, the graph of the rules, the LR automaton and the witnesses.

use indexmap::IndexSet;
use sentential_render::prose::{code, shortened};
use sentential_render::{Block, Graph, Page, Rail, Shape};
use sentential_syntax::ast::{Alternative, Item, ItemKind};
use sentential_theory::ambiguity::Verdict;
use sentential_theory::lr::{self, State};
use sentential_theory::{Nonterminal, Symbol};

use crate::commands::verdict::ambiguity_text;
use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::tables::TABLE_STEPS;
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::refusal::Refusal;

/// The most alternatives of one rule in a railroad diagram, and items in one alternative.
const MAX_TRACKS: usize = 40;

impl Rules<'_> {
    /// The graph of which named rule uses which.
    fn uses(&self) -> IndexSet<(Nonterminal, Nonterminal)> {
        let owner =
            |symbol: &Symbol| symbol.nonterminal().map(|n| self.model.nonterminals[n].owner);
        let named =
            |symbol: &&Symbol| symbol.nonterminal().is_some_and(|n| !self.model.is_helper(n));
        let mut uses = IndexSet::new();
        for production in &self.model.productions {
            for head in production.head.iter().filter_map(owner) {
                for used in production.body.iter().filter(named).filter_map(owner) {
                    uses.insert((head, used));
                }
            }
        }
        uses
    }

    /// All defined nonterminals, or else the `most` that follow the centre.
    pub fn around(&self, centre: Nonterminal, most: usize) -> Vec<Nonterminal> {
        let all: Vec<_> = self.model.defined().collect();
        let from =
            all.iter().position(|&n| n == centre).unwrap_or(0).min(all.len().saturating_sub(most));
        all[from..].iter().copied().take(most).collect()
    }

    pub fn dependencies(&self, centre: Nonterminal) -> Page {
        let named: IndexSet<Nonterminal> =
            self.model.defined().chain(self.model.undefined()).collect();
        let node = |&n: &Nonterminal| {
            (
                self.model.label(Symbol::N(n)).to_owned(),
                if self.model.nonterminals[n].rules.is_empty() {
                    Shape::Marked
                } else {
                    Shape::Box
                },
            )
        };
        let index = |n: Nonterminal| named.get_index_of(&n).unwrap_or(0);
        let mut graph = Graph {
            nodes: named.iter().map(node).collect(),
            starts: vec![index(self.model.start)],
            ..Graph::default()
        };
        for (from, to) in self.uses() {
            graph.connect(index(from), index(to), None);
        }
        graph.page(index(centre))
    }

    pub fn railroad(&self, rules: &[Nonterminal]) -> Page {
        let mut diagrams = Vec::new();
        for &n in rules {
            let own = self.model.nonterminals[n].rules.iter().map(|&rule| &self.file.rules[rule]);
            let drawn: Vec<_> = own.filter(|rule| rule.head.len() == 1).collect();
            // With no alternative, its track would look like ε.
            if !drawn.is_empty() {
                let rail = self.choice(drawn.iter().flat_map(|rule| &rule.alternatives));
                diagrams.push((self.model.label(Symbol::N(n)).to_owned(), rail));
            }
        }
        let mut page = Page(vec![Block::Railroad(diagrams)]);
        if self.file.rules.iter().any(|rule| rule.head.len() > 1) {
            page.text("Rules with several symbols on the left have no diagram, and are left out.");
        }
        page
    }

    fn choice<'a>(&self, alternatives: impl Iterator<Item = &'a Alternative>) -> Rail {
        fn capped(mut rails: impl Iterator<Item = Rail>) -> Vec<Rail> {
            let shown: Vec<Rail> = rails.by_ref().take(MAX_TRACKS).collect();
            shown.into_iter().chain(rails.next().map(|_| Rail::Reference("…".to_owned()))).collect()
        }
        let track = |alternative: &Alternative| {
            Rail::Sequence(capped(
                alternative
                    .items
                    .iter()
                    .filter(|item| item.kind != ItemKind::Empty)
                    .map(|item| self.rail(item)),
            ))
        };
        let mut tracks = capped(alternatives.map(track));
        if tracks.len() == 1 { tracks.remove(0) } else { Rail::Choice(tracks) }
    }

    fn rail(&self, item: &Item) -> Rail {
        match &item.kind {
            &ItemKind::Nonterminal(name) => Rail::Reference(
                self.model
                    .by_name
                    .get(&name)
                    .map_or(&self.file.names[name], |&n| self.model.label(Symbol::N(n)))
                    .to_owned(),
            ),
            &ItemKind::Terminal(name)
                if !self.file.names[name]
                    .contains(|c: char| c.is_whitespace() || c.is_control()) =>
            {
                Rail::Literal(shortened(&self.file.names[name], 60))
            }
            ItemKind::Empty => Rail::Sequence(Vec::new()),
            ItemKind::Class(class) if item.span.is_empty() => {
                Rail::Literal(shortened(&class.to_string(), 60))
            }
            &ItemKind::Terminal(name) if item.span.is_empty() => {
                Rail::Literal(self.file.style.quoted(&self.file.names[name]))
            }
            ItemKind::Group(alternatives) => self.choice(alternatives.iter()),
            &ItemKind::Repeat { ref item, min, max } => {
                let remark = (min > 1 || max.is_some()).then(|| {
                    max.map_or(format!("{min} or more"), |max| {
                        if min == max { format!("{min} times") } else { format!("{min} to {max}") }
                    })
                });
                let inner = if max == Some(1) {
                    self.rail(item)
                } else {
                    Rail::Loop(Box::new(self.rail(item)), remark)
                };
                if min == 0 { Rail::Choice(vec![Rail::Sequence(Vec::new()), inner]) } else { inner }
            }
            _ => Rail::Literal(shortened(&self.text_of(item.span), 60)),
        }
    }
}

impl ContextFree<'_> {
    pub fn lr_automaton(&self, kind: LrKind, centre: Nonterminal) -> Result<Page, Refusal> {
        const MAX_ITEMS: usize = 14;
        let table = self.table(kind)?;
        let automaton = &table.automaton;
        let mut graph = Graph { starts: vec![0], ..Graph::default() };
        let of_all_items = match kind {
            LrKind::Lr0 | LrKind::Slr1 | LrKind::Lalr1 | LrKind::Ielr1 => None,
            LrKind::Lr1 | LrKind::MinimalLr1 => {
                Some(automaton.item_lookaheads(&mut self.input.budget(TABLE_STEPS))?)
            }
        };
        for (index, state) in automaton.states.entries() {
            let lookaheads = |item: lr::Item| match &of_all_items {
                Some(sets) => Some(automaton.lookaheads_of(index, item, &sets[index])),
                None if kind == LrKind::Lr0 || item.next(&automaton.grammar).is_some() => None,
                None => Some(
                    &table.lookaheads[index]
                        [state.reductions.binary_search(&item.production).ok()?],
                ),
            };
            let line = |item| {
                let text = self.item(&automaton.grammar, item);
                match lookaheads(item) {
                    Some(set) => format!("\n{text}  {}", self.set(set, false, 6)),
                    None => format!("\n{text}"),
                }
            };
            let more = automaton.items(index).nth(MAX_ITEMS).map_or("", |_| "\n…");
            let items: String = automaton.items(index).take(MAX_ITEMS).map(line).collect();
            graph.nodes.push((
                format!("{index}{items}{more}"),
                if table.conflicts_in(index).next().is_some() { Shape::Marked } else { Shape::Box },
            ));
            for &(symbol, to) in state.transitions.iter() {
                graph.connect(index.index(), to.index(), Some(self.model.label(symbol).to_owned()));
            }
        }
        let about_centre = |state: &State| {
            state.kernel.iter().any(|item| automaton.grammar[item.production].head == centre)
        };
        if centre == self.model.start {
            let mut page = graph.page(0);
            self.remark_on_augmenting(&mut page);
            return Ok(page);
        }
        Ok(graph.page(automaton.states.iter().position(about_centre).unwrap_or(0)))
    }

    /// The verdict, and the trees of the first `most` witnesses.
    pub fn witness_page(&self, most: usize) -> Page {
        let Verdict::Ambiguous(witnesses) = self.verdict() else {
            return Page::of_messages(ambiguity_text(*self));
        };
        let mut page = Page::default();
        for witness in witnesses.iter().take(most) {
            page.text(format!(
                "ambiguous{}: {} has two trees; the nodes where they differ are marked",
                self.scope(),
                code(self.sentence(&witness.sentence))
            ));
            page.add(Block::Trees(self.witness_drawings(witness).into()));
        }
        page
    }
}
