fn main() {
    for grammar in ["cfg", "rx", "automaton"] {
        let source = std::path::Path::new(grammar).join("src");
        println!("cargo::rerun-if-changed={}", source.display());
        let mut build = cc::Build::new();
        build.std("c11").include(&source).file(source.join("parser.c")).flag_if_supported("-utf-8");
        // WebAssembly has no C library, so tree-sitter brings the headers that a parser needs.
        if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
            build.includes(std::env::var_os("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS"));
        }
        build.warnings(false).compile(&format!("tree-sitter-sentential-{grammar}"));
    }
}
