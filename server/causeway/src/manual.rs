//! The manual's entry for each diagnostic code. The binary carries them, since the manual has no public address.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use causeway_source::Code;
use tower_lsp_server::ls_types::Uri;

use crate::disk::write_whole;

const PAGE: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("DIAGNOSTICS_PAGE")));

/// In Markdown, with its heading.
pub fn entry(code: Code) -> String {
    format!("# {}\n\n{}\n", code.name(), body(code))
}

/// The first sentence after the one that gives the severity.
pub fn summary(code: Code) -> String {
    let words = body(code).split("\n\n").take(1).collect::<String>().replace('\n', " ");
    words.split_inclusive(". ").nth(1).unwrap_or(&words).trim().to_owned()
}

/// Of a copy of the entry in the user's cache folder, if one can be written there.
pub fn address(code: Code) -> Option<Uri> {
    static ADDRESSES: LazyLock<Vec<Option<Uri>>> = LazyLock::new(|| {
        let in_folder =
            |folder: PathBuf| Code::ALL.iter().map(|&code| Uri::from_file_path(folder.join(file_name(code)))).collect();
        write_copies().map(in_folder).unwrap_or_default()
    });
    ADDRESSES.get(code as usize)?.clone()
}

fn write_copies() -> Option<PathBuf> {
    let folder = dirs::cache_dir()?.join("causeway").join(concat!("codes-", env!("CARGO_PKG_VERSION")));
    fs::create_dir_all(&folder).ok()?;
    for &code in Code::ALL {
        let (path, entry) = (folder.join(file_name(code)), entry(code));
        if !fs::read(&path).is_ok_and(|copy| copy == entry.as_bytes()) {
            write_whole(&path, entry.as_bytes()).ok()?;
        }
    }
    Some(folder)
}

fn file_name(code: Code) -> String {
    format!("{}.md", code.name())
}

fn body(code: Code) -> String {
    let lines = PAGE.lines().skip_while(|line| line.strip_prefix("### ") != Some(code.name())).skip(1);
    let lines: Vec<String> = lines.take_while(|line| !line.starts_with("##")).map(without_links).collect();
    lines.join("\n").trim().to_owned()
}

/// The other pages are not carried, so a link becomes the name of its page.
fn without_links(line: &str) -> String {
    let link = line.split_once("](").and_then(|(head, tail)| head.rsplit_once('[').zip(tail.split_once(')')));
    let Some(((before, words), (target, after))) = link else { return line.to_owned() };
    let page = target.split('#').next().filter(|page| !page.is_empty());
    let page = page.map(|page| format!(" (see docs/{page})")).unwrap_or_default();
    format!("{before}{words}{page}{}", without_links(after))
}
