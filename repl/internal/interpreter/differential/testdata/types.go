// Scripts' own types, where compiled packages meet them.
package main

import (
	"bufio"
	"bytes"
	"container/heap"
	"container/list"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"sort"
	"strconv"
	"strings"
	"sync"
	"text/tabwriter"
	"text/template"
	"time"
)

type Node struct {
	Value       int
	Left, Right *Node
}

func (n *Node) Insert(v int) *Node {
	switch {
	case n == nil:
		return &Node{Value: v}
	case v < n.Value:
		n.Left = n.Left.Insert(v)
	default:
		n.Right = n.Right.Insert(v)
	}
	return n
}

func (n *Node) Walk(visit func(int)) {
	if n != nil {
		n.Left.Walk(visit)
		visit(n.Value)
		n.Right.Walk(visit)
	}
}

type (
	Tree   map[string]Tree
	Nested []Nested
	State  func(int) State
	Family struct {
		name     string
		children []Family
		byName   map[string]*Family
		pair     [2]*Family
	}
	Even struct{ next *Odd }
	Odd  struct {
		next Even
		n    int
	}
)

func recursive() {
	var root *Node
	for _, v := range []int{3, 1, 4, 1, 5} {
		root = root.Insert(v)
	}
	root.Walk(func(v int) { fmt.Print(v, " ") })
	fmt.Printf("%v %+v\n", *root.Right.Right, root.Left.Right)
	fmt.Println(reflect.DeepEqual(root.Left.Right, &Node{Value: 1}), reflect.DeepEqual(root, root.Left), reflect.DeepEqual((*Node)(nil).Insert(1).Insert(2), (*Node)(nil).Insert(1).Insert(2)))

	tree := Tree{"a": {"b": nil}}
	tree["a"]["c"] = Tree{}
	for key, branch := range tree {
		fmt.Printf("%s %v %d %#v\n", key, tree, len(branch), branch)
	}
	nested := append(Nested{{}, {{}}}, nil)
	fmt.Println(nested, len(nested[1]), nested[1:], nested[2] == nil)

	var state State
	state = func(n int) State {
		if fmt.Print(n); n < 3 {
			return state
		}
		return nil
	}
	for n, s := 0, state; s != nil; n++ {
		s = s(n)
	}
	family := Family{name: "a", children: []Family{{name: "b"}}, byName: map[string]*Family{}}
	family.children = append(family.children, family)
	family.byName["b"], family.pair[1] = &family.children[0], &family.children[1]
	family.byName["b"].name += "!"
	fmt.Println(family.children[0], family.pair[1].children[0].name)
	odd := &Odd{n: 1}
	odd.next.next = odd
	fmt.Println(odd.next.next.next.next.n, odd.next == Even{odd})
}

type Queue []float64

func (q Queue) Len() int           { return len(q) }
func (q Queue) Less(i, j int) bool { return q[i] < q[j] }
func (q Queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *Queue) Push(x any)        { *q = append(*q, float64(x.(DB))) }
func (q *Queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return DB(last)
}

type DB float64

func (d DB) String() string { return strconv.FormatFloat(float64(d), 'f', 1, 64) + " dB" }

type Shouter struct{ io.Writer }

func (s Shouter) Write(p []byte) (int, error) { return s.Writer.Write(bytes.ToUpper(p)) }

type Counter struct {
	sync.Mutex
	strings.Builder
	time.Duration
}

func adapters() {
	q := &Queue{3, 1}
	heap.Init(q)
	heap.Push(q, DB(2))
	fmt.Println(heap.Pop(q), heap.Pop(q), q)
	*q = Queue{1, 3, 2}
	sort.Sort(sort.Reverse(q))
	var h heap.Interface = q
	var s sort.Interface = h
	fmt.Printf("%v %T %v %v\n", *q, s, s == h, s.(*Queue).Len())

	w := bufio.NewWriter(Shouter{os.Stdout})
	fmt.Fprintln(w, "ice", DB(1))
	w.Flush()
	table := tabwriter.NewWriter(os.Stdout, 0, 8, 1, '.', 0)
	fmt.Fprintf(table, "a\t%v\t%T\n", DB(2), os.Stdout)
	table.Flush()
	var out io.Writer = os.Stdout
	file, ok := out.(*os.File)
	fmt.Println(file == os.Stdout, ok, out == os.Stdout)

	var c Counter
	c.Lock()
	c.WriteString("built")
	c.Duration += 90 * time.Second
	c.Unlock()
	var locker sync.Locker = &c
	locker.Lock()
	fmt.Println(c.Builder.String(), c.Minutes(), c.TryLock(), -c.Duration/2, time.March+1)

	l := list.New()
	l.PushBack(DB(4))
	var m sync.Map
	m.Store(DB(1), "one")
	one, _ := m.Load(DB(1))
	_, found := m.Load(1.0)
	fmt.Println(l.Front().Value.(DB), one, found, map[any]int{DB(1): 1, DB(2): 2}[DB(2)])
}

