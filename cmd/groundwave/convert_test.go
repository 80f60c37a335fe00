package main

import (
	"path/filepath"
	"testing"

	"groundwave/scripts"
)

const study = `// %% [markdown]
// # A study of $q$

// %%
n := Param("n", 2)
fmt.Println("twice is", 2*n)
n
`

func TestConvertBothWaysAndRun(t *testing.T) {
	u := newUser(t)
	u.write("study.gw", study)
	u.run("convert", "study.gw").prints(t, "study.ipynb\n")
	u.run("run", "study.ipynb", "n=21").prints(t, "twice is 42\n")
	misspelt := u.run("run", "study.ipynb", "m=21")
	if misspelt.fails(t, statusUsage, `"m"`, "it reads n"); misspelt.stdout != "" {
		t.Errorf("the notebook ran with its default, and printed %q", misspelt.stdout)
	}
	u.run("convert", "study.ipynb").fails(t, statusUsage, "study.gw exists", "-o study.gw")
	u.run("convert", "study.ipynb", "back.gw").prints(t, "back.gw\n")
	if back := u.read("back.gw"); back != study {
		t.Errorf("the script came back as\n%s", back)
	}

	u.run("convert", "study.gw", "-o", "page.html", "n=5").prints(t, "page.html\n")
	mustHold(t, u.read("page.html"), "<math", "twice is 10")
	u.run("convert", "study.ipynb", "--execute", "-o", "study.ipynb").prints(t, "study.ipynb\n")
	u.run("convert", "study.ipynb", "-o", "page.html").prints(t, "page.html\n")
	mustHold(t, u.read("page.html"), "twice is 4")
}

func TestAFailedConversionWritesNothing(t *testing.T) {
	u := newUser(t)
	u.write("study.gw", study)
	u.write("broken.gw", study+"\n// %%\nmissing()\n")
	u.write("cut.ipynb", `{"cells": [`)
	u.run("convert", "broken.gw", "-o", "out.html").fails(t, statusFailed, "broken.gw", "cell 2:1:1", "missing")
	u.run("convert", "cut.ipynb", "-o", "out.gw").fails(t, statusFailed, "cut.ipynb", "not valid JSON")
	u.run("run", "absent.ipynb").fails(t, statusFailed, "absent.ipynb")
	u.run("convert", "study.gw", "-o", "absent/out.ipynb").fails(t, statusFailed, "does not exist")
	u.run("convert", "study.gw", "-o", "out.pdf").fails(t, statusUsage, ".gw, .ipynb or .html")
	u.run("convert", "study.gw", "-o", "out.gw", "--execute").fails(t, statusUsage, "no outputs")
	u.run("convert", "study.gw", "-o", "out.ipynb", "n=1").fails(t, statusUsage, "--execute")
	u.run("convert", "study.gw", "-o", "out.html", "m=1").fails(t, statusUsage, `"m"`)
	u.run("convert").fails(t, statusUsage, "needs a script")
	if written := u.files("out*"); len(written) > 0 {
		t.Errorf("wrote %v", written)
	}
}

func TestLessonsKeepAStudentsWork(t *testing.T) {
	u := newUser(t)
	u.write("lesson2.ipynb", "my answers")
	u.run("lessons", "-o", ".").fails(t, 0, "lesson2.ipynb exists")
	if names := u.files("lesson?.ipynb"); len(names) != len(scripts.Of(scripts.Lesson)) || u.read("lesson2.ipynb") != "my answers" {
		t.Errorf("the folder holds %v, and lesson 2 is %.40q", names, u.read("lesson2.ipynb"))
	}
	mustHold(t, u.read("lesson4.ipynb"), "The trapped wave", `"name": "groundwave"`)
}

func TestKernelCommand(t *testing.T) {
	u := newUser(t)
	dir := filepath.Join("env", "share", "jupyter", "kernels", "groundwave")
	mustHold(t, u.run("kernel", "install", "--prefix", "env").stdout, dir)
	mustHold(t, u.read(filepath.Join(dir, "kernel.json")), filepath.Base(u.program()), `"language": "go"`)
	u.run("kernel").fails(t, statusUsage, "install")
	u.run("kernel", "serve", "absent.json").fails(t, statusFailed, "absent.json")
}

func TestOnlyTheOutputFlagReplacesAFile(t *testing.T) {
	u := newUser(t)
	u.write("a.gw", study)
	u.write("b.gw", "mine")
	u.run("convert", "a.gw", "b.gw").fails(t, statusUsage, "b.gw exists", "-o b.gw")
	u.run("convert", "a.gw", "b.gw", "a.gw").fails(t, statusUsage, "one file at a time")
	u.write("late.gw", "import \"os\"\nos.WriteFile(`late.html`, []byte(`mine`), 0o666)")
	u.run("convert", "late.gw", "late.html").fails(t, statusUsage, "late.html exists")
	if u.read("b.gw") != "mine" || u.read("late.html") != "mine" {
		t.Error("a file was replaced")
	}
	u.run("convert", "a.gw", "-o", "b.gw").prints(t, "b.gw\n")
}
