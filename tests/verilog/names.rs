//! Fields, members, elements and the values of enumerations go by the user's names.

use crate::project::Project;
use crate::support::tools::{CURRENT_YOSYS, are_installed};

const DESIGN: &str = "package p;
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_t;
  typedef struct packed {logic aw_valid; logic [3:0] id; state_t state;} request_t;
endpackage
interface link; logic valid, ready; endinterface
module top(input p::request_t req, input logic [1:0][2:0] grid, output p::request_t rsp [2]);
  link bus();
  assign rsp[0] = req;
  assign rsp[1].id = 0;
  assign rsp[1].aw_valid = req.state == p::DONE && grid[1][2] && bus.ready;
  assign rsp[1].state = p::IDLE;
  assign bus.ready = req.aw_valid & !rsp[1].aw_valid;
  // causeway: assume !req.id[3] & !req[2]
endmodule";

fn project() -> Option<Project> {
    are_installed(&[CURRENT_YOSYS]).then(|| Project::new(&[("top.sv", DESIGN)]))
}

#[test]
fn a_message_has_them_at_their_lines() {
    let Some(project) = project() else { return };
    let report = project.check("").json;
    let error = &report["diagnostics"][0];
    let when = "`bus.ready` does not settle when `req.state` = DONE, `req.aw_valid` = 1 and `grid[1][2]` = 1";
    assert_eq!((&error["message"], &error["line"]), (&when.into(), &10.into()));
    assert_eq!(error["related"][0]["line"], 12);
    assert_eq!(report["units"][0]["unsettled"], serde_json::json!(["rsp[1].aw_valid", "bus.ready"]));
}

#[test]
fn a_trace_may_also_number_the_bits_of_a_struct() {
    let Some(project) = project() else { return };
    let output = project.run_with_input("simulate top.sv", "req.id[2] req.state[0]\nreq[4] req[0]\n").output;
    let outputs: Vec<&str> = output.lines().map(|line| line.split_once("=> ").unwrap().1).collect();
    assert_eq!(outputs, ["rsp[0].state[0] rsp[0].id[2]"; 2]);
}

#[test]
fn a_field_can_be_explained() {
    let Some(project) = project() else { return };
    let [stuck, state] =
        ["rsp[1].aw_valid", "req.state"].map(|name| project.run(&format!("explain top.sv {name}")).output);
    assert!(stuck.starts_with("`rsp[1].aw_valid` is ⊥"), "{stuck}");
    assert!(state.contains("`req.state` is `DONE`"), "{state}");
}
