//! Imports run one way, among the files and folders of every folder of every crate.

mod imports;

use std::collections::BTreeSet;
use std::path::Path;

use imports::Crate;

/// The rooms of `analysis`. Each imports only those before it.
const ROOMS: [&str; 7] = ["model", "language", "edit", "diagnostics", "actions", "commands", "ide"];

fn read(folder: &str) -> Crate {
    Crate::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join("src"))
}

/// The imports that lie on a circle, or between two. A folder counts as one with all that is in it,
/// and its `mod.rs` as one of its files.
fn circular(code: &Crate) -> Vec<String> {
    let mut edges = BTreeSet::new();
    for (from, to) in code.imports() {
        let depth = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let node = |module: &[String]| {
            format!(
                "{}/{}",
                module[..depth].join("/"),
                module.get(depth).map_or("mod.rs", String::as_str)
            )
        };
        edges.insert((node(&from), node(&to)));
    }
    // An edge to a node that imports nothing, or from one that nothing imports, is on no circle.
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|edge| edge.0 == *to) && before.iter().any(|edge| edge.1 == *from)
        });
        if edges == before {
            return edges.iter().map(|(from, to)| format!("{from} imports {to}")).collect();
        }
    }
}

#[test]
fn no_imports_run_in_a_circle() {
    let mut found = Vec::new();
    for folder in [
        "grammar-syntax",
        "server/theory",
        "server/render",
        "server/analysis",
        "server/sentential",
        "server/web",
        "server/xtask",
    ] {
        let code = read(folder);
        assert!(!code.imports().is_empty(), "{folder}");
        found.extend(circular(&code).iter().map(|edge| format!("{folder}: {edge}")));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn the_rooms_of_analysis_keep_their_order() {
    let rank = |module: &[String]| {
        ROOMS.iter().position(|room| *room == module[0]).expect("it is in a room")
    };
    for (from, to) in read("server/analysis").imports() {
        assert!(rank(&from) >= rank(&to), "{from:?} imports {to:?}");
    }
}

#[test]
fn rendering_knows_no_grammar() {
    let manifest = include_str!("../../server/render/Cargo.toml");
    let (_, dependencies) = manifest.split_once("[dependencies]").unwrap();
    assert!(!dependencies.contains("sentential"), "{dependencies}");
}

#[test]
fn a_circle_through_a_reexport_is_found() {
    let mut code = Crate::default();
    code.add_file(Vec::new(), "mod a; mod b; mod c; pub use a::A;");
    code.add_file(vec!["a".to_owned()], "fn f() { super::b::g() }");
    code.add_file(vec!["b".to_owned()], "use crate::A;");
    code.add_file(vec!["c".to_owned()], "use crate::{A, b};");
    assert_eq!(circular(&code), ["/a imports /b", "/b imports /a"]);
}
