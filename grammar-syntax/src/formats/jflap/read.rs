//! A `.jff` file is read by turning it into the text of one of our own kinds.

use roxmltree::Node;

use super::machine::read_machine;
use super::xml::{self, Fault, elements, fault, field};
use crate::ast::kind::FileKind;
use crate::ast::machine::Kind;
use crate::formats::automaton;
use crate::literal::quote;
use crate::{Problem, Span};

pub(crate) fn translate(text: &str) -> Result<(String, FileKind), Problem> {
    let translation = xml::parse(text).and_then(|document| structure(document.root_element()));
    translation.map_err(|(at, message)| {
        Problem::syntax(Span::new(at, text.ceil_char_boundary(at + 1)), message)
    })
}

fn structure(root: Node) -> Result<(String, FileKind), Fault> {
    let kind = match field(root, "type")?.trim() {
        "grammar" => return Ok((grammar(root)?, FileKind::Grammar)),
        "re" => return Ok((expression(field(root, "expression")?), FileKind::Regular)),
        "fa" => Kind::Finite,
        "pda" => Kind::Pushdown,
        "turing" => Kind::Turing,
        other => {
            let message = format!(
                "JFLAP's type `{other}` is not supported; `fa`, `pda`, `turing`, `grammar` and `re` are"
            );
            return fault(root, &message);
        }
    };
    Ok((automaton::write::text(&read_machine(root, kind)?), FileKind::Machine))
}

fn grammar(root: Node) -> Result<String, Fault> {
    let mut text = "%notation bnf\n".to_owned();
    for production in elements(root, "production") {
        let head = phrase(field(production, "left")?);
        let body = phrase(field(production, "right")?);
        let body = if body.is_empty() { "ε" } else { body.trim_end() };
        text += &format!("{head}-> {body}\n");
    }
    Ok(text)
}

/// Each character is a symbol, and the capitals are the nonterminals. A space follows each.
fn phrase(side: &str) -> String {
    let symbol =
        |c: char| if c.is_uppercase() { c.to_string() } else { quote(&c.to_string(), '"') };
    side.chars().map(|c| symbol(c) + " ").collect()
}

fn expression(written: &str) -> String {
    let mut text = "%notation textbook\n".to_owned();
    for c in written.chars().filter(|c| !c.is_whitespace()) {
        match c {
            '!' => text.push('ε'),
            _ if c.is_alphanumeric() || "()+*".contains(c) => text.push(c),
            _ => text += &quote(&c.to_string(), '"'),
        }
    }
    text + "\n"
}
