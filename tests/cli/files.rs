//! Files as people save them, in every language.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::project::Project;
use crate::saved::{ENCODINGS, LAYOUTS, WEB_PAGE, samples};

#[test]
fn no_encoding_layout_or_name_changes_the_result() {
    for sample in samples() {
        let (project, (line, column)) = (Project::new(&[]), sample.place());
        let name = format!("mes dessins/Café 100%.{}", sample.extension.to_uppercase());
        let mut clean = None;
        for ((layout, lay_out), (encoding, encode)) in
            LAYOUTS.iter().flat_map(|layout| ENCODINGS.iter().map(move |encoding| (layout, encoding)))
        {
            project.write(&name, &encode(&lay_out(&sample.text())));
            let (report, case) = (project.check(""), format!("{name}, {layout}, {encoding}"));
            assert_eq!(report.diagnostics(), [format!("{name}:{} non-constructive", line + 1)], "{case}");
            assert_eq!(report.json["diagnostics"][0]["column"], column + 1, "{case}");
            assert_eq!(&report.json, clean.get_or_insert_with(|| report.json.clone()), "{case}");
            let printed = project.run("check").output;
            assert!(printed.contains(&format!(":{}:{}\n", line + 1, column + 1)), "{case}\n{printed}");
        }
    }
}

#[test]
fn an_empty_file_is_fine() {
    for sample in samples() {
        for bytes in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b" \r\n\t\n"] {
            let project = Project::new(&[]);
            project.write(&format!("empty.{}", sample.extension), bytes);
            let report = project.check("");
            assert!(report.status == 0 && report.diagnostics().is_empty(), "{bytes:?}: {report:?}");
        }
    }
}

#[test]
fn what_is_not_source_gets_one_message() {
    let mut random = SmallRng::seed_from_u64(1);
    let noise: Vec<u8> = (0..100_000).map(|_| random.random()).collect();
    for sample in samples() {
        let without_zeros = noise.iter().map(|&byte| byte.max(1)).collect();
        for (bytes, reason) in [(noise.clone(), "binary"), (without_zeros, "binary"), (WEB_PAGE.into(), "HTML")] {
            let (project, name) = (Project::new(&[]), format!("download.{}", sample.extension));
            project.write(&name, &bytes);
            let report = project.check(&name);
            assert_eq!((report.status, report.diagnostics()), (2, vec![format!("{name}:1 unreadable-file")]));
            assert!(report.json["diagnostics"][0]["message"].as_str().unwrap().contains(reason), "{report:?}");
        }
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let project = Project::new(&[]);
    std::fs::File::create(project.path("huge.strl")).unwrap().set_len((256 << 20) + 1).unwrap();
    let run = project.run("check huge.strl");
    assert!(run.status == 2 && run.output.contains("the limit of 256 MiB"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn loops_of_links_are_not_followed() {
    let project = Project::new(&[("designs/door.strl", crate::programs::SOUND)]);
    for (link, target) in [("designs/up", ".."), ("designs/here", "."), ("designs/self.strl", "self.strl")] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    assert_eq!(project.check("").units(), ["Door acyclic"]);
    assert_eq!(project.check("designs/up/designs/here designs").units(), ["Door acyclic"]);
    assert_eq!(project.check("designs/self.strl").diagnostics(), ["designs/self.strl:1 unreadable-file"]);
}

#[test]
fn settings_are_read_however_they_are_saved() {
    let project = Project::new(&[("bus.strl", crate::programs::NEEDS_PROOF)]);
    // TOML has no form feeds.
    for (layout, lay_out) in LAYOUTS.iter().filter(|(layout, _)| *layout != "form feeds") {
        for (encoding, encode) in ENCODINGS {
            project.write("causeway.toml", &encode(&lay_out("# café\nobserve = \"all\"\ntimeout = 0\n")));
            assert_eq!(project.check("").status, 3, "{layout}, {encoding}");
        }
    }
}
