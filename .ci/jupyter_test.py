"""Tests the installed kernel with Jupyter's own clients. Run by .ci/jupyter, in its folder."""

import glob
import os
import signal
import unittest

import jupyter_kernel_test
import nbclient
import nbformat


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "groundwave"
    language_name = "go"
    file_extension = ".gw"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'import "os"\nfmt.Fprintln(os.Stderr, "oops")'
    code_generate_error = 'panic("oops")'
    code_inspect_sample = "LogSpace"
    completion_samples = [
        {"text": "LogSp", "matches": ["LogSpace"]},
        {"text": '"𝜈" + strings.ToUpperS', "matches": ["ToUpperSpecial"]},
    ]
    complete_code_samples = ["1", "func f() {\n}", "%who"]
    incomplete_code_samples = ["for {", "x := `a", "1 +"]
    invalid_code_samples = ["x := )"]
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": "Stack(Layer(SeaIce, 3), Seawater)", "mime": "text/html"},
        {"code": "Plot(Sweep(LinSpace(0, 1, 9), math.Sqrt))", "mime": "image/png"},
    ]
    code_display_data = [
        {"code": "Show(Plot(Sweep(LinSpace(0, 1, 9), math.Sqrt)))", "mime": "image/png"},
        {"code": 'Markdown("$q^2$")', "mime": "text/markdown"},
    ]
    code_history_pattern = "6?7*"
    supported_history_operations = ("tail", "range", "search")

    def value(self, code):
        self.flush_channels()
        _, outputs = self.execute_helper(code)
        return outputs[0]["content"].get("data", {}).get("text/plain")

    def test_interrupt(self):
        for interrupt in self.km.interrupt_kernel, lambda: self.km.signal_kernel(signal.SIGINT):
            self.flush_channels()
            self.kc.execute('kept := 5\nfmt.Println("started")\nfor {}')
            while self.kc.get_iopub_msg(timeout=15)["msg_type"] != "stream":
                pass
            interrupt()
            self.assertEqual(self.get_non_kernel_info_reply(timeout=15)["content"]["ename"], "Interrupted")
            self.assertEqual(self.value("kept"), "5")

    def test_restart(self):
        self.assertEqual(self.value("lost := 5\nlost"), "5")
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=30)
        self.assertIsNone(self.value("lost"))
        self.assertEqual(self.value("2 + 2"), "4")


def shown(cell):
    """What a cell printed and displayed, apart from a finished progress bar."""
    printed = "".join(o.text for o in cell.outputs if o.output_type == "stream")
    return printed, [o.data for o in cell.outputs if "data" in o and o.data["text/plain"]]


class Lessons(unittest.TestCase):
    def test_the_kernel_gives_what_convert_gives(self):
        paths = sorted(glob.glob("fresh/*.ipynb"))
        self.assertEqual(len(paths), 6)
        for path in paths:
            with self.subTest(path):
                lesson = nbformat.read(path, nbformat.NO_CONVERT)
                converted = nbformat.read("executed/" + os.path.basename(path), nbformat.NO_CONVERT)
                nbformat.validate(lesson)
                nbformat.validate(converted)
                nbclient.NotebookClient(lesson, timeout=120).execute()
                nbformat.validate(lesson)
                self.assertIn("image/png", nbformat.writes(lesson))
                for ours, theirs in zip(converted.cells, lesson.cells, strict=True):
                    if ours.cell_type == "code":
                        self.assertEqual(shown(ours), shown(theirs), ours.source)


if __name__ == "__main__":
    unittest.main()
