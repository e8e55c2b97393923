//! How time and memory grow when a design is ten times as large.

use tempfile::TempDir;

use crate::process::{check, save};
use crate::support::circuits::{islands, netring, rivest};
use crate::support::families::{nest, ring, ring_busy, ring_lost, updates};
use crate::{header, row};

type Family = (&'static str, fn(usize) -> String, [usize; 2], &'static str, &'static str);

const FAMILIES: [Family; 8] = [
    ("ring", ring, [100, 1000], "strl", "constructive"),
    ("ring-busy", ring_busy, [30, 300], "strl", "constructive"),
    ("ring-lost", ring_lost, [10, 100], "strl", "non-constructive"),
    ("updates", updates, [100, 1000], "strl", "non-constructive"),
    ("netring", netring, [200, 2000], "bench", "constructive"),
    ("rivest", rivest, [2001, 20_011], "bench", "constructive"),
    ("islands", islands, [20_000, 200_000], "bench", "constructive"),
    ("nest", nest, [20, 200], "strl", "acyclic"),
];

pub fn tenfold() {
    header(&["Family", "Sizes", "Times", "Ratio", "Memory", "Ratio"]);
    let folder = TempDir::new().unwrap();
    for (name, generate, sizes, extension, verdict) in FAMILIES {
        let [small, large] =
            sizes.map(|size| check(&save(&folder, &format!("design.{extension}"), &generate(size)), verdict));
        let times = format!("{}, {} | {:.0}", small.time, large.time, large.time.over(small.time));
        let memory =
            format!("{:.0} MB, {:.0} MB | {:.1}", small.megabytes, large.megabytes, large.megabytes / small.megabytes);
        row(&[&name, &format!("{}, {}", sizes[0], sizes[1]), &times, &memory]);
    }
}
