"""The peer of trace-fetch.bench.ts: fetches and decodes a trace with pyvisa-py, and prints the times as JSON."""

import json
import sys
import time

import pyvisa

resource, form, query, count = sys.argv[1:]
analyzer = pyvisa.ResourceManager("@py").open_resource(resource, write_termination="\n", timeout=20000)
# Its best settings: one large read, which stops at a line feed only where nothing else marks the end.
analyzer.chunk_size = 1 << 20
if resource.endswith("SOCKET"):
    analyzer.read_termination = "\n"

times_ms = []
cpu_started = time.process_time()
for _ in range(int(count)):
    started = time.perf_counter()
    levels = analyzer.query_ascii_values(query) if form == "text" else analyzer.query_binary_values(query, "f")
    times_ms.append(1000 * (time.perf_counter() - started))
cpu_ms = 1000 * (time.process_time() - cpu_started)
analyzer.close()
print(json.dumps({"timesMs": times_ms, "cpuMs": cpu_ms, "levels": list(levels)}))
