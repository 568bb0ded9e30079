//! What stands before the rules: the grammar's kind and name, its options, imports and declarations.

use super::parser::{Parser, refusal};
use super::scanner::{Extent, Kind};
use crate::ast::{File, Recogniser};
use crate::problem::Parsed;
use crate::{Problem, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum GrammarKind {
    Lexer,
    Parser,
    #[default]
    Combined,
}

impl GrammarKind {
    pub fn name(self) -> &'static str {
        match self {
            GrammarKind::Lexer => "a lexer grammar",
            GrammarKind::Parser => "a parser grammar",
            GrammarKind::Combined => "a combined grammar",
        }
    }
}

/// An option's name and its value.
pub(super) type Setting = (Span, Span);

#[derive(Default)]
pub(super) struct Header {
    pub kind: GrammarKind,
    pub name: Option<Span>,
    pub options: Vec<Setting>,
    pub imports: Vec<Span>,
    pub tokens: Vec<Span>,
    pub channels: Vec<Span>,
    /// The name of the lexer's members, if they make tokens of their own.
    pub token_code: Option<Span>,
}

impl Header {
    /// Without a word on its faults.
    pub fn of(text: &str, part: Span) -> Header {
        Parser::new(text, part, Extent::Header, &mut File::default(), &mut Recogniser::default())
            .header()
    }

    pub fn option(&self, text: &str, name: &str) -> Option<Setting> {
        self.options.iter().copied().rfind(|(key, _)| key.of(text) == name)
    }

    pub fn ignores_case(&self, text: &str) -> Option<bool> {
        self.option(text, "caseInsensitive")?.1.of(text).parse().ok()
    }

    /// The name in `tokenVocab`, without its folders, and its place.
    pub fn vocabulary<'a>(&self, text: &'a str) -> Option<(&'a str, Span)> {
        let (_, value) = self.option(text, "tokenVocab")?;
        Some((value.of(text).trim_matches('\'').rsplit(['/', '\\']).next()?, value))
    }
}

impl Parser<'_> {
    pub fn header(&mut self) -> Header {
        let mut header = Header::default();
        if let Err(problem) = self.declaration(&mut header) {
            self.report(*problem);
            self.recover();
        }
        let mut seen = Vec::new();
        loop {
            let keyword = self.written(0);
            let opens = self.written(1) == "{";
            let span = self.peek(0).span;
            let outcome = match keyword {
                "options" if opens => self.options().map(|options| header.options.extend(options)),
                "tokens" if opens => self.names_in_braces(&mut header.tokens),
                "channels" if opens => self.names_in_braces(&mut header.channels),
                "import" if !self.opens_rule() => self.imports(&mut header.imports),
                "@" => self.named_action(&mut header),
                _ => return header,
            };
            if seen.contains(&keyword) {
                self.refuse(span, &format!("a second `{keyword}`"), "join the two");
            } else if !matches!(keyword, "@" | "channels") {
                seen.push(keyword);
            }
            if let Err(problem) = outcome {
                self.report(*problem);
                self.recover();
                self.eat("}");
            }
        }
    }

    fn declaration(&mut self, header: &mut Header) -> Parsed<()> {
        if let Some(span) = self.eat("tree") {
            let problem =
                Problem::syntax(span, "this is a tree grammar of ANTLR 3, which is not read");
            return Err(problem.into());
        }
        if self.eat("lexer").is_some() {
            header.kind = GrammarKind::Lexer;
        } else if self.eat("parser").is_some() {
            header.kind = GrammarKind::Parser;
        }
        if self.eat("grammar").is_none() {
            let problem = Problem::syntax(self.peek(0).span, "expected `grammar NAME;` first");
            return Err(problem.help("`NAME` is that of the file, without `.g4`").into());
        }
        header.name = Some(self.name()?);
        self.expect(";").map(drop)
    }

    /// `options { name = value; … }`.
    pub fn options(&mut self) -> Parsed<Vec<Setting>> {
        self.take();
        self.expect("{")?;
        let mut options = Vec::new();
        while self.eat("}").is_none() {
            let name = self.name()?;
            self.expect("=")?;
            options.push((name, self.option_value()?));
            self.expect(";")?;
        }
        Ok(options)
    }

    /// The options and named actions before a colon. `None` if there are none, and else the value
    /// of `caseInsensitive`, if that is among them.
    pub fn prequels(&mut self) -> Parsed<Option<Option<bool>>> {
        let mut found = None;
        loop {
            if (self.written(0), self.written(1)) == ("options", "{") {
                let header = Header { options: self.options()?, ..Header::default() };
                found = Some(header.ignores_case(self.text));
            } else if self.written(0) == "@" {
                self.named_action(&mut Header::default())?;
                found.get_or_insert(None);
            } else {
                return Ok(found);
            }
        }
    }

    pub fn option_value(&mut self) -> Parsed<Span> {
        match self.kind() {
            Kind::Literal | Kind::Number | Kind::Action => Ok(self.take()),
            _ => self.dotted_name(),
        }
    }

    fn names_in_braces(&mut self, names: &mut Vec<Span>) -> Parsed<()> {
        self.take();
        self.take();
        while self.eat("}").is_none() {
            names.push(self.name()?);
            if self.written(0) == "}" {
                continue;
            }
            let comma = self.eat(",").ok_or_else(|| self.expected("`,` or `}`"))?;
            if self.written(0) == "}" {
                let problem = refusal(comma, "a comma after the last name", "remove it");
                self.file.problems.push(problem.fix("Remove the comma", comma, ""));
            }
        }
        Ok(())
    }

    /// `import A, label = B;`.
    fn imports(&mut self, names: &mut Vec<Span>) -> Parsed<()> {
        loop {
            self.take();
            let first = self.name()?;
            names.push(if self.eat("=").is_some() { self.name()? } else { first });
            if self.written(0) != "," {
                return self.expect(";").map(drop);
            }
        }
    }

    /// `@members { … }` or `@lexer::members { … }`.
    fn named_action(&mut self, header: &mut Header) -> Parsed<()> {
        let sign = self.take();
        let first = self.name()?;
        let name = if self.eat("::").is_some() { self.name()? } else { first };
        let code = self.expect_kind(Kind::Action, "code in braces")?.of(self.text).to_lowercase();
        let is_of_lexer = header.kind == GrammarKind::Lexer || first.of(self.text) == "lexer";
        if is_of_lexer && (code.contains("nexttoken") || code.contains("emit")) {
            header.token_code = Some(sign.to(name));
        }
        Ok(())
    }
}
