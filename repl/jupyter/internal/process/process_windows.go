package process

import (
	"os"
	"strconv"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a job object, which the processes started from now on join. It is 0 if none could be made.
type group struct{ job windows.Handle }

func newGroup() group {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil || windows.AssignProcessToJobObject(job, windows.CurrentProcess()) != nil {
		return group{}
	}
	return group{job}
}

// interruptOthers ends them, since Windows has no interrupt for a process without a console of its own.
func (g group) interruptOthers(<-chan os.Signal) { g.endOthers() }

func (g group) endOthers() {
	var list struct { // JOBOBJECT_BASIC_PROCESS_ID_LIST
		assigned, listed uint32
		ids              [1024]uintptr
	}
	if g.job == 0 {
		return
	}
	windows.QueryInformationJobObject(g.job, windows.JobObjectBasicProcessIdList,
		uintptr(unsafe.Pointer(&list)), uint32(unsafe.Sizeof(list)), nil) // on failure none is listed
	for _, id := range list.ids[:list.listed] {
		if int(id) == os.Getpid() {
			continue
		}
		if p, err := os.FindProcess(int(id)); err == nil {
			p.Kill()
			p.Release()
		}
	}
}

// watch waits on a handle, as Windows keeps a dead parent's number. Jupyter hands down a handle to
// itself, and gives its value in place of a process number; a wrapper may not have passed it on.
func watch(inherited string) (alive func() bool) {
	value, _ := strconv.ParseUint(inherited, 10, 64)
	parent := windows.Handle(value)
	if _, err := windows.GetProcessId(parent); err != nil {
		parent, _ = windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid()))
	}
	return func() bool {
		state, err := windows.WaitForSingleObject(parent, 0)
		return err != nil || state != windows.WAIT_OBJECT_0
	}
}
