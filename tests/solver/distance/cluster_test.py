"""Rungs that go through xnf-cluster."""

import os
import shutil
import sys
import unittest

from harness import BICYCLE, DistanceCase, detour


class ClusterTest(DistanceCase):
    def test_an_unfinished_rung_goes_on_and_its_trace_is_the_proof(self):
        command = [*BICYCLE, "--side", "x", "--certificate", self.folder, "--cluster", "--",
                   "--cubes", "2"]
        result = self.expect("DISTANCE BETWEEN 1 6", *command, "--latency-wait=0",
                             "--", "--dry-run")
        self.assertIn("still open", result.stderr)
        self.assertTrue((self.folder / "x-6.cluster/manifest.xnf").exists())

        self.replace_programs(solve="exit 99")
        self.expect("DISTANCE 6", *command, "--", "--jobs", "1")
        self.assertCountEqual(os.listdir(self.folder), ["record.json", "x.claim", "x-6.trace"])
        self.expect("VERIFIED DISTANCE 6", *BICYCLE, "--side", "x", "--check", self.folder)

    def test_a_model_from_the_cluster_is_a_witness(self):
        model = self.write("long.dem", detour(7))
        result = self.expect("DISTANCE 3", model, "--certificate", self.folder, "--cluster", "--",
                             "--cubes", "2", "--", "--jobs", "1")
        self.assertRegex(result.stdout, "up to 6 on the cluster.*\n.*a witness of weight")
        self.assertEqual(list(self.folder.glob("*.cluster")), [])

    def test_the_clusters_word_is_not_enough(self):
        self.replace_programs(cluster='mkdir "$4"; echo "99 0 1 0" >"$4/proof.trace"; exit 20')
        self.expect_error("xnf-check did not agree", *BICYCLE, "--certificate", self.folder,
                          "--cluster")


if __name__ == "__main__":
    if shutil.which("parallel") is None:
        print("GNU Parallel is not on PATH")
        sys.exit(77)
    unittest.main()
