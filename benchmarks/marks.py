"""How long the command takes to mark a class: python -m benchmarks.marks [students]"""

import random
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from harness.hand_ins import as_file, hand_in
from harness.servers import COMMAND
from variate_lab.hosts.export.homework import MOST_VERSIONS
from variate_lab.hosts.export.lecture_homework import LectureHomework

LECTURE = Path(__file__).parents[1] / "tests/hosts/export/stored/week-3.md"
_PICTURE = 100_000  # bytes, about those of a hand-in with one task


def write_class(folder: Path, students: int) -> None:
    """Each student has wrong answers of her own, so that no verdict can be reused."""
    source, chance = LectureHomework(LECTURE.read_text(encoding="utf-8")), random.Random(1)
    for i in range(students):
        x = f"{chance.uniform(1, 9):.3f}"
        typed = {1: f"ln({x})", 2: f"u^{x}", 3: f"1 - e^(-{x}x)", 5: f"-ln(u)/{x}", 6: f"x = {x}"}
        data = hand_in(source, f"Student {i}", 1 + i % MOST_VERSIONS, typed)
        (folder / f"{i}.html").write_bytes(as_file(data, "A" * _PICTURE))


def main(students: int) -> None:
    with TemporaryDirectory() as folder:
        write_class(Path(folder), students)
        command = [*COMMAND, "marks", str(LECTURE)]
        begun = time.perf_counter()
        subprocess.run([*command, folder, "-o", f"{folder}/marks.csv"], check=True)
        print(f"{students} hand-ins took {time.perf_counter() - begun:.1f} s, with the start.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
