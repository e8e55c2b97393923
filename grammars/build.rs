use std::path::Path;

fn main() {
    for language in ["esterel", "scl", "bench", "blif", "eqn"] {
        let folder = Path::new(language).join("src");
        let sources = ["parser.c", "scanner.c"].map(|name| folder.join(name)).into_iter().filter(|path| path.exists());
        let mut build = cc::Build::new();
        build.std("c11").include(&folder).files(sources).flag_if_supported("-utf-8");
        build.compile(&format!("tree-sitter-{language}"));
        println!("cargo:rerun-if-changed={}", folder.display());
    }
}
