require("causeway.buffer").set_up("esterel")
