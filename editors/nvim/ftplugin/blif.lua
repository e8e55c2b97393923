require("causeway.buffer").set_up("blif")
