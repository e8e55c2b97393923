//! Small programs for the tests of the command line and of the protocol.

pub const SOUND: &str = "module Door:\ninput Push;\noutput Open;\nawait Push; emit Open\nend module\n";

/// Fails in instant 2, on the `Open` in line 5, columns 9 to 12.
pub const STUCK: &str =
    "module Door:\ninput Push;\noutput Open;\nawait Push;\npresent Open else emit Open end\nend module\n";

/// With [`RELAY`], a loop through two files.
pub const RING: &str = "module Ring:\noutput A, B;\nrun Relay\n||\npresent B then emit A end\nend module\n";

pub const RELAY: &str = "module Relay:\ninput A;\noutput B;\npresent A then emit B end\nend module\n";

/// Breaks the loop of [`RING`].
pub const DELAYED_RELAY: &str = "module Relay:\ninput A;\noutput B;\npresent pre(A) then emit B end\nend module\n";

/// Cyclic, and constructive.
pub const NEEDS_PROOF: &str = "module Bus:\ninput Way;\noutput A, B;\nloop\n\
    present Way then present A then emit B end else present B then emit A end end;\npause\nend\nend module\n";

/// Names that mean something to Markdown, XML, Graphviz, VCD, SARIF or a terminal, each with how it is to be shown.
pub const AWKWARD_NAMES: &[(&str, &str)] = &[
    ("`**[a](b)**", "`**[a](b)**"),
    ("a``<b>&amp;</text>]]>", "a``<b>&amp;</text>]]>"),
    (r"a|b\|*c*", r"a|b\|*c*"),
    (r#"x"];\N{0}"#, r#"x"];\N{0}"#),
    ("a\x1b[2J\x07\x7f\u{9b}b", r"a\u{1b}[2J\u{7}\u{7f}\u{9b}b"),
    ("a\u{202e}\u{2066}\u{200f}\u{61c}\u{ffff}b", r"a\u{202e}\u{2066}\u{200f}\u{61c}\u{ffff}b"),
];

/// BLIF whose model, input and looping net all start with `name`. It fails when the input is 1.
pub fn loop_named(name: &str) -> String {
    format!(
        ".model {name}m\n.inputs {name}i # {name}\n.outputs {name}\n.names {name}i {name}x {name}\n11 1\n\
        .subckt {name}c i={name} o={name}x\n.end\n.model {name}c\n.inputs i\n.outputs o\n.names i o\n1 1\n.end\n{}",
        "# Enough plain text that the file is not taken for binary data.\n".repeat(100)
    )
}

/// Whether a terminal would show all of it as it is.
pub fn is_inert(text: &str) -> bool {
    !text.contains(|letter: char| {
        (letter.is_control() && letter != '\n') || "\u{202e}\u{2066}\u{200f}\u{61c}\u{ffff}".contains(letter)
    })
}
