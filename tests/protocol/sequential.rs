//! Navigation in SCEst and SCL.

use crate::marked::{LAMP, Marked, after, each};

const COUNTER: &str = "module Counter\ninput bool up;\noutput int count = 0;\n.top: fork\n  int step = 2;\n  \
    if (up) count += step;\npar\n  pause;\njoin;\ngoto .top;\n";
const DESK: &str = "module Desk:\ninput bool free;\noutput Busy;\ntop: emit Busy;\nif free then unemit Busy end;\n\
    pause; goto top\nend module\n";

fn at(name: &str, text: &str, words: &str) -> Marked {
    Marked::open(&[(name, &after(text, words))])
}

#[test]
fn labels_and_variables_lead_to_their_declarations() {
    assert_eq!(at("m.scl", COUNTER, "goto .t").places("definition"), ["m.scl:3 .top"]);
    assert_eq!(at("m.scl", COUNTER, "+= st").places("definition"), ["m.scl:4 step"]);
    assert_eq!(at("m.scl", COUNTER, "int cou").places("references"), ["m.scl:2 count", "m.scl:5 count"]);
    assert_eq!(at("m.scest", DESK, "goto t").places("definition"), ["m.scest:3 top"]);
    assert_eq!(at("m.scest", DESK, "if fr").places("definition"), ["m.scest:1 free"]);
    assert_eq!(at("m.scest", DESK, "unemit B").places("definition"), ["m.scest:2 Busy"]);
}

#[test]
fn renaming_follows_the_rules_of_each_language() {
    assert_eq!(at("m.scl", COUNTER, "goto .t").rename("loop").unwrap(), [COUNTER.replace(".top", "loop")]);
    assert_eq!(at("m.scl", COUNTER, "int cou").rename("total").unwrap(), [COUNTER.replace("count", "total")]);
    assert!(at("m.scl", COUNTER, "int cou").rename("par").unwrap_err().contains("keyword"));
    assert!(at("m.scl", COUNTER, "int cou").rename("step").unwrap_err().contains("confused with `int step = 2`"));
    assert_eq!(at("m.strl", LAMP, "input O").rename("set").unwrap(), [LAMP.replace("On", "set")]);
}

#[test]
fn completion_offers_what_is_in_scope() {
    let offered = |name: &str, text: &str| {
        let list = Marked::open(&[(name, text)]).ask("completion");
        let mut names = each(&list["items"], |item| format!("{} {}", item["label"], item["detail"]));
        names.retain(|name| !name.ends_with(" keyword") && !name.contains("predefined"));
        names.iter().map(|name| name.split(' ').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(offered("m.scl", &COUNTER.replace("step;", "‸")), ["step", "count", "up"]);
    assert_eq!(offered("m.scl", &COUNTER.replace("pause;", "co‸")), ["count", "up"]);
    assert_eq!(offered("m.scl", &COUNTER.replace("goto .top;", "goto ‸")), [".top"]);
    assert_eq!(offered("m.scl", &COUNTER.replace("pause;", "// co‸")), [""; 0]);
    assert_eq!(offered("m.scest", &DESK.replace("goto top", "goto ‸")), ["top"]);
    assert_eq!(offered("m.scest", &DESK.replace("unemit Busy", "unemit ‸")), ["Busy"]);
    assert_eq!(offered("m.scest", &DESK.replace("if free", "if ‸")), ["Busy", "free"]);
}

#[test]
fn forks_fold_but_the_scopes_of_variables_do_not() {
    let folds = Marked::open(&[("m.scl", COUNTER)]).ask("foldingRange");
    assert_eq!(each(&folds, |fold| format!("{}-{}", fold["startLine"], fold["endLine"])), ["0-9", "3-8"]);
}
