fn main() {
    let sources = ["src/parser.c", "src/scanner.c"];
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(sources)
        .flag_if_supported("-utf-8")
        .compile("tree-sitter-esterel");
    for source in sources {
        println!("cargo:rerun-if-changed={source}");
    }
}
