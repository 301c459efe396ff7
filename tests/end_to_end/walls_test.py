"""The tools share common/ and formats/ and nothing else, so that no bug can fool two of them."""

import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOOLS = {"xnf-solve": "solver", "xnf-check": "checker/check", "xnf-trim": "checker/trim"}
PROGRAMS = {**TOOLS, "xnf-certify": "checker/certify"}
ALLOWED = {
    "common": ["common"],
    "formats": ["common", "formats"],
    **{folder: ["common", "formats", folder] for folder in PROGRAMS.values()},
}
INCLUDE = re.compile(r'^\s*#\s*(?:include|define\s+\w*INCLUDE)\s*["<](.+?)[">]', re.MULTILINE)


def is_allowed(root, folder, path):
    return any(path.resolve().is_relative_to(root / allowed) for allowed in ALLOWED[folder])


def include_breaches(root):
    breaches = []
    for folder in ALLOWED:
        for file in sorted(path for path in (root / folder).rglob("*") if path.is_file()):
            names = INCLUDE.findall(file.read_text(errors="replace"))
            included = [base / name for name in names for base in (root, file.parent)]
            for path in [file] + included:
                if path.is_file() and not is_allowed(root, folder, path):
                    breaches.append(f"{file.relative_to(root)}: {path.resolve().relative_to(root)}")
    return breaches


def configure(source, build):
    """Returns CMake's description of each target, by name."""
    api = build / ".cmake/api/v1"
    (api / "query").mkdir(parents=True, exist_ok=True)
    (api / "query/codemodel-v2").touch()
    subprocess.run(["cmake", "-S", source, "-B", build, "-GNinja", "-DXNFKIT_BUILD_TESTS=OFF",
                    "-DCMAKE_BUILD_TYPE=None", "--no-warn-unused-cli"],
                   check=True, stdout=subprocess.DEVNULL)
    model = json.loads(next(api.glob("reply/codemodel-*.json")).read_text())
    return {target["name"]: json.loads((api / "reply" / target["jsonFile"]).read_text())
            for target in model["configurations"][0]["targets"]}


def reach(source, targets, name):
    """The source files and include folders of a target and of all that it links."""
    target = targets[name]
    paths = {(source / file["path"]).resolve() for file in target.get("sources", [])}
    for group in target.get("compileGroups", []):
        paths |= {Path(include["path"]).resolve() for include in group.get("includes", [])}
    for dependency in target.get("dependencies", []):
        paths |= reach(source, targets, dependency["id"].split("::")[0])
    return paths


def link_breaches(root, targets):
    return [f"{program}: {path.relative_to(root)}"
            for program, folder in PROGRAMS.items()
            for path in sorted(reach(root, targets, program))
            if root in path.parents and not is_allowed(root, folder, path)]


def copy_foundation(root, folders):
    """Fills `root` with what every tool stands on, and with `folders`."""
    for folder in ["cmake", "common", "formats"] + folders:
        shutil.copytree(ROOT / folder, root / folder)
    return root


class WallsTest(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def copy(self, name, folders):
        return copy_foundation(self.scratch / name, folders)

    def test_no_include_crosses_a_wall(self):
        self.assertEqual(include_breaches(ROOT), [])

    def test_an_include_across_a_wall_is_found(self):
        root = self.copy("all", list(PROGRAMS.values()))
        (root / "checker/check/a.h").write_text('#include "solver/driver/solver.h"\n')
        (root / "checker/trim/b.h").write_text('# include "../check/a.h"\n')
        (root / "formats/c.h").write_text("#include <checker/trim/b.h>\n")
        (root / "solver/d.h").symlink_to(root / "checker/check/check.h")
        self.assertLessEqual(
            {"checker/check/a.h: solver/driver/solver.h", "checker/trim/b.h: checker/check/a.h",
             "formats/c.h: checker/trim/b.h", "solver/d.h: checker/check/check.h"},
            set(include_breaches(root)))

    def test_no_link_crosses_a_wall_and_one_that_does_is_found(self):
        root = self.copy("all", list(PROGRAMS.values()) + ["bench", "fuzz"])
        shutil.copy(ROOT / "CMakeLists.txt", root)
        build = self.scratch / "build"
        self.assertEqual(link_breaches(root, configure(root, build)), [])
        with open(root / "checker/trim/CMakeLists.txt", "a") as file:
            file.write("target_link_libraries(xnf-trim PRIVATE xnfkit_check)\n")
        self.assertIn("xnf-trim: checker/check/check_proof.cc",
                      link_breaches(root, configure(root, build)))


if __name__ == "__main__":
    unittest.main()
