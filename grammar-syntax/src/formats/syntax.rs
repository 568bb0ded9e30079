//! From a text in some format to its tree.

use super::cfg::conventions::Conventions;
use super::cfg::outline::Outline;
use super::cfg::patch::Patch;
use super::format::{Format, Reader};
use super::{cfg, unread};
use crate::ast::file::{File, Likelihood, Notation};
use crate::ast::kind::FileKind;
use crate::formats::companions::{Companions, Part};
use crate::lexer::source::Source;
use crate::lexer::tree::{BLOCK_MARKS, LexerKind, MAX_OPEN_COMMENTS, never_closed};
use crate::limits::MAX_FILE_SIZE;
use crate::{Problem, ProblemKind, Span, directives};

const MAX_ERRORS: usize = 5000;

/// The lexer scans to the end of the text for each comment that is never closed.
fn too_many_open_comments(text: &str) -> Option<Problem> {
    BLOCK_MARKS.into_iter().find_map(|(open, close)| {
        let at = never_closed(text, (open, close)).nth(MAX_OPEN_COMMENTS)?;
        let message = format!(
            "more than the limit of {MAX_OPEN_COMMENTS} `{open}` come with no `{close}` after them"
        );
        Some(Problem::limit(Span::new(at, at + 2), message))
    })
}

fn refusal(text: &str, kind: FileKind) -> Option<Problem> {
    if text.len() > MAX_FILE_SIZE {
        let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
        return Some(Problem::limit(Span::at(0), message));
    }
    if kind == FileKind::Grammar
        && let Some(problem) = too_many_open_comments(text)
    {
        return Some(problem);
    }
    text.contains('\0').then(|| {
        Problem::syntax(Span::at(0), "this is a binary file, not a grammar: it holds a NUL byte")
    })
}

/// A text with its tree.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub format: &'static Format,
    /// That of the format, unless its files can be of several kinds.
    pub kind: FileKind,
    pub file: File,
    source: Source,
    /// The files that the text is made of, if it can be several. The one that is read comes first.
    pub parts: Vec<Part>,
    /// Kept if a [`Patch`] can follow an edit.
    outline: Option<Outline>,
}

impl Format {
    /// Finds the tokens of the text, but for the lines that it shares with an earlier version.
    pub fn source(&self, text: String, earlier: Option<&Syntax>) -> Source {
        if let Some(problem) = refusal(&text, self.kind) {
            return Source::refused(text, problem);
        }
        let earlier = earlier.map(|earlier| &earlier.source);
        match self.reader {
            Reader::Guessing(_) => Source::parse(LexerKind::Cfg, text, earlier),
            Reader::Tokens(lexer, _) => Source::parse(lexer, text, earlier),
            Reader::Text(_) | Reader::AnyKind(_) | Reader::Linked(..) | Reader::None => {
                Source::unparsed(text)
            }
        }
    }
}

impl Syntax {
    /// `notation` is for a file that pins none, if its format has that notation.
    pub fn read(
        text: &str,
        format: &'static Format,
        companions: &Companions,
        notation: Option<Notation>,
    ) -> Syntax {
        let (text, parts) = companions.joined(text.to_owned());
        Syntax::of_parts(format.source(text, None), parts, format, notation)
    }

    pub fn of_source(
        source: Source,
        format: &'static Format,
        notation: Option<Notation>,
    ) -> Syntax {
        Syntax::of_parts(source, Vec::new(), format, notation)
    }

