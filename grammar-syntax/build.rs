fn main() {
    let source = std::path::Path::new("cfg/src");
    println!("cargo::rerun-if-changed={}", source.display());
    let mut build = cc::Build::new();
    build.std("c11").include(source).file(source.join("parser.c")).flag_if_supported("-utf-8");
    build.warnings(false).compile("tree-sitter-sentential-cfg");
}
