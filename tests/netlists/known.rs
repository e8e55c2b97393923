//! Cases, examples and families whose verdicts are known.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::binary::{self, Saved};
use crate::support::{abc, assert_all, circuits, ensure};

/// Each file, with what follows `expect:` in its header.
pub fn files(folders: &[&str]) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let paths = folders.iter().flat_map(|folder| fs::read_dir(root.join(folder)).unwrap());
    let with_header = |path: PathBuf| {
        let text = fs::read_to_string(&path).ok()?;
        Some((path, text.split_once("expect: ")?.1.lines().next()?.to_owned()))
    };
    paths.filter_map(|entry| with_header(entry.unwrap().path())).collect()
}

fn failing_instant(header: &str) -> Option<usize> {
    header.strip_prefix("non-constructive in instant ")?.split(',').next()?.parse().ok()
}

#[test]
fn netlists_do_what_their_headers_say() {
    let compare = |path: &Path, header: &str| match failing_instant(header) {
        None => binary::check(path, None)?.with_verdict(header).map(drop),
        instant => binary::check(path, None)?.failing_in(instant).map(drop),
    };
    let files = files(&["tests/cases/netlists"]);
    assert_all(files.iter().map(|(path, header)| (path.display(), compare(path, header))));
}

#[test]
fn exports_keep_the_verdict_in_every_language() {
    let has_abc = abc::is_installed("`pdr` on the exported cases");
    let compare = |path: &Path, instant: Option<usize>| {
        binary::export(path, &[], "flat.blif")?.check()?.failing_in(instant)?;
        let agrees = !has_abc || abc::can_fail(&binary::export(path, &[], "safety.aig")?.path)? == instant.is_some();
        ensure(agrees, || "ABC disagrees".into())
    };
    let mut files = files(&["tests/cases/netlists", "tests/cases/esterel", "examples/netlists"]);
    files.retain(|(_, header)| !header.starts_with("invalid"));
    assert_all(files.iter().map(|(path, header)| (path.display(), compare(path, failing_instant(header)))));
}

fn expect(text: &str, verdict: &str) {
    Saved::named("family.bench", text).unwrap().check().unwrap().with_verdict(verdict).unwrap();
}

#[test]
fn rivest_is_constructive_for_odd_sizes_only() {
    for size in (1..=8).chain([100, 101]) {
        expect(&circuits::rivest(size), ["non-constructive", "constructive"][size % 2]);
    }
}

#[test]
fn the_other_families_are_constructive() {
    for text in [circuits::shared(32), circuits::netring(100), circuits::wavefront(8), circuits::islands(20_000)] {
        expect(&text, "constructive");
    }
}

#[test]
fn the_rings_need_their_token() {
    for text in [circuits::netring(10), circuits::wavefront(4)] {
        expect(&text.replace("token0 = NOT", "token0 = BUF"), "non-constructive");
    }
}
