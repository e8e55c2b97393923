//! The README and the pages under `docs` say what the binary does.
//!
//! - A `console` block is a session in a copy of `examples`. A line `...` stands for any lines.
//! - In a `sh` block, each line that starts with `causeway` must be accepted.
//! - A block in one of our languages must parse. Under a diagnostic code it must give that code.

use std::fs;
use std::path::PathBuf;

use causeway_languages::LANGUAGES;
use causeway_source::Code;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::project::{Project, files_under, repository};
use crate::tools::are_installed;

#[derive(Default)]
struct Page {
    anchors: Vec<String>,
    links: Vec<String>,
    blocks: Vec<Block>,
}

struct Block {
    language: String,
    anchor: String,
    text: String,
}

fn read(path: &PathBuf) -> Page {
    let (mut page, mut text, mut language) = (Page::default(), String::new(), String::new());
    for event in Parser::new_ext(&fs::read_to_string(path).unwrap().replace("\r\n", "\n"), Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) => {
                (language, text) = (name.to_string(), "".into())
            }
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                page.links.push(dest_url.to_string())
            }
            Event::Text(words) | Event::Code(words) => text += &words,
            Event::End(TagEnd::Heading(_)) => {
                text.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                page.anchors.push(text.to_lowercase().replace(' ', "-"));
            }
            Event::End(TagEnd::CodeBlock) => {
                let anchor = page.anchors.last().cloned().unwrap_or_default();
                page.blocks.push(Block { language: std::mem::take(&mut language), anchor, text: text.clone() });
            }
            _ => {}
        }
    }
    page
}

fn pages() -> Vec<PathBuf> {
    let all = files_under("docs").into_iter().chain(files_under("examples")).chain([repository().join("README.md")]);
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn blocks(is_wanted: impl Fn(&str) -> bool) -> Vec<Block> {
    let blocks =
        Vec::from_iter(pages().iter().flat_map(|path| read(path).blocks).filter(|block| is_wanted(&block.language)));
    assert!(!blocks.is_empty());
    blocks
}

fn fits(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"...", rest)) => (0..=found.len()).any(|skipped| fits(rest, &found[skipped..])),
        Some((line, rest)) => found.first() == Some(line) && fits(rest, &found[1..]),
    }
}

#[cfg(unix)]
#[test]
fn sessions_print_what_is_shown() {
    for block in blocks(|language| language == "console") {
        let project = Project::of_examples();
        for step in format!("\n{}", block.text).split("\n$ causeway ").skip(1) {
            let (arguments, expected) = step.split_once('\n').unwrap_or((step, ""));
            if arguments.contains("verilog") && !are_installed(&["yosys"]) {
                continue;
            }
            let run = project.run(arguments);
            let found = run.output + &run.errors;
            let [wanted, printed] =
                [expected, &found].map(|text| Vec::from_iter(text.trim_end().lines().map(str::trim_end)));
            assert!(fits(&wanted, &printed), "`causeway {arguments}` prints:\n{found}");
        }
    }
}

#[test]
fn commands_are_accepted() {
    for block in blocks(|language| language == "sh") {
        let project = Project::of_examples();
        for arguments in block.text.lines().filter_map(|line| line.strip_prefix("causeway ")) {
            let run = project.run(arguments.split(['#', '>', '|']).next().unwrap());
            assert!(run.status < 2 && !run.errors.contains("error"), "causeway {arguments}: {run:?}");
        }
    }
}

#[test]
fn designs_parse_and_give_the_code_that_they_illustrate() {
    for block in blocks(|language| LANGUAGES.file_types().with_id(language).is_some()) {
        let language = LANGUAGES.file_types().with_id(&block.language).unwrap();
        if language.ids[0] == "verilog" && !are_installed(&["yosys"]) {
            continue;
        }
        let name = format!("design.{}", language.extensions[0]);
        let found = Project::new(&[(&name, &block.text)]).check("").diagnostics();
        let has = |code: &str| found.iter().any(|found| found.ends_with(&format!(" {code}")));
        let illustrates = Code::ALL.iter().any(|code| code.name() == block.anchor);
        assert!(if illustrates { has(&block.anchor) } else { !has("syntax-error") }, "{found:?} in\n{}", block.text);
    }
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_every_page() {
    for path in pages() {
        for link in read(&path).links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let exists =
                target.exists() && (anchor.is_empty() || read(&target).anchors.iter().any(|own| own == anchor));
            assert!(exists, "{link} in {path:?}");
        }
    }
    let listed = read(&repository().join("README.md")).links;
    for path in pages().iter().filter(|path| path.starts_with(repository().join("docs"))) {
        assert!(listed.iter().any(|link| path.ends_with(link)), "the README does not list {path:?}");
    }
}

#[test]
fn every_code_has_an_entry_that_starts_with_its_severity() {
    for code in Code::ALL {
        let entry = Project::new(&[]).run(&format!("codes {}", code.name())).output.to_lowercase();
        assert!(entry.starts_with(&format!("# {}\n\n{}", code.name(), code.usual_severity().name())), "{entry}");
    }
}

#[test]
fn the_picture_is_what_export_draws() {
    let drawn = Project::of_examples().run("export examples/netlists/handshake.eqn --to svg").output;
    assert!(drawn.lines().eq(fs::read_to_string(repository().join("docs/handshake.svg")).unwrap().lines()));
}
