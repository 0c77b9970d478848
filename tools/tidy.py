"""Runs clang-tidy on all that a build folder compiles, and on the sources that it does not."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILT_ELSEWHERE = ["tests/fuzz/fuzzer.cpp", "examples/embed/embed.cpp", "core/native/absent.cpp",
                   "core/value/stepped_stack_room.cpp", "core/vm/sliced_dispatch.cpp",
                   "services/sandbox/absent.cpp"]
CPP_TWINS = sorted(ROOT.glob("tests/bench/*.cpp"))
ONLY_FOR_GCC = ["-fno-gcse", "-fno-crossjumping", "-fkeep-inline-functions"]


def tidy(arguments: list[str]) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", *arguments]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main(build: Path) -> int:
    database = (build / "compile_commands.json").read_text()
    for flag in ONLY_FOR_GCC:
        database = database.replace(flag, "")
    (build / "tidy").mkdir(exist_ok=True)
    # The entries for single files are for editors. Checking each folder as one unit is far quicker.
    units = [entry for entry in json.loads(database) if "_by_file.dir/" not in entry["command"]]
    (build / "tidy/compile_commands.json").write_text(json.dumps(units))
    jobs = [["-p", str(build / "tidy"), unit["file"]] for unit in units]
    flags = ["-std=c++20", f"-I{ROOT}", f"-I{ROOT}/tests"]
    others = [ROOT / file for file in BUILT_ELSEWHERE] + CPP_TWINS
    jobs += [[str(file), "--", *flags] for file in others]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(tidy, jobs))) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
