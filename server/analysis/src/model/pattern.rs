//! Patterns with variables, such as `x x 0 y`.

use indexmap::IndexSet;
use sentential_syntax::ast::{File, ItemKind};
use sentential_syntax::{CharClass, Problem, Span};
use sentential_theory::pattern::Piece;

/// The most characters in a pattern's alphabet.
const MAX_LETTERS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub span: Span,
    pub pieces: Vec<Piece<char>>,
    pub variables: IndexSet<String>,
    pub alphabet: CharClass,
}

impl Pattern {
    /// `None` if the file uses no variable.
    pub fn of(file: &File) -> Option<Result<Pattern, Problem>> {
        let first = file
            .items()
            .find(|item| matches!(item.kind, ItemKind::Variable(_)))
            .map(|item| item.span);
        let misplaced = |span| {
            Problem::syntax(
                span,
                "a pattern is the file's one definition, and only a sequence of variables and \
                 characters",
            )
        };
        let span = first?;
        let alphabet = file.alphabet.clone()?;
        let ([rule], [only]) = (&file.rules[..], &file.rules[0].alternatives[..]) else {
            return Some(Err(misplaced(span)));
        };
        if alphabet.chars().nth(MAX_LETTERS).is_some() {
            return Some(Err(Problem::limit(
                span,
                format!("a pattern's alphabet has more characters than the limit of {MAX_LETTERS}"),
            )));
        }
        let mut pattern =
            Pattern { span: rule.span, pieces: Vec::new(), variables: IndexSet::new(), alphabet };
        for item in &only.items {
            match &item.kind {
                &ItemKind::Variable(name) => pattern.pieces.push(Piece::Variable(
                    pattern.variables.insert_full(file.names[name].to_owned()).0,
                )),
                &ItemKind::Terminal(name) => {
                    pattern.pieces.extend(file.names[name].chars().map(Piece::Letter))
                }
                ItemKind::Class(class) if class.single().is_some() => {
                    pattern.pieces.extend(class.single().map(Piece::Letter))
                }
                _ => return Some(Err(misplaced(item.span))),
            }
        }
        Some(Ok(pattern))
    }

    /// A variable that stands twice.
    pub fn repeated(&self) -> Option<&str> {
        let repeats = |&number: &usize| {
            self.pieces.iter().filter(|&&piece| piece == Piece::Variable(number)).count() > 1
        };
        (0..self.variables.len()).find(repeats).map(|number| self.variables[number].as_str())
    }
}
