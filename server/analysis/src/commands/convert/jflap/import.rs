//! A `.jff` file is read by turning it into the text of one of our own kinds.

use indexmap::IndexSet;
use roxmltree::Node;
use sentential_syntax::{Dialect, MAX_NESTING, quote};
use sentential_theory::Terminal;
use sentential_theory::machine::{Kind, Machine, Move};

use super::ALPHABET_COMMENT;
use crate::model::alphabet::Letter;
use crate::model::machine::named::Named;

/// An offset in the XML, and what is wrong there.
type Fault = (usize, String);

fn fault<T>(node: Node, message: &str) -> Result<T, Fault> {
    Err((node.range().start, message.to_owned()))
}

fn field<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str, Fault> {
    let mut found = node.children().filter(|child| child.has_tag_name(name));
    match (found.next(), found.next()) {
        (Some(child), None) => Ok(child.text().unwrap_or_default()),
        (None, _) => {
            fault(node, &format!("expected a `<{name}>` in this `<{}>`", node.tag_name().name()))
        }
        _ => fault(node, "machines with several tapes are not supported"),
    }
}

/// The first element that is nested too deep for the XML parser, which recurses.
fn too_deep(xml: &str) -> Option<usize> {
    let (mut rest, mut depth) = (xml, 0usize);
    loop {
        rest = &rest[rest.find('<')?..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = skipped.into_iter().find(|marks| rest.starts_with(marks.0)) {
            rest = rest[open.len()..].split_once(close)?.1;
            continue;
        }
        let mut quote = None;
        let end = rest.find(|c| {
            quote = if quote.is_none() {
                matches!(c, '"' | '\'').then_some(c)
            } else {
                quote.filter(|&mark| mark != c)
            };
            c == '>' && quote.is_none()
        })?;
        depth = if rest.starts_with("</") {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!rest[..end].ends_with('/'))
        };
        if depth > MAX_NESTING {
            return Some(xml.len() - rest.len());
        }
        rest = &rest[end..];
    }
}

