import io
import subprocess
import sys
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from up_cairn.binary import Run, find_executable

COURIER = Path(__file__).resolve().parents[3] / "testdata" / "courier"
DRIVER = Path(__file__).resolve().parents[2] / "downward" / "fast-downward.py"
TASK = [str(COURIER / "domain.pddl"), str(COURIER / "problem.pddl")]


class RunTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder, self.plan = Path(folder.name), find_executable()

    def test_reports_and_logs(self) -> None:
        log = io.StringIO()
        report = Run([self.plan, *TASK], self.folder, log).finish()
        self.assertEqual(("solved", 4, "(load box depot)"), (report["status"], report["cost"], report["plan"][0]))
        self.assertIn("Solved: 4 steps", log.getvalue())

    def test_yields_the_plans_of_a_run_that_has_ended(self) -> None:
        run = Run([self.plan, "--anytime", *TASK, str(self.folder / "plan")], self.folder)
        self.assertEqual(list(run.improvements(self.folder / "plan"))[-1], run.report()["plan"])

    def test_a_caller_that_stops_early_ends_the_process(self) -> None:
        subprocess.check_output([self.plan, "generate", "logistics", "30", "-o", self.folder], stderr=subprocess.STDOUT)
        files = [str(self.folder / name) for name in ("domain.pddl", "problem.pddl", "plan")]
        plans = Run([self.plan, "--anytime", "--threads=1", *files], self.folder).improvements(self.folder / "plan")
        with mock.patch.object(subprocess.Popen, "kill", autospec=True, side_effect=subprocess.Popen.kill) as kill:
            self.assertTrue(next(plans))
            plans.close()
        self.assertNotIn(kill.call_args.args[0].returncode, (None, 0))

    def test_output_that_is_no_json_is_an_error(self) -> None:
        report = Run([self.plan, "--fastest", *TASK], self.folder).finish()
        self.assertEqual("error", report["status"])
        self.assertRegex(report["reason"], "exited with 36: .*unknown flag --fastest")

    def test_finds_the_binary_or_says_how(self) -> None:
        self.assertEqual(sys.executable, find_executable(sys.executable))
        with self.assertRaisesRegex(FileNotFoundError, "CAIRN_PLAN"):
            find_executable(self.folder / "absent")

    def test_the_stand_in_for_fast_downwards_driver_gives_its_log_and_exit_code(self) -> None:
        def drive(*arguments: str, binary: str = self.plan) -> "subprocess.CompletedProcess[str]":
            return subprocess.run([sys.executable, DRIVER, *arguments], cwd=self.folder, env={"CAIRN_PLAN": binary},
                                  capture_output=True, text=True)

        solved = drive("--alias", "lama-first", *TASK)
        self.assertEqual((0, ""), (solved.returncode, solved.stderr))
        self.assertIn("Solution found!\nload box depot (1)\n", solved.stdout)
        self.assertTrue((self.folder / "sas_plan").exists())
        self.assertEqual(12, drive(*TASK, "--search", "astar(lmcut(), bound=4)").returncode)
        self.assertIn("CAIRN_PLAN", drive(binary=str(self.folder / "absent")).stderr)
