//! `causeway explain`, which prints the hover, and the pictures of `causeway export`.

use std::fs;
use std::path::Path;

use crate::programs::{SOUND, STUCK};
use crate::project::Project;

/// The name that the first diagnostic underlines, or else the first output.
fn telling_name(project: &Project, file: &str, text: &str) -> String {
    let report = project.check(file).json;
    let place = &report["diagnostics"][0];
    let from = match place["line"].as_u64().filter(|_| place["code"].as_str().unwrap().ends_with("constructive")) {
        Some(line) => &text.lines().nth(line as usize - 1).unwrap()[place["column"].as_u64().unwrap() as usize - 1..],
        None => text.split_once("\noutput ").unwrap().1,
    };
    from.split(|letter: char| !letter.is_alphanumeric()).next().unwrap().to_owned()
}

#[test]
fn the_hover_of_every_case() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    for entry in ["esterel", "netlists"].into_iter().flat_map(|folder| fs::read_dir(cases.join(folder)).unwrap()) {
        let (file, text) = entry
            .map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap()))
            .unwrap();
        let project = Project::new(&[(&file, &text)]);
        let name = telling_name(&project, &file, &text);
        let run = project.run(&format!("explain {file} {name}"));
        assert_eq!(run.status, i32::from(text.contains("expect: invalid")), "{run:?}");
        insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true, snapshot_path => "hovers"}, {
            insta::assert_snapshot!(file.clone(), run.output);
        });
    }
}

#[test]
fn incarnations_and_instances_are_told_apart() {
    let laps = "module M:\nloop signal S in\npresent pre(tick) then present S else emit S end end;\npause; emit S\nend end\nend module";
    let output = Project::new(&[("m.strl", laps)]).run("explain m.strl S").output;
    assert!(
        output.contains("the new incarnation of `S` is ⊥") && output.contains("the old incarnation of `S` is 1"),
        "{output}"
    );

    let twice = "module Part:\ninput Go;\nsignal S in present [Go and S] then emit S end end\nend module\n\
        module M:\ninput A, B;\nrun Part [signal A / Go] || run Part [signal B / Go]\nend module";
    let output = Project::new(&[("m.strl", twice)]).run("explain m.strl S").output;
    assert!(output.contains("`S` in `Part` #1 is ⊥") && output.contains("`S` in `Part` #2 is 0"), "{output}");
}

#[test]
fn a_name_behind_the_loop_is_traced_to_it() {
    let netlist = "INPUT(a)\nOUTPUT(y)\nx = AND(a, x)\ny = NOT(x)\nz = NAND(a, a)\n";
    let project = Project::new(&[("n.bench", netlist)]);
    let output = project.run("explain n.bench y").output;
    assert!(output.contains("1. `y` on line 4 waits for `x`.\n2. `x` on line 3 waits for itself."), "{output}");
    assert!(project.run("explain n.bench z").output.contains("`z` is 0 then: that follows from `a` = 1"));
}

#[test]
fn the_values_that_a_signal_can_take_are_proved() {
    let text = "module M:\ninput I; % from the *panel*\noutput On, Off;\nsustain On || loop present [I and not On] then emit Off end each tick\nend module";
    let project = Project::new(&[("m.strl", text)]);
    for (name, finding) in [
        ("On", "always present"),
        ("Off", "always absent"),
        ("I", "either present or absent"),
        ("I", "from the *panel*"),
    ] {
        let output = project.run(&format!("explain m.strl {name}")).output;
        assert!(output.contains(finding), "{output}");
    }
    assert!(project.run("explain m.strl Off --timeout 0").output.contains("not determined"));
}

#[test]
fn a_wrong_name_or_a_broken_file_is_explained() {
    let project = Project::new(&[("door.strl", STUCK), ("bad.strl", "module M: output O; emit P end module")]);
    let run = project.run("explain door.strl Opem");
    assert!(run.status == 2 && run.errors.contains("did you mean `Open`?"), "{run:?}");
    let run = project.run("explain bad.strl O");
    assert!(run.status == 1 && run.errors.contains("unknown-name"), "{run:?}");
}

#[test]
fn pictures_show_the_loop_with_its_inputs_and_values() {
    let project = Project::new(&[("door.strl", STUCK), ("sound.strl", SOUND)]);
    for format in ["dot", "svg"] {
        let picture = project.run(&format!("export door.strl --to {format}")).output;
        assert!(["Open", "Push", "⊥", "door.strl"].iter().all(|part| picture.contains(part)), "{picture}");
        assert!(project.run(&format!("export sound.strl --to {format}")).output.contains("no loops"));
    }
}

#[test]
fn a_token_ring_is_broken_by_its_tokens() {
    let output = Project::new(&[("ring.strl", include_str!("../../examples/esterel/arbiter.strl"))])
        .run("explain ring.strl Offer0")
        .output;
    assert!(output.contains("What breaks it: one of `Token0`..`Token2` is always present."), "{output}");
}
