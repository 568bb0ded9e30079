//! A peer for the benchmarks: prints the seconds that regex-automata takes for a DFA. Its
//! minimiser is off unless asked for, as it is for the library's users.

use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};

fn main() -> anyhow::Result<()> {
    let pattern = std::env::args().nth(1).ok_or_else(|| anyhow::anyhow!("give an expression"))?;
    let config = dense::Config::new()
        .minimize(std::env::args().any(|argument| argument == "--minimize"))
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All);
    let start = std::time::Instant::now();
    std::hint::black_box(dense::Builder::new().configure(config).build(&format!("{pattern}$"))?);
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
