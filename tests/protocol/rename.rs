//! Renaming keeps the meaning, or says why it cannot.

use serde_json::json;

use crate::client::range;
use crate::marked::{INVERTER, LAMP, Marked, ROOM, TOP, after};

#[track_caller]
fn assert_refused(marked: &mut Marked, name: &str, reason: &str) {
    let message = marked.rename(name).unwrap_err();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn a_formal_changes_in_every_renaming_and_its_actuals_stay() {
    let mut room = Marked::open(&[("room.strl", &after(ROOM, "/ O")), ("lamp.strl", LAMP)]);
    assert_eq!(room.ask("prepareRename"), range((3, 33), (3, 35)));
    assert_eq!(room.rename("Power").unwrap(), [LAMP, ROOM].map(|text| text.replace("On", "Power")));
    let mut cell = Marked::open(&[("inverter.blif", &after(INVERTER, ".inputs a")), ("top.blif", TOP)]);
    assert_eq!(cell.ask("prepareRename"), range((1, 8), (1, 9)));
    assert_eq!(cell.rename("in[0]").unwrap(), [INVERTER, TOP].map(|text| text.replace(" a", " in[0]")));
}

#[test]
fn signals_captured_by_name_change_together() {
    let hall = "module Hall:\ninput On;\nsignal Lit, Glow in run Lamp end\nend module\n";
    let mut room = Marked::open(&[("room.strl", &after(ROOM, "output L")), ("lamp.strl", LAMP), ("hall.strl", hall)]);
    assert_eq!(room.rename("Bright").unwrap(), [hall, LAMP, ROOM].map(|text| text.replace("Lit", "Bright")));
    assert_refused(&mut room, "Glow", "already declared on line 3 of hall.strl");
}

#[test]
fn modules_and_models_change_where_they_are_used() {
    let other = "module Other: nothing end module";
    let user = "module User: run Other end module";
    let mut lamp = Marked::open(&[
        ("lamp.strl", &after(LAMP, "module L")),
        ("room.strl", ROOM),
        ("far/other.strl", other),
        ("user.strl", user),
    ]);
    assert_eq!(lamp.rename("Bulb").unwrap(), [LAMP, ROOM].map(|text| text.replace("Lamp", "Bulb")));
    assert_refused(&mut lamp, "Other", "confused with `module Other`");
    let mut top = Marked::open(&[("top.blif", &after(TOP, ".subckt i")), ("cell.blif", INVERTER)]);
    assert_eq!(top.rename("not").unwrap(), [INVERTER, TOP].map(|text| text.replace("inverter", "not")));
}

#[test]
fn names_in_directives_and_dont_cares_change_too() {
    let program = "module M:\ninput Q‸, B;\n% causeway: assume not (Q and B)\nawait Q\nend module\n";
    let netlist = ".model m\n.inputs Q‸\n.outputs y\n# causeway: reset !Q\n# causeway: assert \"Q\" => y\n\
        .names Q y\n1 1\n.exdc\n.names Q y\n0 1\n.end\n";
    for (name, text) in [("m.strl", program), ("m.blif", netlist)] {
        assert_eq!(Marked::open(&[(name, text)]).rename("Go").unwrap(), [text.replace('‸', "").replace('Q', "Go")]);
    }
}

#[test]
fn a_name_that_would_change_a_program_is_refused() {
    let text = "module M:\noutput A‸, B;\nsignal Inner in emit A end;\nsignal Apart in emit Apart end\nend module\n";
    let mut program = Marked::open(&[("m.strl", text)]);
    assert_refused(&mut program, "B", "cannot rename `A` to `B`: that name is already declared on line 2 of m.strl");
    assert_refused(&mut program, "Inner", "confused with `signal Inner`, declared on line 3");
    assert_refused(&mut program, "tick", "predefined");
    ["loop", "true"].into_iter().for_each(|name| assert_refused(&mut program, name, "keyword"));
    ["", "2x", "a b", "é"].into_iter().for_each(|name| assert_refused(&mut program, name, "only letters"));
    assert!(program.rename("Apart").is_ok());

    let captured = "module M:\ninput On;\noutput Lit;\nsignal Own‸ in run Lamp end\nend module\n";
    assert_refused(&mut Marked::open(&[("m.strl", captured), ("lamp.strl", LAMP)]), "On", "confused with `input On`");
    let broken = "module Room: output Lit; emit ; run Lamp end module";
    assert_refused(
        &mut Marked::open(&[("lamp.strl", &after(LAMP, "emit L")), ("room.strl", broken)]),
        "X",
        "room.strl",
    );
    let response = Marked::open(&[("m.strl", "module M: await ti‸ck end module")]).ask_with("prepareRename", json!({}));
    assert_eq!(response["error"]["message"], "`tick` is predefined, so it cannot be renamed");
}

#[test]
fn a_name_that_would_change_a_netlist_is_refused() {
    let mut bench = Marked::open(&[("m.bench", "INPUT(a‸)\nOUTPUT(q)\nq = DFF(a)\n")]);
    assert_refused(&mut bench, "q", "already declared on line 3");
    assert_refused(&mut bench, "a,b", "cannot hold ','");
    assert!(bench.rename("rst").is_ok());
    assert_refused(&mut Marked::open(&[("m.bench", "OUTPUT(y)\ny = NOT(vdd‸)\n")]), "one", "constant");
    assert_refused(&mut Marked::open(&[("m.eqn", "y = a‸;\n")]), "INORDER", "keyword");
    let latched = ".model m\n.inputs rst‸\n.outputs q\n.latch rst q\n.end\n";
    assert_refused(&mut Marked::open(&[("m.blif", latched)]), "go", "guessed from its name");
}

#[test]
fn errors_in_modules_that_cannot_run_this_one_do_not_stop_a_rename() {
    let (namesake, longer) = ("module Lamp: emit ; end module", "module Lamps: emit ; end module");
    let mut lamp = Marked::open(&[("lamp.strl", &after(LAMP, "emit L")), ("old.strl", namesake), ("all.strl", longer)]);
    assert_eq!(lamp.rename("Bright").unwrap(), [LAMP.replace("Lit", "Bright")]);
}
