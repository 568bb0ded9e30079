//! Union, concatenation and the closures for grammars that are not context-free, and for those that
//! are to stay right-linear. The operands' nonterminals keep their order, and new ones come last.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::Rewriting;
use crate::{Body, Nonterminal, Symbol, Terminal, body};

pub struct Operand<'a> {
    pub productions: &'a [Rewriting],
    pub start: Nonterminal,
    pub nonterminal_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Union,
    Concatenation,
    Star,
    Plus,
}

/// What a new nonterminal is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Added {
    Start,
    /// It takes the place of a terminal that a head has.
    StandIn(Terminal),
    /// Where another sentence is still to come.
    More,
}

pub struct Joined {
    pub productions: Vec<Rewriting>,
    pub start: Nonterminal,
    pub added: Vec<Added>,
    /// The number of the first that is added.
    first_added: usize,
}

/// An operand with its nonterminals renumbered.
struct Part {
    productions: Vec<Rewriting>,
    start: Symbol,
}

fn renumbered(operands: &[Operand]) -> (Joined, Vec<Part>) {
    let mut parts = Vec::new();
    let mut offset = 0;
    for operand in operands {
        let moved = |symbol: Symbol| match symbol {
            Symbol::N(n) => Symbol::N(Nonterminal::new(n.index() + offset)),
            Symbol::T(_) => symbol,
        };
        parts.push(Part {
            productions: operand.productions.iter().map(|p| p.mapped(moved)).collect(),
            start: moved(Symbol::N(operand.start)),
        });
        offset += operand.nonterminal_count;
    }
    let start = Nonterminal::new(offset);
    (Joined { productions: Vec::new(), start, added: Vec::new(), first_added: offset }, parts)
}

impl Joined {
    fn add_nonterminal(&mut self, added: Added) -> Symbol {
        self.added.push(added);
        Symbol::N(Nonterminal::new(self.first_added + self.added.len() - 1))
    }

    fn add(&mut self, head: &[Symbol], body: &[Symbol]) {
        let [head, body] = [head, body].map(Body::from_slice);
        self.productions.push(Rewriting { head, body });
    }

    /// Adds the productions with no terminal left in a head, so that none can match across the edge
    /// of the part. `S -> ε` for an unused start is left out; tells whether it was there.
    fn add_apart(&mut self, part: &Part) -> bool {
        let mut stand_ins = FxHashMap::default();
        let mut last = Vec::new();
        for t in part.productions.iter().flat_map(|p| &p.head).filter_map(|s| s.terminal()) {
            if let Entry::Vacant(entry) = stand_ins.entry(Symbol::T(t)) {
                let stand_in = self.add_nonterminal(Added::StandIn(t));
                entry.insert(stand_in);
                last.push(Rewriting { head: body![stand_in], body: body![Symbol::T(t)] });
            }
        }
        let is_unused = part.productions.iter().all(|p| !p.body.contains(&part.start));
        let mut has_empty = false;
        for production in &part.productions {
            if is_unused && production.head[..] == [part.start] && production.body.is_empty() {
                has_empty = true;
            } else {
                self.productions.push(production.mapped(|s| *stand_ins.get(&s).unwrap_or(&s)));
            }
        }
        self.productions.extend(last);
        has_empty
    }
}

/// As in Salomaa's "Formal Languages" (1973), chapter I. Operands of type 1 give a result of type 1.
///
/// Two sentences of one grammar must not be derived side by side, or a head could match across them.
/// So in a closure, the next one begins only once a terminal stands to its right.
pub fn unrestricted(joint: Joint, operands: &[Operand]) -> Joined {
    let (mut joined, parts) = renumbered(operands);
    let start = joined.add_nonterminal(Added::Start);
    let mut has_empty = Vec::new();
    for part in &parts {
        has_empty.push(joined.add_apart(part));
    }
    let mut bodies: Vec<Vec<Symbol>> = Vec::new();
    match joint {
        Joint::Union => {
            bodies.extend(parts.iter().map(|part| vec![part.start]));
            bodies.extend(has_empty.contains(&true).then(Vec::new));
        }
        Joint::Concatenation => {
            bodies.push(Vec::new());
            for (part, has_empty) in parts.iter().zip(has_empty) {
                let without = if has_empty { bodies.clone() } else { Vec::new() };
                for body in &mut bodies {
                    body.push(part.start);
                }
                bodies.extend(without);
            }
        }
        Joint::Star | Joint::Plus => {
            let (once, more) = (parts[0].start, joined.add_nonterminal(Added::More));
            bodies.extend([vec![once], vec![more, once]]);
            bodies.extend((joint == Joint::Star || has_empty[0]).then(Vec::new));
            let mut seen = FxHashSet::default();
            for &symbol in parts[0].productions.iter().flat_map(|p| &p.body) {
                if symbol.terminal().is_some() && seen.insert(symbol) {
                    joined.add(&[more, symbol], &[once, symbol]);
                    joined.add(&[more, symbol], &[more, once, symbol]);
                }
            }
        }
    }
    for body in bodies {
        joined.add(&[start], &body);
    }
    joined
}

/// For right-linear operands: a production that ends a sentence goes on to the next one's start.
pub fn right_linear(joint: Joint, operands: &[Operand]) -> Joined {
    let (mut joined, parts) = renumbered(operands);
    for (index, part) in parts.iter().enumerate() {
        let next = match joint {
            Joint::Union => None,
            Joint::Concatenation => parts.get(index + 1).map(|next| next.start),
            Joint::Star | Joint::Plus => Some(part.start),
        };
        for Rewriting { head, body } in &part.productions {
            let next = next.filter(|_| body.iter().all(|symbol| symbol.terminal().is_some()));
            if next.is_none() || joint != Joint::Concatenation {
                joined.add(head, body);
            }
            let longer: Body = body.iter().copied().chain(next).collect();
            if next.is_some() && longer != *head {
                joined.add(head, &longer);
            }
        }
    }
    if matches!(joint, Joint::Concatenation | Joint::Plus) {
        joined.start = operands[0].start;
        return joined;
    }
    let start = joined.add_nonterminal(Added::Start);
    for part in &parts {
        joined.add(&[start], &[part.start]);
    }
    if joint == Joint::Star {
        joined.add(&[start], &[]);
    }
    joined
}
