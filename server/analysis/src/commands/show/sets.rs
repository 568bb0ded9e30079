//! FIRST and FOLLOW: the table, its rounds, and the reason for each member.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Page, Table};
use sentential_theory::context::Step;
use sentential_theory::{Nonterminal, Symbol, TerminalSet, reasons, rounds};

use super::tables::fits;
use crate::language::phrases::PhraseReader;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

const STEPS: u64 = 60_000_000;
/// The most members of a set that are written out, or get a reason.
const MAX_MEMBERS: usize = 200;
/// The most productions that a reason names.
const MAX_LINKS: usize = 30;

impl ContextFree<'_> {
    pub fn sets_table(&self, rows: &[Nonterminal]) -> Page {
        let sets = self.sets();
        let row = |&n: &Nonterminal| {
            [
                self.model.label(Symbol::N(n)).to_owned(),
                self.set(sets.first.of(n), sets.first.nullable[n], MAX_MEMBERS),
                self.set(&sets.follow[n], false, MAX_MEMBERS),
            ]
        };
        Page(vec![Block::Table(Table::new(
            ["Nonterminal", "FIRST", "FOLLOW"],
            rows.iter().map(row),
        ))])
    }

    /// A column for each round, with the rows of these nonterminals and of their operators.
    pub fn sets_by_rounds(&self, wanted: &[Nonterminal]) -> Result<Page, Refusal> {
        let budget = &mut self.input.budget(STEPS);
        let first = rounds::first(self.grammar, budget)?;
        let follow = rounds::follow(self.grammar, &self.sets().first, budget)?;
        let wanted: rustc_hash::FxHashSet<_> = wanted.iter().collect();
        let is_shown = |&n: &Nonterminal| {
            let info = &self.model.nonterminals[n];
            wanted.contains(&info.owner) && info.role != Role::Class
        };
        let rows: Vec<Nonterminal> = self.model.all().filter(is_shown).collect();
        fits(rows.len(), first.len() + follow.len())?;
        let table = |count: usize, cell: &dyn Fn(usize, Nonterminal) -> String| {
            let rounds = (1..=count).map(|number| format!("Round {number}"));
            let row = |&n: &Nonterminal| {
                let label = self.model.label(Symbol::N(n)).to_owned();
                [label].into_iter().chain((0..count).map(|round| cell(round, n))).collect()
            };
            Block::Table(Table {
                header: [String::new()].into_iter().chain(rounds).collect(),
                rows: rows.iter().map(row).collect(),
                marked: Vec::new(),
            })
        };
        let mut page = Page::default();
        page.heading("FIRST")
            .text(
                "The sets start empty. In each round, a head gets what its bodies begin with, by \
                 the sets of the round before. One more round would add nothing.",
            )
            .add(table(first.len(), &|round, n| {
                self.set(&first[round][n].0, first[round][n].1, MAX_MEMBERS)
            }));
        page.heading("FOLLOW")
            .text(
                "The start symbol has `$`. In each round, a nonterminal gets FIRST of what comes \
                 after it in a body, and FOLLOW of the head if that can be empty.",
            )
            .add(table(follow.len(), &|round, n| self.set(&follow[round][n], false, MAX_MEMBERS)));
        page.heading("Result");
        Ok(page)
    }

    pub fn first_page(&self, text: &str) -> Result<Page, Refusal> {
        let phrase = PhraseReader::new(**self).read(text)?;
        let first = &self.sets().first;
        let chains =
            reasons::in_first(self.grammar, first, &phrase, &mut self.input.budget(STEPS))?;
        let mut rows = Vec::new();
        for (&t, chain) in chains.iter().take(MAX_MEMBERS) {
            let top =
                chain.first().map_or(Symbol::T(t), |&(id, _)| Symbol::N(self.grammar[id].head));
            let place = phrase.iter().position(|&symbol| symbol == top).unwrap_or_default();
            let mut links = Vec::new();
            if place > 0 {
                links.push(format!("{} can be empty", self.phrase(&phrase[..place])));
            }
            links.extend(self.downward(chain));
            if chain.is_empty() {
                links.push(if place > 0 { "it comes next" } else { "it stands first" }.to_owned());
            }
            rows.push([self.letter(t).label.clone(), links.join("; ")]);
        }
        let is_nullable = first.nullable.has_all(&phrase);
        if is_nullable {
            rows.push(["ε".to_owned(), "all of it can be empty".to_owned()]);
        }
        let set = self.set(&first.of_phrase(&phrase), is_nullable, MAX_MEMBERS);
        Ok(with_reasons(format!("FIRST({}) = {set}", self.phrase(&phrase)), rows))
    }

    /// The productions of a chain in FIRST.
    fn downward(&self, chain: &[Step]) -> Vec<String> {
        let link = |&(id, place): &Step| match &self.grammar[id].body[..place] {
            [] => self.production_text(id),
            empty => {
                format!("{}, where {} can be empty", self.production_text(id), self.phrase(empty))
            }
        };
        cut_short(chain.iter().map(link))
    }

    pub fn follow_page(&self, text: &str) -> Result<Page, Refusal> {
        let [Symbol::N(n)] = PhraseReader::new(**self).read(text)?[..] else {
            return Err(Refusal::Unsuitable(format!("{} is not one nonterminal", code(text))));
        };
        let first = &self.sets().first;
        let chains = reasons::in_follow(self.grammar, first, n, &mut self.input.budget(STEPS))?;
        let mut rows = Vec::new();
        for (&lookahead, chain) in chains.iter().take(MAX_MEMBERS) {
            let link = |(index, &(id, place)): (usize, &Step)| {
                let (name, rest) = (
                    self.model.label(self.grammar[id].body[place]),
                    &self.grammar[id].body[place + 1..],
                );
                let (production, after) = (self.production_text(id), self.phrase(rest));
                match lookahead.filter(|_| index + 1 == chain.len()) {
                    Some(t) if rest[0] == Symbol::T(t) => {
                        format!("it comes after {name} in {production}")
                    }
                    Some(_) => format!("it can begin the {after} after {name} in {production}"),
                    None if rest.is_empty() => format!("{name} ends {production}"),
                    None => format!("{name} ends {production}, as {after} can be empty"),
                }
            };
            let mut links = cut_short(chain.iter().enumerate().map(link));
            if lookahead.is_none() {
                links.push(format!(
                    "{} is the start symbol",
                    self.model.label(Symbol::N(self.model.start))
                ));
            }
            let member: TerminalSet = [lookahead].into_iter().collect();
            rows.push([
                self.members(&member).iter().map(|one| one.label()).collect(),
                links.join("; "),
            ]);
        }
        let set = self.set(&self.sets().follow[n], false, MAX_MEMBERS);
        Ok(with_reasons(format!("FOLLOW({}) = {set}", self.model.label(Symbol::N(n))), rows))
    }
}

fn cut_short(links: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let more = links.len().saturating_sub(MAX_LINKS);
    let rest = (more > 0).then(|| format!("and {}", counted(more, "more production")));
    links.take(MAX_LINKS).chain(rest).collect()
}

fn with_reasons(equation: String, rows: Vec<[String; 2]>) -> Page {
    let table = (!rows.is_empty()).then(|| Block::Table(Table::new(["Member", "Because"], rows)));
    Page([Block::Code(equation)].into_iter().chain(table).collect())
}
