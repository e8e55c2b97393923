//! `causeway simulate --vcd`, read back with a parser of the format.

use std::collections::{BTreeMap, HashMap};
use std::fs;

use vcd::{Command, Parser};

use crate::programs::STUCK;
use crate::project::Project;

/// For each variable's full name, its values in all instants.
fn waves(project: &Project) -> BTreeMap<String, String> {
    let bytes = fs::read(project.path("run.vcd")).unwrap();
    let (mut scopes, mut names, mut current) = (Vec::new(), HashMap::new(), HashMap::new());
    let mut waves = BTreeMap::<_, Vec<_>>::new();
    for command in Parser::new(&bytes[..]) {
        match command.unwrap() {
            Command::ScopeDef(_, name) => scopes.push(name),
            Command::Upscope => drop(scopes.pop()),
            Command::VarDef(_, _, code, name, _) => drop(names.insert(code, format!("{}.{name}", scopes.join(".")))),
            Command::ChangeScalar(code, value) => drop(current.insert(code, value.to_string())),
            Command::ChangeReal(code, value) => drop(current.insert(code, value.to_string())),
            Command::ChangeVector(code, bits) => {
                let number = u32::from_str_radix(&bits.to_string(), 2);
                current.insert(code, number.map_or("x".into(), |number| (number as i32).to_string()));
            }
            Command::Timestamp(1..) => {
                names
                    .iter()
                    .for_each(|(code, name)| waves.entry(name.clone()).or_default().push(current[code].clone()));
            }
            _ => {}
        }
    }
    waves.into_iter().map(|(name, values)| (name, values.join(" "))).collect()
}

fn simulate(name: &str, source: &str, trace: &str, status: i32) -> Vec<String> {
    let project = Project::new(&[(name, source), ("run.vcd", "an older run")]);
    let run = project.run_with_input(&format!("simulate {name} --vcd run.vcd"), trace);
    assert_eq!(run.status, status, "{run:?}");
    assert_eq!(run.output, project.run_with_input(&format!("simulate {name}"), trace).output);
    waves(&project).iter().map(|(name, values)| format!("{name} {values}")).collect()
}

#[test]
fn instances_are_scopes_and_incarnations_are_merged() {
    let source = "module Top: input Go; run Part || run Part end module\n\
        module Part: input Go; loop signal S in present Go then present S else emit S end end; pause; emit S end end end module\n";
    let expected = ["Top.Go 0 0 1", "Top.Part#1.S 0 1 x", "Top.Part#2.S 0 1 x", "Top.tick 1 1 1"];
    assert_eq!(simulate("top.strl", source, "\n\nGo\n\n", 1), expected);
}

#[test]
fn values_are_shown_while_they_are_known() {
    let source = "module M: input N : integer, Go; sensor T : double; output O : integer, B : boolean, W : string;\n\
        loop present N then emit O(-?N); emit B(?N > 2) end; present Go then emit O(?O) end; pause end end module\n";
    let waves = simulate("m.strl", source, "\nN(3) T(0.5)\n\nGo\n", 1);
    for wave in ["M.?N x 3 3 3", "M.?O x -3 -3 x", "M.?B x 1 1 1", "M.?T NaN 0.5 0.5 0.5", "M.N 0 1 0 0", "M.W 0 0 0 0"]
    {
        assert!(waves.iter().any(|found| found == wave), "{wave} in {waves:?}");
    }
}

#[test]
fn nets_keep_names_that_look_like_keywords() {
    let source = ".model m\n.inputs a\n.outputs $end\n.names a $end $end\n11 1\n.end\n";
    assert_eq!(simulate("m.blif", source, "\na\n", 1), ["m.\\$_end 0 x", "m.a 0 1"]);
}

#[test]
fn the_instants_before_a_bad_line_are_kept() {
    assert_eq!(simulate("m.strl", "module M: output O; emit O end module\n", "\nWrong\n", 2), ["M.O 1", "M.tick 1"]);
}

#[test]
fn no_input_is_overwritten() {
    let files = [("door.strl", STUCK), ("other.strl", "% kept\n"), ("door.trace", "Push\n"), ("causeway.toml", "")];
    let project = Project::new(&files);
    for (name, _) in files {
        let run = project.run(&format!("simulate door.strl --inputs door.trace --vcd ./{name}"));
        assert!(run.status == 2 && run.errors.contains("would be lost"), "{run:?}");
    }
    let trace = fs::File::open(project.path("door.trace")).unwrap();
    let redirected = project.command("simulate door.strl --vcd door.trace").stdin(trace).output().unwrap();
    assert_eq!(redirected.status.code(), Some(2));
    files.iter().for_each(|(name, text)| assert_eq!(fs::read_to_string(project.path(name)).unwrap(), *text));
    let run = project.run("simulate door.strl --vcd missing/run.vcd");
    assert!(run.status == 2 && run.errors.contains("cannot write the waveform"), "{run:?}");
}
