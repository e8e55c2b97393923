//! Measures Causeway beside its peers, and prints the ratios: `cargo bench --bench targets [-- SECTION...]`.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a failed measurement ends the run")]

#[path = "../tests/protocol/client.rs"]
pub mod client;
mod editing;
mod guards;
mod peers;
mod process;
mod rtl;
mod scaling;
#[path = "../tests/support/mod.rs"]
pub mod support;
mod textbook;
#[path = "../tests/protocol/transport.rs"]
pub mod transport;

use support::tools;

const SECTIONS: [(&str, fn()); 9] = [
    ("abc", peers::against_abc),
    ("guards", guards::against_the_best_of_abc),
    ("scaling", scaling::tenfold),
    ("edits", editing::verdict_changing_edits),
    ("typing", editing::typing_in_the_corpus),
    ("yosys", peers::against_yosys),
    ("rtl", rtl::beside_its_readers),
    ("busy", editing::during_a_hard_proof),
    ("memory", editing::memory_over_many_edits),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let names = SECTIONS.map(|(name, _)| name);
    assert!(wanted.iter().all(|name| names.contains(&name.as_str())), "the sections are {names:?}");
    for (name, section) in SECTIONS {
        if wanted == [name] {
            println!("\n## {name}\n");
            section();
        } else if wanted.is_empty() || wanted.iter().any(|other| other == name) {
            // A child's peak memory is at least its parent's, so no section may inherit that of another.
            assert!(std::process::Command::new(std::env::current_exe().unwrap()).arg(name).status().unwrap().success());
        }
    }
}

fn row(cells: &[&dyn std::fmt::Display]) {
    println!("| {} |", cells.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "));
}

fn header(cells: &[&str]) {
    println!("| {} |\n|{}", cells.join(" | "), " --- |".repeat(cells.len()));
}

/// The folder of the outside corpus, or else a line that says what is skipped.
fn corpus(part: &str) -> Option<std::path::PathBuf> {
    let folder = std::env::var_os("CAUSEWAY_CORPUS").map(|corpus| std::path::Path::new(&corpus).join(part));
    folder.or_else(|| {
        println!("Skipped: CAUSEWAY_CORPUS is not set.");
        None
    })
}
