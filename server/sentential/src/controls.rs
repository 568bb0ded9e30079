//! The flags that messages name as a way out. The editor's messages name the same ones.

use sentential_analysis::{Controls, Refusal};

pub const CONTROLS: Controls = Controls { effort: "`--effort`", conversion: "`convert --to cfg`" };

pub fn refused(refusal: Refusal) -> anyhow::Error {
    anyhow::Error::msg(refusal.message(CONTROLS))
}
