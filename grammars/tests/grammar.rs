//! Runs the cases of `test/corpus`, as `tree-sitter test` does, and the queries.

use std::fs;

use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator, Tree};

fn languages() -> [(&'static str, Language); 5] {
    use causeway_grammars::*;
    [("esterel", ESTEREL), ("scl", SCL), ("bench", BENCH), ("blif", BLIF), ("eqn", EQN)]
        .map(|(name, grammar)| (name, grammar.into()))
}

fn parse(language: &Language, text: &str) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(language).ok()?;
    parser.parse(text, None)
}

#[test]
fn the_corpus_parses_to_its_trees() {
    // The expected trees leave out the names of fields.
    let words = |tree: &str| tree.split_whitespace().filter(|word| !word.ends_with(':')).collect::<Vec<_>>().join(" ");
    let files = |name: &str| fs::read_dir(format!("{name}/test/corpus")).unwrap();
    for (language, file) in
        languages().iter().flat_map(|(name, language)| files(name).map(move |file| (language, file)))
    {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        let sections: Vec<&[&str]> = lines.split(|line| line.starts_with("===") || line.starts_with("---")).collect();
        assert!(sections.len() > 1);
        for case in sections[1..].chunks(3) {
            let [title, source, expected] = [case[0], case[1], case[2]].map(|lines| lines.join("\n"));
            let tree = parse(language, &source).unwrap();
            assert!(!tree.root_node().has_error(), "{title}");
            assert_eq!(words(&tree.root_node().to_sexp()), words(&expected), "{title}");
        }
    }
}

#[test]
fn highlights_tell_the_kinds_of_names_apart() {
    let text = "module M: input S : integer; trap T in exit T end % done\n.";
    let language = causeway_grammars::ESTEREL.into();
    let query = Query::new(&language, include_str!("../esterel/queries/highlights.scm")).unwrap();
    let (tree, mut cursor) = (parse(&language, text).unwrap(), QueryCursor::new());
    let mut found = Vec::new();
    cursor.captures(&query, tree.root_node(), text.as_bytes()).for_each(|(matched, index)| {
        let capture = matched.captures()[*index];
        found.push((&text[capture.node.byte_range()], query.capture_names()[capture.index as usize]));
    });
    for expected in [("M", "module"), ("integer", "type"), ("T", "label"), ("exit", "keyword"), ("% done", "comment")] {
        assert!(found.contains(&expected), "{expected:?} in {found:?}");
    }
}

#[test]
fn the_parsers_and_their_queries_suit_neovim() {
    for (name, language) in languages() {
        assert!(language.abi_version() <= 15);
        Query::new(&language, &fs::read_to_string(format!("{name}/queries/highlights.scm")).unwrap()).unwrap();
    }
}
