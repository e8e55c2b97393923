//! Runs a design in Icarus Verilog, one cycle at a time, in an order that has no races.

use std::process::Command;

use super::design::{Design, Input, Role};
use crate::support::binary::Saved;
use crate::support::ensure;

/// A loop that settles changes far less often than this in one cycle.
const MOST_CHANGES: usize = 10_000;

pub struct Run {
    /// For each cycle, the binary digits of each signal that is shown.
    pub cycles: Vec<Vec<String>>,
    /// The run ended early, because time could not advance.
    pub oscillates: bool,
    /// An x was among the values that kept changing.
    pub passes_x_round: bool,
}

impl Run {
    pub fn has_unknown(&self) -> bool {
        self.cycles.iter().flatten().any(|digits| digits.contains(['x', 'z']))
    }
}

pub fn run(design: &Design, stimulus: &[Vec<usize>]) -> Result<Run, String> {
    // Icarus 11 can hang on a module that has both of these, and here they mean the same as `always @*`.
    let modules = design.text().replace("always_comb", "always @*").replace("always_latch", "always @*");
    let saved = Saved::named("bench.sv", &(modules + &text(design, stimulus)))?;
    let program = saved.path.with_extension("vvp");
    output(Command::new("iverilog").args(["-g2012", "-o"]).arg(&program).arg(&saved.path))?;
    let printed = output(Command::new("vvp").arg(program))?;
    let shown = printed.lines().filter_map(|line| line.strip_prefix("shown "));
    let cycles = Vec::from_iter(shown.map(|line| line.split(' ').map(str::to_owned).collect()));
    let oscillates = printed.lines().any(|line| line.starts_with("oscillates"));
    let passes_x_round = printed.lines().any(|line| line == "oscillates 1");
    ensure(oscillates || cycles.len() == stimulus.len(), || format!("Icarus stopped early: {printed}"))?;
    Ok(Run { cycles, oscillates, passes_x_round })
}

fn text(design: &Design, stimulus: &[Vec<usize>]) -> String {
    let Design { inputs, shown, loop_nets, .. } = design;
    let registers = each(inputs, |input| format!("reg [{}:0] {};\n", input.width - 1, input.name));
    let connections = each(inputs, |Input { name, .. }| format!(", .{name}({name})"));
    let arguments = Vec::from_iter(inputs.iter().map(|input| format!("input integer next_{}", input.name))).join(", ");
    let of_role = |role| inputs.iter().filter(move |input| input.role == role);
    let apply = |role| each(of_role(role), |Input { name, .. }| format!("{name} = next_{name}; "));
    let rest = |role| each(of_role(role), |input| format!("{} = {}; ", input.name, input.idle()));
    let (data, synchronous) = (apply(Role::Data), apply(Role::SynchronousReset));
    let (assert_resets, release_resets) = (apply(Role::AsynchronousReset), rest(Role::AsynchronousReset));
    let (open_latches, close_latches) = (apply(Role::LatchEnable), rest(Role::LatchEnable));
    let watchers = each(loop_nets, |net| {
        format!("always @(unit.{net}) begin changes = changes + 1; if (^unit.{net} === 1'bx) last_x = changes; end\n")
    });
    let forget = each(loop_nets, |net| format!("force unit.{net} = 'x; "));
    let release = each(loop_nets, |net| format!("release unit.{net}; "));
    let (formats, values) = (" %b".repeat(shown.len()), each(shown, |signal| format!(", unit.{}_out", signal.name)));
    let call = |values: &Vec<usize>| Vec::from_iter(values.iter().map(usize::to_string)).join(", ");
    let cycles = each(stimulus, |values| format!("cycle({});\n", call(values)));
    format!(
        r#"module bench;
        reg clk = 0;
        {registers}
        top unit(.clk(clk){connections});
        integer changes = 0, last_x = 0;
        {watchers}
        // `$finish` waits for the end of the time step, so the loop must be stopped too.
        always @(changes) if (changes > {MOST_CHANGES}) begin
          $display("oscillates %0d", last_x > {MOST_CHANGES} / 2); {forget}$finish;
        end
        task cycle({arguments});
          begin
            changes = 0;
            #1 {data}{synchronous};
            #1 {assert_resets};
            #1 {open_latches};
            // A loop must not settle only because it remembers the last cycle.
            #1 {forget};
            #1 {release};
            #1 $display("shown{formats}"{values});
            // An open latch would take what the registers hold after the edge.
            #1 {close_latches};
            #1 clk = 1;
            // A reset that another one overrode needs a new edge to act.
            #1 clk = 0; {release_resets}
          end
        endtask
        initial begin
          // The loops are held until the inputs are known.
          {forget}
          #1 {close_latches}{release_resets};
          {cycles}
        end
        endmodule
        "#
    )
}

fn each<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    items.into_iter().map(text).collect()
}

fn output(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    ensure(output.status.success(), || format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
