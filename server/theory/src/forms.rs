//! The sentential forms of a context-free grammar, as the sentences of another.

use crate::parse::{Count, Parser};
use crate::tree::{Node, Tree};
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal,
    body, useful,
};

/// Parses phrases. Each nonterminal may also stand for itself, as a terminal of its own.
pub struct FormParser<'a> {
    grammar: &'a Grammar,
    parser: Parser,
}

impl<'a> FormParser<'a> {
    /// For the phrases that one of the `roots` derives, if only some nonterminals are rewritten.
    pub fn new(
        grammar: &'a Grammar,
        roots: &[&[Symbol]],
        is_rewritten: impl Fn(Nonterminal) -> bool,
    ) -> Self {
        let ids = (0..grammar.id_count()).map(ProductionId::new);
        let mut productions: Vec<Production> = ids.map(|id| grammar[id].clone()).collect();
        for head in grammar.nonterminals() {
            let itself = Terminal::new(grammar.slot(Symbol::N(head)));
            productions.push(Production { head, body: body![Symbol::T(itself)] });
        }
        let start = Nonterminal::new(grammar.nonterminal_count());
        for root in roots {
            productions.push(Production { head: start, body: Body::from_slice(root) });
        }
        let is_left_out = |id: &ProductionId| {
            let head = grammar[*id].head;
            !is_rewritten(head) || grammar.alternatives(head).binary_search(id).is_err()
        };
        let left_out = (0..grammar.id_count()).map(ProductionId::new).filter(is_left_out).collect();
        let terminal_count = grammar.terminal_count() + grammar.nonterminal_count();
        let forms = Grammar::new(start.index() + 1, terminal_count, start, productions);
        FormParser { grammar, parser: Parser::new(&useful::reduced(&forms.without(&left_out))) }
    }

    fn input(&self, phrase: &[Symbol]) -> Vec<Terminal> {
        phrase.iter().map(|&symbol| Terminal::new(self.grammar.slot(symbol))).collect()
    }

    pub fn accepts(&mut self, phrase: &[Symbol], budget: &mut Budget) -> Result<bool, Exhausted> {
        self.parser.accepts(&self.input(phrase), budget)
    }

    /// For a root of one nonterminal: how many trees the phrase has, and the first `most` of them.
    /// Or else the number of its symbols that some sentential form begins with.
    pub fn trees(
        &mut self,
        phrase: &[Symbol],
        most: usize,
        max_nodes: usize,
        budget: &mut Budget,
    ) -> Result<Result<(Count, Vec<Tree>), usize>, Exhausted> {
        Ok(match self.parser.parse(&self.input(phrase), budget)? {
            Ok(forest) => {
                let (count, trees) = forest.trees(most, max_nodes);
                Ok((count, trees.iter().map(|tree| self.own_tree(tree)).collect()))
            }
            Err(rejection) => Err(rejection.position),
        })
    }

    fn own_tree(&self, tree: &Tree) -> Tree {
        let mut nodes = Vec::new();
        for &node in &tree.0[1..] {
            match node {
                Node::Branch(id) if id.index() >= self.grammar.id_count() => {}
                Node::Leaf(Symbol::T(t)) if t.index() >= self.grammar.terminal_count() => {
                    let n = Nonterminal::new(t.index() - self.grammar.terminal_count());
                    nodes.push(Node::Leaf(Symbol::N(n)));
                }
                _ => nodes.push(node),
            }
        }
        Tree(nodes)
    }
}