/// Only XML's own five entities are read; a document type, which could define more, is refused.
pub fn import(xml: &str) -> Result<(String, Dialect), Fault> {
    if let Some(at) = too_deep(xml) {
        return Err((at, format!("elements are nested deeper than the limit of {MAX_NESTING}")));
    }
    let document = roxmltree::Document::parse(xml).map_err(|error| {
        let line: usize =
            xml.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let at = line
            + xml[line..]
                .chars()
                .take(error.pos().col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>();
        (
            at,
            if error == roxmltree::Error::DtdDetected {
                "a document type is not read, so that no entity is expanded".to_owned()
            } else {
                format!("this is not well-formed XML: {error}")
            },
        )
    })?;
    let root = document.root_element();
    let all = |name: &'static str| root.descendants().filter(move |node| node.has_tag_name(name));
    match field(root, "type")?.trim() {
        "grammar" => {
            let phrase = |side: &str| {
                side.chars()
                    .map(|c| {
                        if c.is_uppercase() {
                            format!("{c} ")
                        } else {
                            format!("{} ", quote(&c.to_string(), '"'))
                        }
                    })
                    .collect::<String>()
            };
            let rules = all("production").map(|node| {
                Ok(format!(
                    "{}-> {}\n",
                    phrase(field(node, "left")?),
                    Some(phrase(field(node, "right")?))
                        .filter(|body| !body.is_empty())
                        .unwrap_or("ε".to_owned())
                        .trim_end()
                ))
            });
            Ok((
                format!("%notation bnf\n{}", rules.collect::<Result<String, Fault>>()?),
                Dialect::Bnf,
            ))
        }
        "re" => {
            let character = |c: char| {
                if c == '!' {
                    "ε".to_owned()
                } else if c.is_alphanumeric() || "()+*".contains(c) {
                    c.to_string()
                } else {
                    quote(&c.to_string(), '"')
                }
            };
            Ok((
                format!(
                    "%notation textbook\n{}\n",
                    field(root, "expression")?
                        .chars()
                        .filter(|c| !c.is_whitespace())
                        .map(character)
                        .collect::<String>()
                ),
                Dialect::Regular,
            ))
        }
        kind @ ("fa" | "pda" | "turing") => {
            let named = machine(
                root,
                kind,
                all("state").chain(all("block")).collect(),
                all("transition").collect(),
            )?;
            Ok((named.text().map_err(|refusal| (0, refusal.0))?, Dialect::Machine))
        }
        other => fault(
            root,
            &format!(
                "JFLAP's type `{other}` is not supported; `fa`, `pda`, `turing`, `grammar` and \
                 `re` are"
            ),
        ),
    }
}

fn machine(
    root: Node,
    kind: &str,
    states: Vec<Node>,
    transitions: Vec<Node>,
) -> Result<Named, Fault> {
    let has = |node: &Node, name: &str| node.children().any(|child| child.has_tag_name(name));
    let ids: IndexSet<&str> = states.iter().filter_map(|node| node.attribute("id")).collect();
    if ids.len() != states.len() {
        return fault(
            root,
            "each state needs an `id` of its own; building blocks are not supported",
        );
    }
    let mut names: Vec<String> = states
        .iter()
        .zip(&ids)
        .map(|(node, id)| node.attribute("name").map_or(format!("q{id}"), str::to_owned))
        .collect();
    let (mut symbols, mut moves) = (IndexSet::<char>::new(), Vec::new());
    let mut symbol = |c: char| Terminal::new(symbols.insert_full(c).0);
    for node in transitions {
        let state = |name| {
            field(node, name).and_then(|id| {
                ids.get_index_of(id.trim())
                    .map_or_else(|| fault(node, &format!("no state has the id `{id}`")), Ok)
            })
        };
        let (mut from, to, read) = (state("from")?, state("to")?, field(node, "read")?);
        if kind == "turing" {
            let mut one = |text: &str| {
                if text.is_empty() {
                    Ok(symbol('□'))
                } else {
                    text.parse().ok().filter(|c| !"~!".contains(*c)).map(&mut symbol).map_or_else(
                        || {
                            fault(
                                node,
                                "expected one symbol; JFLAP's `~` and `!` are not supported",
                            )
                        },
                        Ok,
                    )
                }
            };
            let shift = ["L", "S", "R"]
                .iter()
                .position(|&word| field(node, "move") == Ok(word))
                .map_or_else(|| fault(node, "expected a `<move>` of L, R or S"), Ok)?;
            moves.push(Move {
                shift: shift as i8 - 1,
                ..Move::stack(from, Some(one(read)?), None, to, vec![one(field(node, "write")?)?])
            });
            continue;
        }
        // JFLAP lets one move read and pop several symbols, which takes states in between here.
        let (pop, push) =
            if kind == "pda" { (field(node, "pop")?, field(node, "push")?) } else { ("", "") };
        let count = read.chars().count().max(pop.chars().count()).max(1);
        for i in 0..count {
            let next =
                if i + 1 == count { to } else { (names.push("via".to_owned()), names.len() - 1).1 };
            let pushed = push.chars().filter(|_| i + 1 == count).map(&mut symbol).collect();
            moves.push(Move::stack(
                std::mem::replace(&mut from, next),
                read.chars().nth(i).map(&mut symbol),
                pop.chars().nth(i).map(&mut symbol),
                next,
                pushed,
            ));
        }
    }
    let accepting: Vec<bool> = (0..names.len())
        .map(|state| states.get(state).is_some_and(|node| has(node, "final")))
        .collect();
    let kind = match kind {
        "fa" => Kind::Finite,
        "pda" => {
            Kind::Pushdown { bottom: Some(symbol('Z')), by_empty_stack: !accepting.contains(&true) }
        }
        _ => Kind::Turing { blank: symbol('□'), bounded: false },
    };
    let starts: Vec<usize> =
        (0..states.len()).filter(|&state| has(&states[state], "initial")).collect();
    if starts.is_empty() {
        return fault(root, "no state is marked `<initial/>`");
    }
    let input = match kind {
        Kind::Turing { blank, .. } => turing_input(root, blank, &mut symbols),
        _ => Vec::new(),
    };
    let letters = symbols.iter().map(|c| Letter::token(&c.to_string())).collect();
    Ok(Named {
        machine: Machine { kind, symbol_count: symbols.len(), starts, accepting, moves },
        states: names,
        letters,
        input,
    })
}

/// JFLAP takes any symbol as input. Only a file of our own making says that fewer are meant.
fn turing_input(root: Node, blank: Terminal, symbols: &mut IndexSet<char>) -> Vec<Terminal> {
    let comments = root.descendants().filter(Node::is_comment).filter_map(|node| node.text());
    let mut stated = comments.filter_map(|text| text.strip_prefix(ALPHABET_COMMENT));
    let Some(spaced) = stated.next() else {
        return (0..symbols.len()).map(Terminal::new).filter(|&t| t != blank).collect();
    };
    let mut input = Vec::new();
    for c in spaced.chars().step_by(2) {
        input.push(Terminal::new(symbols.insert_full(c).0));
    }
    input
}
