"""Run the named benchmarks, or all of them, each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads spin, and count as CPU time
everything = sorted(
    path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if path.stem != "support"
)
failures = 0
for name in sys.argv[1:] or everything:
    print(f"\n## {name}\n", flush=True)
    failures += subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode != 0
sys.exit(bool(failures))
