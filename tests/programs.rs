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
