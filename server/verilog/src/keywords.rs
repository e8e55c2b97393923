//! The reserved words of IEEE 1364 and IEEE 1800.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const VERILOG: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cmos deassign default \
    defparam disable edge else end endcase endfunction endgenerate endmodule endprimitive endspecify endtable endtask \
    event for force forever fork function generate genvar highz0 highz1 if ifnone initial inout input integer join \
    large localparam macromodule medium module nand negedge nmos nor not notif0 notif1 or output parameter pmos \
    posedge primitive pull0 pull1 pulldown pullup rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 \
    rtranif1 scalared signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0 \
    tranif1 tri tri0 tri1 triand trior trireg unsigned vectored wait wand weak0 weak1 while wire wor xnor xor";

/// With those of configurations, which few tools reserve in Verilog.
const SYSTEM_VERILOG: &str = "accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof \
    bit break byte cell chandle checker class clocking config const constraint context continue cover covergroup \
    coverpoint cross design dist do endchecker endclass endclocking endconfig endgroup endinterface endpackage \
    endprogram endproperty endsequence enum eventually expect export extends extern final first_match foreach \
    forkjoin global iff ignore_bins illegal_bins implements implies import incdir include inside instance int \
    interconnect interface intersect join_any join_none let liblist library local logic longint matches modport \
    nettype new nexttime noshowcancelled null package packed priority program property protected pure rand randc \
    randcase randsequence ref reject_on restrict return s_always s_eventually s_nexttime s_until s_until_with \
    sequence shortint shortreal showcancelled soft solve static string strong struct super sync_accept_on \
    sync_reject_on tagged this throughout timeprecision timeunit type typedef union unique unique0 until until_with \
    untyped use uwire var virtual void wait_order weak wildcard with within";

/// For each, whether plain Verilog may use it as a name.
static KEYWORDS: LazyLock<FxHashMap<&str, bool>> = LazyLock::new(|| {
    let old = VERILOG.split_whitespace().map(|word| (word, false));
    old.chain(SYSTEM_VERILOG.split_whitespace().map(|word| (word, true))).collect()
});

pub(crate) const GATES: [&str; 20] = [
    "and", "nand", "or", "nor", "xor", "xnor", "not", "buf", "bufif0", "bufif1", "notif0", "notif1", "nmos", "pmos",
    "rnmos", "rpmos", "cmos", "rcmos", "pullup", "pulldown",
];

/// They conduct both ways.
pub(crate) const SWITCHES: [&str; 6] = ["tran", "rtran", "tranif0", "tranif1", "rtranif0", "rtranif1"];

pub(crate) const NET_TYPES: [&str; 12] =
    ["wire", "uwire", "tri", "tri0", "tri1", "triand", "trior", "trireg", "wand", "wor", "supply0", "supply1"];

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains_key(word)
}

pub(crate) fn is_only_of_system_verilog(word: &str) -> bool {
    KEYWORDS.get(word) == Some(&true)
}
