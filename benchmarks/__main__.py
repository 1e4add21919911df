"""Run the named benchmarks, or all of them, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

everything = sorted(
    path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if path.stem != "support"
)
failures = 0
for name in sys.argv[1:] or everything:
    print(f"\n## {name}\n", flush=True)
    failures += subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode != 0
sys.exit(bool(failures))
