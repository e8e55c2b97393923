// expect: constructive
// A round-robin arbiter. The right to grant goes round a ring, and the token says where the ring is cut.
module arbiter_cell (input request, token, carry_in, output grant, carry_out);
  wire may_grant = token | carry_in;
  assign grant = may_grant & request;
  assign carry_out = may_grant & ~request;
endmodule

module ring_arbiter #(parameter N = 8) (input clk, rst, input [N-1:0] request, output [N-1:0] grant);
  // causeway: assert !(grant[0] & grant[1])
  reg [N-1:0] token;
  wire [N-1:0] carry;

  always @(posedge clk)
    if (rst) token <= 1;
    else token <= {token[N-2:0], token[N-1]};

  genvar i;
  for (i = 0; i < N; i = i + 1) begin : stage
    arbiter_cell u_cell (
      .request(request[i]),
      .token(token[i]),
      .carry_in(carry[(i + N - 1) % N]),
      .grant(grant[i]),
      .carry_out(carry[i])
    );
  end
endmodule
