"""Tests the installed kernel with Jupyter's own clients. Run by .ci/jupyter, in its folder."""

import glob
import os
import re
import signal
import time
import unittest

import jupyter_client.manager
import jupyter_kernel_test
import nbclient
import nbformat

WIDGET = "application/vnd.jupyter.widget-view+json"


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


class Widgets(unittest.TestCase):
    """Plays the browser's part in version 2.1 of the ipywidgets protocol."""

    cell = """frames := 0
    Interact(func() {
        frames++
        x := Slider("x", 0, 100, 3)
        if x == 99 { for {} }
        if x == 98 { panic("too high") }
        Show(Plot(Sweep(LinSpace(0, x, 400), math.Sqrt)))
        fmt.Printf("frame %d at %v;", frames, x)
    })"""

    def setUp(self):
        self.km, self.kc = jupyter_client.manager.start_new_kernel(kernel_name="groundwave")
        self.addCleanup(self.km.shutdown_kernel)
        self.addCleanup(self.kc.stop_channels)
        self.run_cell()

    def run_cell(self):
        published = self.until_idle(self.kc.execute(self.cell))
        self.opened = [m for m in published if m["msg_type"] == "comm_open"]
        self.ids = {m["content"]["data"]["state"]["_model_name"]: m["content"]["comm_id"] for m in self.opened}
        return published

    def until_idle(self, request):
        published = []
        while True:
            published.append(m := self.kc.get_iopub_msg(timeout=30))
            if m["parent_header"].get("msg_id") == request and m["content"].get("execution_state") == "idle":
                return published

    def send(self, kind, **content):
        message = self.kc.session.msg(kind, content)
        self.kc.shell_channel.send(message)
        return message["header"]["msg_id"]

    def move(self, value):
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        return self.send("comm_msg", comm_id=self.ids["FloatSliderModel"], data=data)

    def frames(self, request):
        return [
            m["content"]["data"]["state"]["value"]
            for m in self.until_idle(request)
            if m["msg_type"] == "comm_msg" and m["content"]["comm_id"] == self.ids["HTMLModel"]
        ]

    def test_opening(self):
        for m in self.opened:
            self.assertEqual((m["metadata"], m["content"]["target_name"]), ({"version": "2.1.0"}, "jupyter.widget"))

    def test_burst(self):
        last = self.frames([self.move(x) for x in range(4, 79)][-1])[-1]
        number, value = re.search(r"frame (\d+) at (\d+);", last).groups()
        self.assertEqual(value, "78")
        self.assertLessEqual(int(number) - 1, 5)
        self.assertIn("<svg", last)

    def test_error_and_interrupt(self):
        self.assertIn("too high", self.frames(self.move(98))[0])
        endless = self.move(99)
        time.sleep(1)
        self.km.interrupt_kernel()
        self.assertIn("interrupted", self.frames(endless)[0])
        self.assertIn("at 5;", self.frames(self.move(5))[0])

    def test_reload(self):
        self.frames(self.move(7))
        self.send("comm_open", comm_id="page", target_name="jupyter.widget.control", data={})
        published = self.until_idle(self.send("comm_msg", comm_id="page", data={"method": "request_states"}))
        (states,) = [m["content"]["data"]["states"] for m in published if m["msg_type"] == "comm_msg"]
        self.assertCountEqual(states, self.ids.values())
        self.assertEqual(states[self.ids["FloatSliderModel"]]["state"]["value"], 7)

    def test_running_again_releases_the_old_widgets(self):
        old = self.ids.values()
        self.assertCountEqual([m["content"]["comm_id"] for m in self.run_cell() if m["msg_type"] == "comm_close"], old)

    def test_shutdown(self):
        self.kc.shutdown(reply=True, timeout=30)
        self.assertEqual(self.km.provisioner.process.wait(timeout=30), 0)

    def test_restart(self):
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=30)
        self.assertEqual(self.frames(self.move(5)), [])
        self.run_cell()
        self.assertIn("at 5;", self.frames(self.move(5))[0])


def shown(cell):
    """What a cell printed and displayed, apart from a finished progress bar."""
    if "Interact(" in cell.source:  # the kernel puts the frame's text in displays, and adds a widget
        text = [o.get("text") or o.data["text/plain"] for o in cell.outputs if WIDGET not in o.get("data", {})]
        return " ".join(text).split(), [o.data.get("image/png") for o in cell.outputs if "image/png" in o.get("data", {})]
    printed = "".join(o.text for o in cell.outputs if o.output_type == "stream")
    return printed, [o.data for o in cell.outputs if "data" in o and o.data["text/plain"]]


class Lessons(unittest.TestCase):
    def test_the_kernel_gives_what_convert_gives(self):
        paths = sorted(glob.glob("fresh/*.ipynb"))
        self.assertGreaterEqual(len(paths), 6)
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
