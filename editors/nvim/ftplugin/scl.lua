require("causeway.buffer").set_up("scl")
