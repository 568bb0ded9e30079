//! A `.jff` file holds a machine, a grammar or an expression. Its tree has spans in the XML.

use roxmltree::Node;

use super::expression::read_expression;
use super::machine::read_machine;
use super::xml::{self, characters, child, elements, fault, field};
use crate::Span;
use crate::ast::file::{File, Likelihood};
use crate::ast::kind::FileKind;
use crate::ast::machine::Kind;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::problem::Parsed;

pub(crate) fn read(text: &str) -> (File, FileKind) {
    match xml::parse(text).and_then(|document| structure(document.root_element())) {
        Ok(read) => read,
        Err(problem) => (File::refused(*problem, Likelihood::Grammar), FileKind::Machine),
    }
}

fn structure(root: Node) -> Parsed<(File, FileKind)> {
    if root.has_attribute("type") {
        return fault(root, "this is in the format of JFLAP 8, which is not read; JFLAP 7's is");
    }
    let kind = match field(root, "type")?.trim() {
        "grammar" => return Ok((grammar(root)?, FileKind::Grammar)),
        "re" => return Ok((read_expression(child(root, "expression")?)?, FileKind::Regular)),
        "fa" => Kind::Finite,
        "pda" => Kind::Pushdown,
        "turing" | "turingbb" => Kind::Turing,
        other => {
            let what = match other {
                "mealy" => "a Mealy machine",
                "moore" => "a Moore machine",
                "lsystem" => "an L-system",
                _ => "a kind of file",
            };
            let message = format!(
                "JFLAP's type `{other}` is {what}, which is not read; `fa`, `pda`, `turing`, `grammar` and `re` are"
            );
            return fault(child(root, "type")?, &message);
        }
    };
    Ok((read_machine(root, kind)?, FileKind::Machine))
}

fn grammar(root: Node) -> Parsed<File> {
    let mut file = File::default();
    for production in elements(root, "production") {
        let (left, right) = (child(production, "left")?, child(production, "right")?);
        let head = phrase(left, &mut file);
        if head.iter().all(|item| item.nonterminal().is_none()) {
            return fault(left, "expected a nonterminal, which is a capital, on the left side");
        }
        let body = Alternative::of(phrase(right, &mut file), xml::tag_span(right));
        let span = Span::new(production.range().start, production.range().end);
        let arrow = Span::at(left.range().end);
        file.rules.push(Rule { span, head, arrow, alternatives: vec![body], ..Rule::default() });
    }
    Ok(file)
}

/// Each character is a symbol, and the capitals are the nonterminals.
fn phrase(side: Node, file: &mut File) -> Vec<Item> {
    let mut items = Vec::new();
    for (c, span) in characters(side) {
        let name = file.names.intern(&c.to_string());
        let kind =
            if c.is_uppercase() { ItemKind::Nonterminal(name) } else { ItemKind::Terminal(name) };
        items.push(Item { kind, span });
    }
    items
}
