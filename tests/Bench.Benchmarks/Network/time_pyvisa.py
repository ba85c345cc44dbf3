"""For each count on standard input, makes that many queries with PyVISA-py and prints the seconds that they took."""
import re
import sys
import time

import pyvisa
import pyvisa_py.protocols.rpc

resource, query, expected = sys.argv[1:]

# PyVISA-py 0.5 cannot be given VXI-11's port, so it asks the portmapper, which the server offers on the same one.
port = re.search(r",(\d+)", resource)
if port:
    pyvisa_py.protocols.rpc.PMAP_PORT = int(port[1])
    resource = resource.replace(port[0], "")

instrument = pyvisa.ResourceManager("@py").open_resource(resource, read_termination="\n", write_termination="\n")
for line in sys.stdin:
    start = time.perf_counter()
    for _ in range(int(line)):
        if instrument.query(query) != expected:
            sys.exit("A reply was wrong.")
    print(time.perf_counter() - start, flush=True)
