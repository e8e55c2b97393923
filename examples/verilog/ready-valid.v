// Valid waits for ready in one module, ready for valid in the other.
module source (input have, ready, output valid);
  assign valid = have & ready;
endmodule

module sink (input room, valid, output ready);
  assign ready = room & valid;
endmodule

module ready_valid (input have, room, output fire);
  wire valid, ready;
  source u_source (.have(have), .ready(ready), .valid(valid));
  sink u_sink (.room(room), .valid(valid), .ready(ready));
  assign fire = valid & ready;
endmodule
