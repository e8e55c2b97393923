//! The netlists listed in `netlists/sources.tsv`.

use std::path::{Path, PathBuf};

use crate::support::{abc, assert_all, binary, ensure};
use crate::{corpus, read};

/// Each file, and whether ABC reads it and it has no cycle.
fn files() -> Result<Vec<(PathBuf, bool)>, String> {
    let folder = corpus()?.join("netlists");
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [file, has_cycle, is_read, ..] => Ok((folder.join(file), has_cycle == "no" && is_read == "yes")),
        _ => Err(format!("too few columns: {line}")),
    };
    read(&folder.join("sources.tsv"))?.lines().skip(1).map(row).collect()
}

/// Each with its verdict, and words that some message must hold.
const UNUSUAL: [(&str, &str, &str); 9] = [
    ("test_blank_param_attr.eblif", "acyclic", ""),
    ("blink.abc.blif", "acyclic", ""),
    ("cyclic_nets.blif", "non-constructive", "`a0` = 0"),
    ("test_all_types_of_gate.bench", "invalid", "`ALWAYS_FALSE` is not a kind of gate"),
    ("s208.1.bench", "invalid", "HTML"),
    ("sha.eblif", "unknown", "there is no model named"),
    ("test.eblif", "acyclic", "nothing drives `3`"),
    ("hff.blif", "unknown", "what it computes is not known"),
    ("gatesi.blif", "unknown", "passes through `DFF`"),
];

fn compare_unusual(file: &Path) -> Result<(), String> {
    let (_, verdict, cause) = UNUSUAL.iter().find(|(name, ..)| file.ends_with(name)).ok_or("nothing is expected")?;
    let report = binary::human_report(file)?;
    let has_verdict = report.ends_with(&format!("` is {verdict}\n1 unit: 1 {verdict}\n"));
    ensure(has_verdict && report.contains(cause), || format!("expected {verdict}, {cause}: {report:.1500}"))
}

fn compare_export(file: &Path) -> Result<(), String> {
    let flat = binary::export(file, &[], "flat.blif")?;
    if file.extension().is_none_or(|end| end != "eblif") {
        return abc::confirm_equivalent(file, &flat.path);
    }
    // ABC skips a `.conn`, so it is given a buffer instead.
    let plain =
        |line: &str| line.strip_prefix(".conn ").map_or(format!("{line}\n"), |nets| format!(".names {nets}\n1 1\n"));
    let original = binary::Saved::named("plain.blif", &read(file)?.lines().map(plain).collect::<String>())?;
    abc::confirm_equivalent(&original.path, &flat.path)
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn each_gets_its_verdict_or_the_cause() {
    let compare = |file: &Path, is_plain| match is_plain {
        true => binary::check(file, None)?.with_verdict("acyclic").map(drop),
        false => compare_unusual(file),
    };
    assert_all(files().unwrap().iter().map(|(file, is_plain)| (file.display(), compare(file, *is_plain))));
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn abc_finds_the_exports_equivalent() {
    if abc::is_installed("the equivalence of the exported corpus") {
        let files = files().unwrap();
        assert_all(
            files.iter().filter(|(_, is_plain)| *is_plain).map(|(file, _)| (file.display(), compare_export(file))),
        );
    }
}
