//! What a file can be converted to, and how.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Cfg,
    Rx,
    Nfa,
    NfaNoEpsilon,
    Dfa,
    TotalDfa,
    MinDfa,
    Pda,
    PdaFinalState,
    PdaEmptyStack,
    Lba,
    Tm,
    Jff,
    ParserPython,
    ParserRust,
}

impl Target {
    pub const ALL: [(Target, &'static str); 15] = [
        (Self::Cfg, "cfg"),
        (Self::Rx, "rx"),
        (Self::Nfa, "nfa"),
        (Self::NfaNoEpsilon, "nfa-no-epsilon"),
        (Self::Dfa, "dfa"),
        (Self::TotalDfa, "total-dfa"),
        (Self::MinDfa, "min-dfa"),
        (Self::Pda, "pda"),
        (Self::PdaFinalState, "pda-final-state"),
        (Self::PdaEmptyStack, "pda-empty-stack"),
        (Self::Lba, "lba"),
        (Self::Tm, "tm"),
        (Self::Jff, "jff"),
        (Self::ParserPython, "parser-python"),
        (Self::ParserRust, "parser-rust"),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Approach {
    /// Whatever gives a small result.
    #[default]
    Compact,
    /// The course's construction, with the user's names.
    Textbook,
    /// Kleene's recursion, for an expression.
    Kleene,
}

impl Approach {
    /// Those that every job has come first.
    pub const ALL: [(Approach, &'static str); 3] =
        [(Self::Compact, "compact"), (Self::Textbook, "textbook"), (Self::Kleene, "kleene")];
    pub const GENERAL: [(Approach, &'static str); 2] = [Self::ALL[0], Self::ALL[1]];
}
