//! Which of the files supply the parser's rules, and which the lexer's.

use super::header::{GrammarKind, Header};
use super::neighbours::vocabulary_files;
use super::parser::refusal;
use crate::formats::companions::Part;
use crate::{Problem, Span};

/// A file is known by its index among the parts. The one that is read is the first.
pub(super) struct Sources<'a> {
    pub text: &'a str,
    pub parts: &'a [Part],
    pub headers: Vec<Header>,
    /// The file and its imports, in the order in which their rules override one another.
    pub own: Vec<usize>,
    /// The same for the grammar that `tokenVocab` names.
    pub vocabulary: Vec<usize>,
    /// Or else the `.tokens` file that it names.
    pub token_list: Option<usize>,
    /// The other files that import this one, with all else that they import.
    pub importers: Vec<usize>,
    /// The other files that share an import with this one, likewise.
    pub siblings: Vec<usize>,
    /// Whether a file that is needed was not found.
    pub has_gap: bool,
}

impl<'a> Sources<'a> {
    pub fn of(text: &'a str, parts: &'a [Part], problems: &mut Vec<Problem>) -> Self {
        let headers = parts.iter().map(|part| Header::of(text, part.span)).collect();
        let mut sources = Sources {
            text,
            parts,
            headers,
            own: Vec::new(),
            vocabulary: Vec::new(),
            token_list: None,
            importers: Vec::new(),
            siblings: Vec::new(),
            has_gap: false,
        };
        sources.own = sources.with_imports(0, &mut Vec::new());
        sources.importers = sources.importers_of(&[0]);
        sources.siblings = sources.importers_of(&sources.own[1..]);
        let known = problems.len();
        sources.own = sources.with_imports(0, problems);
        sources.find_vocabulary(problems);
        sources.has_gap =
            problems[known..].iter().any(|problem| problem.kind == crate::ProblemKind::Syntax);
        sources
    }

    fn find(&self, file_name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.file_name == file_name)
    }

    /// A parser grammar has no tokens of its own, and passes on those of its vocabulary.
    fn find_vocabulary(&mut self, problems: &mut Vec<Problem>) {
        let mut users = vec![0];
        while let Some((name, span)) = self.headers[users[users.len() - 1]].vocabulary(self.text) {
            let Some(found) =
                vocabulary_files(name).iter().find_map(|file_name| self.find(file_name))
            else {
                return problems.push(missing(span, name, "the vocabulary"));
            };
            if users.contains(&found) {
                // A combined grammar may name its own lexer.
                let is_circular = self.headers[found].kind == GrammarKind::Parser;
                let problem = Problem::syntax(
                    span,
                    format!("the vocabulary `{name}` needs this grammar in turn"),
                );
                return problems.extend(is_circular.then(|| problem.help("name a lexer grammar")));
            }
            if self.parts[found].file_name.ends_with(".tokens") {
                self.token_list = Some(found);
                return;
            }
            if self.headers[found].kind != GrammarKind::Parser {
                self.vocabulary = self.with_imports(found, problems);
                return;
            }
            users.push(found);
        }
    }

    /// The file and all that it imports, depth first.
    fn with_imports(&self, root: usize, problems: &mut Vec<Problem>) -> Vec<usize> {
        let mut order = vec![root];
        let mut has_circle = false;
        // The files from the root to the one at hand, each with the imports that it has left.
        let mut path = vec![(root, self.headers[root].imports.iter())];
        while let Some((user, imports)) = path.last_mut() {
            let (user, Some(&span)) = (*user, imports.next()) else {
                path.pop();
                continue;
            };
            let name = span.of(self.text);
            let Some(found) = self.find(&format!("{name}.g4")) else {
                problems.push(missing(span, name, "the imported grammar"));
                continue;
            };
            // Imports may need each other, as long as some file above them is the grammar.
            if found == root {
                let circle = path.iter().map(|&(file, _)| file).chain([found]);
                let circle: Vec<_> =
                    circle.map(|file| format!("`{}`", self.parts[file].file_name)).collect();
                let message = format!("the imports run in a circle: {}", circle.join(" imports "));
                let problem = Problem::syntax(span, message)
                    .help("move the rules that they share into a file of their own");
                if self.importers.is_empty() && !has_circle {
                    problems.push(problem);
                }
                has_circle = true;
            } else if !order.contains(&found) {
                problems.extend(self.wrong_import(user, found, span));
                order.push(found);
                path.push((found, self.headers[found].imports.iter()));
            }
        }
        order
    }

    fn wrong_import(&self, user: usize, imported: usize, span: Span) -> Option<Problem> {
        let [ours, theirs] = [user, imported].map(|file| self.headers[file].kind);
        if ours == GrammarKind::Combined {
            let own_name = self.headers[user].name?.of(self.text);
            let clashes =
                matches!(span.of(self.text).strip_prefix(own_name), Some("Lexer" | "Parser"));
            let what =
                format!("this import, since `{own_name}` generates a class of that name too");
            return clashes.then(|| {
                refusal(span, &what, "rename one, or use `tokenVocab` in a parser grammar")
            });
        }
        let what = format!("{} that imports {}", ours.name(), theirs.name());
        (ours != theirs).then(|| refusal(span, &what, "a parser names its lexer with `tokenVocab`"))
    }

    fn importers_of(&self, imported: &[usize]) -> Vec<usize> {
        let mut found = Vec::new();
        for file in (0..self.parts.len()).filter(|file| !self.own.contains(file)) {
            let all = self.with_imports(file, &mut Vec::new());
            if imported.iter().any(|file| all.contains(file)) {
                found.extend(all.into_iter().filter(|file| !self.own.contains(file)));
            }
        }
        found
    }
}

fn missing(span: Span, name: &str, what: &str) -> Problem {
    Problem::syntax(span, format!("cannot find or read {what} `{name}.g4`"))
        .help("it must lie in the same folder as this file")
}
