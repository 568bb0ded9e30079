//! What a format settles, so that the reader need not guess it.

#[derive(Debug)]
pub(crate) struct Conventions {
    /// The file may well be another program's configuration.
    pub may_be_no_grammar: bool,
    /// For a file that pins none.
    pub notation: Option<crate::ast::Notation>,
    /// Any sign of an operator makes it EBNF.
    pub prefers_ebnf: bool,
    /// It is for NLTK's `PCFG`: plain BNF in which each bare word is a nonterminal, quotes have no
    /// escapes, and each alternative has a probability.
    pub is_probabilistic_nltk: bool,
}

impl Conventions {
    pub const NONE: Conventions = Conventions {
        may_be_no_grammar: false,
        notation: None,
        prefers_ebnf: false,
        is_probabilistic_nltk: false,
    };
}
