// expect: constructive
// Matches inputs to outputs. Rows and columns wrap round, and the wave starts at the diagonal that has priority.
module wavefront_allocator #(parameter int N = 8) (
  input  logic           clk,
  input  logic           rst_n,
  input  logic [N*N-1:0] request,
  output logic [N*N-1:0] grant
);
  logic [N-1:0] diagonal;
  logic [N*N-1:0] row_free, column_free;

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) diagonal <= 1;
    else if (|request) diagonal <= {diagonal[N-2:0], diagonal[N-1]};

  for (genvar r = 0; r < N; r++) begin : row
    for (genvar c = 0; c < N; c++) begin : column
      wire starts = diagonal[(r + c) % N];
      wire from_left = starts | row_free[r * N + (c + N - 1) % N];
      wire from_above = starts | column_free[(r + N - 1) % N * N + c];
      assign grant[r * N + c] = request[r * N + c] & from_left & from_above;
      assign row_free[r * N + c] = from_left & ~grant[r * N + c];
      assign column_free[r * N + c] = from_above & ~grant[r * N + c];
    end
  end
endmodule
