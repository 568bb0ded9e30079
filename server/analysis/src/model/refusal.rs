//! Why a job cannot be done.

/// Why a job cannot be done, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

impl Refusal {
    pub(crate) fn because<T>(reason: impl Into<String>) -> Result<T, Refusal> {
        Err(Refusal(reason.into()))
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl From<sentential_theory::Exhausted> for Refusal {
    fn from(_: sentential_theory::Exhausted) -> Refusal {
        Refusal(
            "it is too large: the limit of its step budget was reached, which `--effort` raises"
                .to_owned(),
        )
    }
}
