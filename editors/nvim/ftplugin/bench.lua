require("causeway.buffer").set_up("bench")
