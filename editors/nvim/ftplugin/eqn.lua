require("causeway.buffer").set_up("eqn")