type RangeError struct {
	Value float64
	cause error
}

func (e *RangeError) Error() string { return fmt.Sprint("out of range: ", e.Value) }
func (e *RangeError) Unwrap() error { return e.cause }

type Code int

func (c Code) Error() string { return "code " + strconv.Itoa(int(c)) }

func failures() {
	err := fmt.Errorf("link: %w", &RangeError{2, errors.Join(io.EOF, Code(7))})
	var target *RangeError
	var path *os.PathError
	fmt.Println(err, errors.As(err, &target), target.Value, errors.As(err, &path))
	fmt.Println(errors.Is(err, io.EOF), errors.Is(err, Code(7)), errors.Is(err, Code(8)), errors.Unwrap(err) == error(target))
	code, ok := errors.AsType[Code](err)
	fmt.Printf("%v %d %v %T\n", code, code, ok, errors.Unwrap(err))
	var none *RangeError
	err = none
	fmt.Println(err != nil, err)
	switch err := error(Code(1)); err {
	case io.EOF, nil:
	case Code(1):
		fmt.Println("matched", err)
	}
}

type Name string

type Base struct {
	ID int `json:"id"`
}

type Record struct {
	Base
	Name   Name
	Loss   DB `json:"loss,omitempty"`
	hidden DB
	Extra  any
	Bytes  []byte
	When   time.Duration
}

type Vector [2]float64

func (v Vector) Format(s fmt.State, verb rune) { fmt.Fprintf(s, "<%c %v>", verb, v[0]) }

func printing() {
	r := Record{Base{1}, "x", 2, 3, DB(4), []byte("hi"), time.Second}
	for _, format := range []string{"%v", "%+v", "%#v", "%T", "%6.2f", "%s", "%x", "%q", "%-12T|"} {
		fmt.Printf(format+"\n", r)
		fmt.Printf(format+"\n", &r)
		fmt.Printf(format+"\n", map[Name][]DB{"b": {1}, "a": nil})
		fmt.Printf(format+"\n", []any{Name("n"), nil, Vector{1}, Code(2), struct{ a, B int }{}})
	}
	fmt.Print(Name("a"), Name("b"), 1, DB(2), Code(3), "\n")
	fmt.Printf("%[1]T %[1]v %[2]*d %%T %T\n", DB(1), Code(4), 5, func(DB, ...Name) (a, b Tree) { return })
	fmt.Println(reflect.TypeOf(r), reflect.TypeOf(r).Name(), reflect.TypeOf(&r).Elem().Field(3).Name, reflect.ValueOf(r).NumField(), reflect.TypeOf(DB(1)).Kind())

	data, err := json.Marshal(map[string]any{"record": r})
	fmt.Println(string(data), err)
	var back []Record
	err = json.Unmarshal([]byte(`[{"id":5,"loss":1.5,"hidden":2}]`), &back)
	fmt.Println(back, err)
	fmt.Sscan("2.5 word", &r.Loss, &r.Name)
	fmt.Println(r.Loss, r.Name)
	template.Must(template.New("").Parse("{{.ID}}\n")).Execute(os.Stdout, r.Base)
}

func conversions() {
	type point struct{ X, Y int }
	type tagged struct {
		X int `tag:"x"`
		Y int
	}
	type moment time.Time
	type letters []byte
	p := point{1, 2}
	(*tagged)(&p).X = 5
	var plain struct{ X, Y int } = p
	fmt.Println(tagged(p), plain, plain == p, time.Time(moment(time.Unix(0, 0).UTC())))
	s := []int{1, 2, 3}
	(*[2]int)(s)[0] = 9
	fmt.Println([2]int(s[1:]), s, letters("λ"), string(letters{65}), []rune(Name("λx")), Name(rune(955)), string([]rune{97}))
	large := int64(1<<53 + 1<<29 + 1)
	fmt.Println(float32(large), uint8(large-2), append([]byte("a"), "bc"...), copy(letters{0}, "xy"))
}

func main() {
	recursive()
	adapters()
	failures()
	printing()
	conversions()
}
