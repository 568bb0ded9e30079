//! Expressions as text, in either notation.

use sentential_syntax::{CharClass, MAX_NESTING};
use sentential_theory::regex::{Expressions, Id, Node};

use crate::model::alphabet::Letter;
use crate::model::refusal::Refusal;

/// How tightly a piece of text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Intersection,
    Concat,
    Complement,
    Repeat,
    Atom,
}

pub(crate) struct ExpressionWriter<'a> {
    pub expressions: &'a Expressions,
    pub letters: &'a [Letter],
    /// Of the definitions, by number. A run of letters must not spell one.
    pub names: Vec<&'a str>,
    pub textbook: bool,
}

fn character(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if "\\()[]{}<|*+?.^$&~#%=\"' ".contains(c) => format!("\\{c}"),
        _ if c.is_control() || c.is_whitespace() || "εϵλ∅Σ∪∩·∘⁺∗→ΦφϕØΛ⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c) =>
        {
            format!("\\u{{{:X}}}", u32::from(c))
        }
        _ => c.to_string(),
    }
}

impl ExpressionWriter<'_> {
    pub fn text(&self, id: Id) -> Result<String, Refusal> {
        if self.expressions.depth(id) > MAX_NESTING {
            return Err(Refusal::Limit(format!(
                "the expression would be nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        Ok(self.at_least(id, Binding::Union))
    }

    fn at_least(&self, id: Id, wanted: Binding) -> String {
        let (text, binding) = self.piece(id);
        if binding < wanted { format!("({text})") } else { text }
    }

    fn joined(
        &self,
        parts: &[Id],
        separator: &str,
        binding: Binding,
        each: Binding,
    ) -> (String, Binding) {
        (
            parts.iter().map(|&part| self.at_least(part, each)).collect::<Vec<_>>().join(separator),
            binding,
        )
    }

    fn piece(&self, id: Id) -> (String, Binding) {
        let bar = if self.textbook { " + " } else { "|" };
        match &self.expressions[id] {
            Node::Set(terminals) => {
                let letters = terminals.iter().map(|t| &self.letters[t.index()]);
                let class = CharClass::new(
                    letters
                        .filter_map(Letter::characters)
                        .flat_map(|class| class.ranges().to_vec()),
                );
                let few: Vec<char> = class.chars().take(5).collect();
                let alone = |c: char| {
                    if self.names.contains(&c.to_string().as_str()) {
                        format!("\"{c}\"")
                    } else {
                        character(c)
                    }
                };
                match few.len() {
                    0 => ("∅".to_owned(), Binding::Atom),
                    1 => (alone(few[0]), Binding::Atom),
                    2..5 if self.textbook => {
                        (few.into_iter().map(alone).collect::<Vec<_>>().join(bar), Binding::Union)
                    }
                    _ => (class.to_string(), Binding::Atom),
                }
            }
            Node::Concat(parts) if parts.is_empty() => ("ε".to_owned(), Binding::Atom),
            Node::Concat(parts) => {
                let texts: Vec<String> =
                    parts.iter().map(|&part| self.at_least(part, Binding::Concat)).collect();
                let glued = texts.concat();
                let spells_name =
                    glued.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| {
                        self.names.contains(&word) && !glued.contains(&format!("{{{word}}}"))
                    });
                (if spells_name { texts.join(" ") } else { glued }, Binding::Concat)
            }
            Node::Union(parts) => self.joined(parts, bar, Binding::Union, Binding::Union),
            Node::Intersection(parts) => {
                self.joined(parts, " & ", Binding::Intersection, Binding::Concat)
            }
            &Node::Complement(inner, _) => {
                (format!("~{}", self.at_least(inner, Binding::Complement)), Binding::Complement)
            }
            &Node::Look { inner, is_ahead, is_negated } => {
                let (side, sign) =
                    (if is_ahead { "" } else { "<" }, if is_negated { '!' } else { '=' });
                let text = self.at_least(inner, Binding::Concat);
                let anchored = if is_ahead { format!("{text}\\z") } else { format!("\\A{text}") };
                (format!("(?{side}{sign}{anchored})"), Binding::Atom)
            }
            &Node::Named(index, _) => (format!("{{{}}}", self.names[index]), Binding::Atom),
            &Node::Repeat { inner, min: 0, max: Some(1) } if self.textbook => {
                (format!("ε + {}", self.at_least(inner, Binding::Union)), Binding::Union)
            }
            &Node::Repeat { inner, min, max } => {
                let operator = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => if self.textbook { "^+" } else { "+" }.to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, Some(max)) if min == max && self.textbook => format!("^{{{min}}}"),
                    (_, Some(max)) if min == max => format!("{{{min}}}"),
                    _ => format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
                };
                (format!("{}{operator}", self.at_least(inner, Binding::Atom)), Binding::Repeat)
            }
        }
    }
}
