//! What `causeway fix --kind versions` writes. Each program in `versions/` has its result beside it.

use std::fs;
use std::path::Path;

use crate::project::Project;

fn fixed(source: &str) -> String {
    let run = Project::new(&[("program.strl", source)]).run("fix program.strl --kind versions");
    assert_eq!(run.status, 0, "{run:?}\n{source}");
    let check = Project::new(&[("program.strl", &run.output)]).run("check program.strl");
    assert_eq!(check.status, 0, "{check:?}");
    run.output
}

#[test]
fn results_read_as_their_authors_would_write_them() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cli/versions");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "strl")).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let (name, result) = (path.file_stem().unwrap().to_str().unwrap(), fixed(&fs::read_to_string(&path).unwrap()));
        insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true, snapshot_path => "versions"}, {
            insta::assert_snapshot!(name, result);
        });
    }
}

#[test]
fn tabs_line_endings_and_comments_are_kept() {
    let module = |body: &str| {
        format!("module M:\ninput I;\noutput A;\nloop\n{body}\tpause\nend\nend module\n").replace('\n', "\r\n")
    };
    let before = "\tpresent I then emit A end; % first\n\tpresent A else\n\t\temit A %{ second }%\n\tend;\n";
    let after = "\tsignal A_1 in\n\t\tpresent I then emit A_1; emit A end; % first\n\
        \t\tpresent A_1 else\n\t\t\temit A %{ second }%\n\t\tend\n\tend signal;\n";
    assert_eq!(fixed(&module(before)), module(after));
}
