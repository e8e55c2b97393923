//! `causeway.toml` and the flags that override it.

use crate::programs::{NEEDS_PROOF, SOUND};
use crate::project::Project;

#[test]
fn the_nearest_settings_apply_unless_a_flag_overrides_them() {
    let project = Project::new(&[("causeway.toml", "timeout = 0\n"), ("a/b/bus.strl", NEEDS_PROOF)]);
    let report = project.check("a/b/bus.strl");
    assert_eq!((report.status, report.units()), (3, vec!["Bus unknown".to_owned()]));
    assert_eq!(project.check("a/b/bus.strl --timeout 1e99").units(), ["Bus constructive"]);
    project.write("a/causeway.toml", b"timeout = 600.5\n");
    assert_eq!(project.check("a/b/bus.strl").status, 0);
}

#[test]
fn bad_settings_are_placed_once() {
    let project = Project::new(&[("one.strl", SOUND), ("two.strl", SOUND)]);
    for (setting, status) in [("timeout = ", 1), ("timeout = \"5\"", 1), ("timeout = nan", 1), ("timeuot = 5", 0)] {
        project.write("causeway.toml", format!("# Settings\n{setting}\n").as_bytes());
        let report = project.check("");
        assert_eq!(report.diagnostics(), ["causeway.toml:2 invalid-settings"], "{setting}");
        assert_eq!((report.status, report.units().len()), (status, 2), "{setting}");
    }
}
