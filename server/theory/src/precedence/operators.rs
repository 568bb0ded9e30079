//! ANTLR's precedence: in a directly left-recursive rule, an earlier alternative binds tighter.
//!
//! ANTLR parses such a rule as an operand and then a loop of operators. The last operand of a binary
//! or prefix operator is parsed with a least precedence, and takes every operator that it may. So a
//! tree is allowed if, at each such operand, the operators down its left edge reach that precedence;
//! and, at each first operand, no last operand down its right edge could have taken the operator.
//!
//! Both conditions only ever admit the operators above some alternative. A [`Layer`] is therefore
//! three counts. Layers that differ in the first form a chain, as in a textbook's expression grammar.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Filtered;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, ProductionId, Symbol, body, useful,
};

/// Where a production of a directly left-recursive rule has its own head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// At both ends.
    Binary { groups_right: bool },
    /// At its end.
    Prefix,
    /// At its beginning.
    Suffix,
}

/// The operators of one rule, each kind in the order of the alternatives.
#[derive(Default)]
struct Operators {
    binary: Vec<(ProductionId, bool)>,
    prefix: Vec<ProductionId>,
    suffix: Vec<ProductionId>,
}

/// How many operators of each kind may stand on the edges of a tree, counted from the tightest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    binary: usize,
    prefix: usize,
    suffix: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variant {
    Whole,
    Layer(Layer),
    /// The productions that are no operators.
    Operands,
    /// The first so many prefix operators, or suffix operators.
    Prefixed(usize),
    Suffixed(usize),
}

impl Operators {
    /// The operators that come before this alternative.
    fn above(&self, id: ProductionId) -> Layer {
        Layer {
            binary: self.binary.partition_point(|&(other, _)| other < id),
            prefix: self.prefix.partition_point(|&other| other < id),
            suffix: self.suffix.partition_point(|&other| other < id),
        }
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    /// The first are the grammar's own nonterminals.
    variants: IndexSet<(Nonterminal, Variant), FxBuildHasher>,
    bodies: Vec<(Body, Option<ProductionId>)>,
}

impl Filtered {
    /// The trees that the order of the operators allows.
    pub fn of_operators(
        grammar: &Grammar,
        fixities: &FxHashMap<ProductionId, Fixity>,
        budget: &mut Budget,
    ) -> Result<Filtered, Exhausted> {
        let mut rules: FxHashMap<Nonterminal, Operators> = FxHashMap::default();
        for (id, production) in grammar.productions() {
            let Some(&fixity) = fixities.get(&id) else { continue };
            let operators = rules.entry(production.head).or_default();
            match fixity {
                Fixity::Binary { groups_right } => operators.binary.push((id, groups_right)),
                Fixity::Prefix => operators.prefix.push(id),
                Fixity::Suffix => operators.suffix.push(id),
            }
        }
        let variants = grammar.nonterminals().map(|n| (n, Variant::Whole)).collect();
        let mut builder = Builder { grammar, variants, bodies: Vec::new() };
        let (mut productions, mut origins) = (Vec::new(), Vec::new());
        let mut done = 0;
        while let Some(&(n, variant)) = builder.variants.get_index(done) {
            match rules.get(&n).filter(|_| variant != Variant::Operands) {
                Some(operators) => builder.expand(n, variant, operators),
                None => builder.copy(n, |id| !fixities.contains_key(&id)),
            }
            for (body, origin) in builder.bodies.drain(..) {
                budget.spend(100 + body.len())?;
                productions.push(Production { head: Nonterminal::new(done), body });
                origins.push(origin);
            }
            done += 1;
        }
        let all = Grammar::new(done, grammar.terminal_count(), grammar.start(), productions);
        let nonterminals = builder.variants.iter().map(|&(n, _)| n).collect();
        Ok(Filtered::of(useful::reduced(&all), nonterminals, origins))
    }
}

impl Builder<'_> {
    fn symbol(&mut self, n: Nonterminal, variant: Variant) -> Symbol {
        Symbol::N(Nonterminal::new(self.variants.insert_full((n, variant)).0))
    }

    fn copy(&mut self, n: Nonterminal, is_wanted: impl Fn(ProductionId) -> bool) {
        for &id in self.grammar.alternatives(n).iter().filter(|&&id| is_wanted(id)) {
            self.bodies.push((self.grammar[id].body.clone(), Some(id)));
        }
    }

    /// A production that leaves no node in the tree.
    fn pass_to(&mut self, n: Nonterminal, variant: Variant) {
        let symbol = self.symbol(n, variant);
        self.bodies.push((body![symbol], None));
    }

    /// An operator's production, with these layers for its first and its last operand.
    fn operator(&mut self, id: ProductionId, first: Option<Layer>, last: Option<Layer>) {
        let Production { head, mut body } = self.grammar[id].clone();
        for (at, layer) in [(0, first), (body.len() - 1, last)] {
            if let Some(layer) = layer {
                body[at] = self.symbol(head, Variant::Layer(layer));
            }
        }
        self.bodies.push((body, Some(id)));
    }

    fn expand(&mut self, n: Nonterminal, variant: Variant, operators: &Operators) {
        match variant {
            Variant::Whole | Variant::Operands => {
                let all = operators.above(ProductionId::new(self.grammar.id_count()));
                self.pass_to(n, Variant::Layer(all));
            }
            Variant::Layer(Layer { binary: 0, prefix, suffix }) => {
                self.pass_to(n, Variant::Operands);
                self.pass_to(n, Variant::Prefixed(prefix));
                self.pass_to(n, Variant::Suffixed(suffix));
            }
            Variant::Layer(Layer { binary, prefix, suffix }) => {
                self.pass_to(n, Variant::Layer(Layer { binary: binary - 1, prefix, suffix }));
                let (id, groups_right) = operators.binary[binary - 1];
                let above = operators.above(id);
                let (left, right) =
                    if groups_right { (binary - 1, binary) } else { (binary, binary - 1) };
                let first = Layer { binary: left, suffix, ..above };
                self.operator(id, Some(first), Some(Layer { binary: right, prefix, ..above }));
            }
            Variant::Prefixed(prefix) => {
                for &id in &operators.prefix[..prefix] {
                    self.operator(id, None, Some(Layer { prefix, ..operators.above(id) }));
                }
            }
            Variant::Suffixed(suffix) => {
                for &id in &operators.suffix[..suffix] {
                    self.operator(id, Some(Layer { suffix, ..operators.above(id) }), None);
                }
            }
        }
    }
}
