//! Top modules of public projects. `CAUSEWAY_RTL` names a folder with a checkout of each, under the name of its repository.

use crate::support::rtl::rows;
use crate::support::{assert_all, ensure};

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn public_top_modules_get_their_verdicts() {
    let Some(rows) = rows(&crate::corpus().unwrap()) else { return };
    assert_all(rows.iter().map(|row| {
        let report: serde_json::Value = serde_json::from_slice(&row.check().output().unwrap().stdout).unwrap();
        (
            &row.top,
            ensure(report["units"][0]["verdict"] == row.expected, || format!("expected {}: {report}", row.expected)),
        )
    }));
}
