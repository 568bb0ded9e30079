//! Developer commands: `cargo xtask --help`.

mod bench;
mod dist;
mod editors;
mod extensions;
mod fuzz;
mod generate;
mod owners;
mod playground;
mod tools;

use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
enum Command {
    /// Write the generated files: parsers, Neovim's queries and help tags, and the diagnostics' pages
    Generate {
        /// Fail if one was out of date
        #[arg(long)]
        check: bool,
    },
    /// Measure the release binary beside its peers; needs Linux, bison, a JDK and GNU time
    Bench {
        /// A folder of grammars, `--antlr CHECKOUT`, and `--only ambiguity|peers|growth|editor|antlr`
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Fuzz the readers, editing, formatting and the rewrites; findings go to target/fuzz
    Fuzz {
        #[arg(value_parser = fuzz::TARGETS)]
        only: Option<String>,
        /// For each target
        #[arg(long, default_value_t = 300)]
        seconds: u32,
    },
    /// Check the benchmarks' code with ruff
    LintPython,
    /// Build the release archive, the VSIX and the wheel into target/dist
    Dist,
    /// Build the playground, a static site, into target/playground; needs Node, clang and rustup's rust-src
    Playground,
    /// Serve target/playground on this machine, and build it first if it is missing
    ServePlayground {
        #[arg(long, default_value_t = 8000)]
        port: u16,
    },
    /// Build the playground, and test it in Chromium
    TestPlayground,
    /// Test the readers against Bison and ANTLR; needs bison and a JDK, and installs ANTLR under target/
    TestOwners,
    /// Install a real Neovim and a real VS Code under target/, and test the server in them and in Emacs
    TestEditors {
        #[arg(value_parser = ["eglot", "nvim", "vscode"])]
        only: Option<String>,
    },
}

fn main() -> anyhow::Result<()> {
    let sh = &Shell::new()?;
    sh.change_dir(tools::root());
    match Command::parse() {
        Command::Generate { check } => generate::run(sh, check),
        Command::Bench { arguments } => bench::run(sh, &arguments),
        Command::Fuzz { only, seconds } => fuzz::run(sh, only.as_deref(), seconds),
        Command::LintPython => bench::lint(sh),
        Command::Dist => dist::run(sh),
        Command::Playground => playground::build(sh),
        Command::ServePlayground { port } => playground::serve(sh, port),
        Command::TestPlayground => playground::test(sh),
        Command::TestOwners => owners::run(sh),
        Command::TestEditors { only } => editors::run(sh, only.as_deref()),
    }
}
