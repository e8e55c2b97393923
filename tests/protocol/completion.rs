//! Completion, mostly in text that does not parse.

use crate::client::range;
use crate::marked::{INVERTER, LAMP, Marked, each};

fn labels(name: &str, text: &str) -> Vec<String> {
    let list = Marked::open(&[(name, text), ("lamp.strl", LAMP), ("inverter.blif", INVERTER)]).ask("completion");
    let mut labels = each(&list["items"], |item| item["label"].to_string());
    labels.sort();
    labels
}

#[test]
fn esterel_offers_the_names_that_are_in_scope_and_fit() {
    let start = "module Old: output Gone; nothing end module\nmodule M:\noutput O;\nsignal Past in nothing end;\n";
    for ending in ["", "\nend\nend\nend module\n"] {
        let labels =
            |rest: &str| labels("m.strl", &format!("{start}trap T in signal A, B : integer in\n{rest}{ending}"));
        assert_eq!(labels("emit ‸"), ["A", "B", "O"], "{ending}");
        assert_eq!(labels("emit A‸"), ["A", "B", "O"], "{ending}");
        assert_eq!(labels("exit ‸"), ["T"]);
        assert_eq!(labels("run La‸"), ["Lamp", "Old"]);
        assert_eq!(labels("run Lamp [signal A / ‸"), ["Lit", "On"]);
        assert_eq!(labels("% emit ‸"), [""; 0]);
        let anything = labels("pre‸");
        assert!(["present", "A", "tick"].iter().all(|wanted| anything.iter().any(|label| label == wanted)));
    }
}

#[test]
fn netlists_offer_gates_nets_models_and_ports() {
    assert!(labels("m.bench", "INPUT(a)\ny = NA‸").contains(&"NAND".into()));
    assert_eq!(labels("m.bench", "INPUT(a)\ny = AND(a, ‸\nb = NOT(a)\n"), ["a", "b"]);
    assert_eq!(labels("m.eqn", "INORDER = a b;\ny = a * ‸"), ["a", "b"]);
    let blif = |rest: &str| labels("m.blif", &format!(".model m\n.inputs x1\n{rest}\n.end\n"));
    assert!(blif(".na‸").contains(&".names".into()));
    assert_eq!(blif(".names x‸"), ["x1"]);
    assert_eq!(blif(".subckt ‸"), ["inverter"]);
    assert_eq!(blif(".subckt inverter a=x1 \\\n ‸"), ["y"]);
    assert_eq!(blif(".subckt inverter a=‸"), ["x1"]);
}

#[test]
fn a_long_list_is_narrowed_by_what_is_typed() {
    let inputs: String = (0..3000).map(|bit| format!("INPUT(u.bus[{bit}])\n")).collect();
    let list = Marked::open(&[("m.bench", &format!("{inputs}y = NOT(u.bus[299‸"))]).ask("completion");
    assert_eq!((list["isIncomplete"].as_bool(), list["items"].as_array().unwrap().len()), (Some(true), 11));
    assert_eq!(list["items"][0]["label"], "u.bus[299]");
    assert_eq!(list["items"][0]["textEdit"]["range"], range((3000, 8), (3000, 17)));
}