    fn of_parts(
        source: Source,
        mut parts: Vec<Part>,
        format: &'static Format,
        notation: Option<Notation>,
    ) -> Syntax {
        if !format.is_linked() {
            parts.clear();
        } else if parts.is_empty() {
            parts.push(Part { file_name: String::new(), span: Span::new(0, source.text().len()) });
        }
        if let Some(problem) = source.refusal.clone() {
            // A file past a limit may well be a grammar; a binary one is not.
            let is_limit = problem.kind == ProblemKind::Limit;
            let likelihood = if is_limit { Likelihood::Grammar } else { Likelihood::Foreign };
            return Syntax {
                format,
                kind: format.kind,
                file: File::refused(problem, likelihood),
                source,
                parts,
                outline: None,
            };
        }
        let text = source.text();
        let mut kind = format.kind;
        let (mut file, outline) = match format.reader {
            Reader::Guessing(conventions) => {
                let notation = notation.filter(|wanted| Notation::ALL.contains(wanted));
                cfg::read::read(text, source.tokens(), &Conventions { notation, ..*conventions })
            }
            Reader::Tokens(_, read) => (read(text, source.tokens().to_vec(), notation), None),
            Reader::Text(read) => (never_empty(read(text)), None),
            Reader::Linked(_, read) => (read(text, &parts), None),
            Reader::None => (unread::refuse(format.name), None),
            Reader::AnyKind(read) => {
                let file;
                (file, kind) = read(text);
                (never_empty(file), None)
            }
        };
        if kind == FileKind::Grammar
            && let Some(problem) = unread::other_format(text, &file, format)
        {
            file = File::refused(problem, file.likelihood);
        }
        file.directives.sort_by_key(|directive| directive.span.start);
        directives::drop_unsuited(text, &mut file, kind);
        file.problems.sort_by_key(|problem| problem.span);
        limit_errors(&mut file.problems);
        Syntax {
            format,
            kind,
            outline: outline.filter(|_| file.problems.is_empty()),
            file,
            source,
            parts,
        }
    }

    /// The file's own text, and then those of its companions.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn own_text(&self) -> &str {
        self.parts.first().map_or(self.text(), |part| part.span.of(self.text()))
    }

    /// Whether the span is in the file itself.
    pub fn owns(&self, span: Span) -> bool {
        span.start <= self.own_text().len()
    }

    /// The other file that the span is in, if any, and the span within its file.
    pub fn locate(&self, span: Span) -> (Option<&Part>, Span) {
        let index = self.parts.partition_point(|part| part.span.start <= span.start);
        match index.checked_sub(1).filter(|&index| index > 0).map(|index| &self.parts[index]) {
            Some(part) => (Some(part), span.moved(part.span.start, 0)),
            None => (None, span),
        }
    }

    /// What leads from this text to another, if that is a change within one plain line.
    pub fn patch_to(&self, after: &Source) -> Option<Patch> {
        Patch::between(&self.file, self.outline.as_ref()?, &self.source, after)
    }

    /// What a fresh read of the new text would give. `None` if it takes one after all.
    pub fn patched(self, patch: &Patch, source: &Source) -> Option<Syntax> {
        let Reader::Guessing(conventions) = self.format.reader else { return None };
        let mut outline = self.outline?;
        let file = patch.apply(self.file, &mut outline, source, conventions)?;
        Some(Syntax { file, source: source.clone(), outline: Some(outline), ..self })
    }
}

/// Puts one message in the place of the syntax errors that are past the limit.
fn limit_errors(problems: &mut Vec<Problem>) {
    let mut errors = 0;
    for problem in std::mem::take(problems) {
        let is_error = matches!(problem.kind, ProblemKind::Syntax | ProblemKind::Rejected);
        errors += usize::from(is_error);
        if !is_error || errors <= MAX_ERRORS {
            problems.push(problem);
        } else if errors == MAX_ERRORS + 1 {
            let message = format!(
                "from here on, there are more syntax errors than the limit of {MAX_ERRORS}"
            );
            problems.push(Problem::limit(problem.span, message));
        }
    }
}

/// A file in which a reader found nothing at all must not pass as sound.
fn never_empty(mut file: File) -> File {
    if file.rules.is_empty() && file.problems.is_empty() {
        file.problems.push(Problem::syntax(Span::at(0), "the file has no rules"));
    }
    file
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_that_finds_nothing_gets_a_problem() {
        static SILENT: std::sync::LazyLock<Format> = std::sync::LazyLock::new(|| Format {
            reader: Reader::Text(|_| File::default()),
            ..*Format::fallback()
        });
        assert!(!Syntax::read("anything", &SILENT, &Companions::default(), None).file.is_whole());
    }
}
