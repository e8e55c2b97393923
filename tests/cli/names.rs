//! Users' names stay text in every output.

use std::fs;

use crate::programs::{AWKWARD_NAMES, STUCK, is_inert, loop_named};
use crate::project::Project;

fn each_name(test: impl Fn(&Project, &str, &str)) {
    for (name, shown) in AWKWARD_NAMES {
        test(&Project::new(&[("a.blif", &loop_named(name))]), name, shown);
    }
}

#[test]
fn in_the_terminal() {
    each_name(|project, name, shown| {
        let commands = ["check", "simulate a.blif", "fix a.blif", "check --main other", "explain a.blif"];
        for command in commands {
            let command = if command.starts_with("explain") { format!("{command} {name}") } else { command.into() };
            let run = project.run_with_input(&command, &format!("{name}i\n"));
            let text = run.output + &run.errors;
            assert!(is_inert(&text) && (text.contains(shown) || command.starts_with("fix")), "{command}: {text:?}");
        }
    });
}

/// With colour nothing strips escape sequences on their way out.
#[test]
fn in_coloured_excerpts_of_the_source() {
    each_name(|project, name, _| {
        project.write("door.strl", STUCK.replace("emit Open end", &format!("emit Open end % {name}")).as_bytes());
        let output = project.command("check").env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1").output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let is_style = |rest: &str| rest.trim_start_matches(|letter| "0123456789;".contains(letter)).starts_with('m');
        assert!(text.contains("\x1b[") && text.split("\x1b[").skip(1).all(is_style), "{text:?}");
        assert!(is_inert(&text.replace("\x1b[", "")), "{text:?}");
    });
}

#[cfg(unix)]
#[test]
fn also_the_names_of_files() {
    let name = "a\x1b[2J\n\u{202e}.strl";
    let project = Project::new(&[(name, STUCK)]);
    for command in ["check", "check --format json", "check --format sarif"] {
        let output = project.run(command).output;
        assert!(is_inert(&output) && output.contains("2J"), "{output:?}");
    }
    let diff = project.command("fix --diff").arg(name).output().unwrap().stdout;
    let usage = project.command("check").arg(format!("--{name}")).env("CLICOLOR_FORCE", "1").output().unwrap().stderr;
    for text in [diff, usage].map(|bytes| String::from_utf8(bytes).unwrap()) {
        assert!(text.contains(r"a\u{1b}[2J\n\u{202e}.strl") && !text.contains(name), "{text:?}");
    }
}

#[test]
fn in_json_they_come_back_exactly() {
    each_name(|project, name, _| {
        assert!(is_inert(&project.run("check --format json").output));
        assert_eq!(project.check("").json["units"][0]["witness"][0][0], format!("{name}i"));
    });
}

#[test]
fn in_sarif_they_make_no_link_and_no_placeholder() {
    each_name(|project, _, shown| {
        let output = project.run("check --format sarif").output;
        let log: serde_json::Value = serde_json::from_str(&output).unwrap();
        let text = log["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
        let expected = shown.replace("[a]", r"\[a\]").replace("{", "{{").replace("}", "}}");
        assert!(is_inert(&output) && is_inert(text) && text.contains(&expected), "{text:?}");
    });
}

#[test]
fn in_svg() {
    each_name(|project, _, shown| {
        let svg = project.run("export a.blif --to svg").output;
        let document = roxmltree::Document::parse(&svg).unwrap();
        let mut elements = document.descendants().filter(roxmltree::Node::is_element);
        let own = ["svg", "g", "rect", "text", "title", "path", "circle"];
        assert!(is_inert(&svg) && elements.clone().all(|node| own.contains(&node.tag_name().name())), "{svg}");
        assert!(
            elements.any(|node| node.text().is_some_and(|text| text.starts_with(&format!("{shown} = ⊥")))),
            "{svg}"
        );
    });
}

#[test]
fn in_dot() {
    each_name(|project, _, shown| {
        let dot = project.run("export a.blif --to dot").output;
        let label = shown.replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;");
        assert!(is_inert(&dot) && dot.contains(&format!(r#"[label="{label}\n"#)), "{dot}");
    });
}

#[test]
fn in_waveforms() {
    each_name(|project, name, shown| {
        project.run_with_input("simulate a.blif --vcd run.vcd", &format!("{name}i\n"));
        let dump = fs::read_to_string(project.path("run.vcd")).unwrap();
        let header = vcd::Parser::new(dump.as_bytes()).parse_header().unwrap();
        assert!(is_inert(&dump) && header.find_var(&[format!("{shown}m"), shown.to_owned()]).is_some(), "{dump}");
    });
}

#[test]
fn in_exported_circuits() {
    each_name(|project, _, _| {
        project.run("export a.blif --to blif -o flat.blif");
        project.run("export a.blif --to aiger -o flat.aag");
        assert!(
            ["flat.blif", "flat.aag"].iter().all(|file| is_inert(&fs::read_to_string(project.path(file)).unwrap()))
        );
        assert_eq!(project.check("flat.blif").json["units"][0]["verdict"], "non-constructive");
    });
}
