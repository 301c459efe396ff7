"""What scripts/check selects: in a small project, and in the build folder XNFKIT_BUILD."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts"))

from selection import Graph, changed_files, reachable, select  # noqa: E402

MAIN = "int main() { return 0; }\n"
PROJECT = {
    ".gitignore": "/build/\n",
    "README.md": "",
    "CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.25)
        project(small CXX)
        set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
        set(CMAKE_UNITY_BUILD ON)
        include(cmake/flags.cmake)
        add_subdirectory(core)
        add_subdirectory(tool)
        add_subdirectory(tests)
    """,
    "cmake/flags.cmake": 'include_directories("${PROJECT_SOURCE_DIR}")\n',
    "core/CMakeLists.txt": "add_library(core core.cc)\n",
    "core/core.cc": '#include "core/core.h"\n',
    "core/core.h": '#include "core/deep.h"\n',
    "core/deep.h": "",
    "core/loose.h": "",
    "tool/CMakeLists.txt": "add_executable(tool main.cc)\nadd_executable(untested main.cc)\n",
    "tool/main.cc": MAIN,
    "tests/CMakeLists.txt": """
        add_executable(core_test core_test.cc)
        target_link_libraries(core_test core)
        add_executable(tool_test tool_test.cc)
        add_dependencies(tool_test tool)
        add_custom_target(script_test ALL DEPENDS "${PROJECT_SOURCE_DIR}/python")
        file(CONFIGURE OUTPUT suites.txt CONTENT "core_test tool_test script_test")
    """,
    "tests/core_test.cc": 'const char* file = "data/one.txt";\n' + MAIN,
    "tests/tool_test.cc": 'const char* folder = "data/many/";\n' + MAIN,
    "data/one.txt": "",
    "data/many/a.txt": "",
    "python/module.py": "",
}
ALL = ["core_test", "script_test", "tool_test"]


class SmallProject(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.build = self.root / "build"
        for name, text in PROJECT.items():
            self.write(name, text)
        self.run_here("git", "init", "--initial-branch=main")
        self.commit()

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def run_here(self, *command):
        subprocess.run(command, cwd=self.root, check=True, capture_output=True)

    def commit(self):
        self.run_here("git", "add", ".")
        self.run_here("git", "-c", "user.name=test", "-c", "user.email=test@invalid", "commit",
                      "--message", "Test")

    def configure(self):
        self.run_here("cmake", "-S", ".", "-B", "build", "-GNinja")

    def selected(self, name):
        return select(self.root, self.build, [self.root / name])

    def test_changes_since_the_merge_base_count_whether_committed_or_not(self):
        self.run_here("git", "branch", "work")
        self.write("on-main.txt", "")
        self.commit()
        self.run_here("git", "checkout", "work")
        self.assertEqual(changed_files(self.root, None), [])
        self.run_here("git", "mv", "data/one.txt", "data/two.txt")
        self.commit()
        self.write("README.md", "edited")
        self.write("né w.txt", "")
        self.write("build/ignored", "")
        uncommitted = {self.root / "README.md", self.root / "né w.txt"}
        self.assertEqual(set(changed_files(self.root, "HEAD")), uncommitted)
        self.assertEqual(set(changed_files(self.root, None)),
                         uncommitted | {self.root / "data/one.txt", self.root / "data/two.txt"})

    def test_each_kind_of_file_selects_its_users_before_and_after_a_build(self):
        expected = {
            "core/core.cc": ["core_test"],
            "core/deep.h": ["core_test"],
            "core/loose.h": [],
            "core/CMakeLists.txt": ["core_test"],
            "tool/main.cc": ["tool_test"],
            "tests/tool_test.cc": ["tool_test"],
            "data/one.txt": ["core_test"],
            "data/many/new.txt": ["tool_test"],
            "python/module.py": ["script_test"],
            "README.md": [],
            "tests/CMakeLists.txt": ALL,
            "cmake/flags.cmake": ALL,
            "CMakeLists.txt": ALL,
            "CMakePresets.json": ALL,
        }
        self.configure()
        self.assertEqual({name: self.selected(name).suites for name in expected}, expected)
        self.run_here("cmake", "--build", "build")
        self.assertEqual({name: self.selected(name).suites for name in expected}, expected)

    def test_a_program_without_tests_is_built_and_nothing_untouched_is(self):
        self.configure()
        selection = self.selected("tool/main.cc")
        self.assertEqual(selection.other_suites, ["core_test", "script_test"])
        self.run_here("cmake", "--build", "build", "--target", *selection.targets)
        self.assertTrue((self.build / "tool/untested").exists())
        self.assertFalse((self.build / "core/libcore.a").exists())

    def test_an_include_that_is_newer_than_the_build_counts(self):
        self.configure()
        self.run_here("cmake", "--build", "build")
        self.write("tool/main.cc", '#include "core/loose.h"\n' + MAIN)
        self.assertEqual(self.selected("core/loose.h").suites, ["tool_test"])

    def test_a_deleted_header_selects_what_still_includes_it(self):
        self.configure()
        (self.root / "core/deep.h").unlink()
        self.assertEqual(self.selected("core/deep.h").suites, ["core_test"])


class ThisProject(unittest.TestCase):
    build = Path(os.environ["XNFKIT_BUILD"])

    def suites(self, name):
        self.assertTrue((ROOT / name).exists(), name)
        return set(select(ROOT, self.build, [ROOT / name]).suites)

    def test_the_walls_between_the_tools_show(self):
        of_trimmer = self.suites("checker/trim/main.cc")
        self.assertLessEqual({"trim_test", "certify_test", "walls_test"}, of_trimmer)
        self.assertFalse({"formats_test", "threads_test", "wheel_test"} & of_trimmer)
        self.assertEqual(self.suites("MANIFEST.in") - {"selection_test"}, {"wheel_test"})

    def test_every_file_of_tests_belongs_to_a_suite(self):
        graph = Graph(self.build)
        used = reachable(graph.inputs, graph.suites)
        files = [str(file) for file in (ROOT / "tests").rglob("*_test.*")
                 if file.suffix in (".cc", ".py", ".sh")]
        self.assertGreater(len(files), 50)
        self.assertEqual([file for file in files if file not in used], [])


if __name__ == "__main__":
    unittest.main()
