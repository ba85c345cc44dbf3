"""Sets the generator's frequency with PyVISA-py, provokes an error, and prints what comes back."""
import sys

import pyvisa

generator = pyvisa.ResourceManager("@py").open_resource(sys.argv[1], read_termination="\n", write_termination="\n", timeout=30000)
print(generator.query("*IDN?"))
generator.write("FREQ 474 MHz")
print(generator.query("FREQ?"))

# Longer than one piece of VXI-11, both ways.
print(generator.query(";:".join(["FREQ?"] * 300)).split(";") == ["474000000"] * 300)
generator.write("NONSENSE")
generator.clear()
print(generator.query("SYST:ERR?"))
generator.close()
