require("causeway.buffer").set_up("scest")
