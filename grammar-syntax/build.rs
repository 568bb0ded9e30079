fn main() {
    for grammar in ["cfg", "rx", "automaton"] {
        let source = std::path::Path::new(grammar).join("src");
        println!("cargo::rerun-if-changed={}", source.display());
        let mut build = cc::Build::new();
        build.std("c11").include(&source).file(source.join("parser.c")).flag_if_supported("-utf-8");
        build.warnings(false).compile(&format!("tree-sitter-sentential-{grammar}"));
    }
}
