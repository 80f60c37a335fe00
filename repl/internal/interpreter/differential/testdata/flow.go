// Order of evaluation, panics, iterators and goroutines.
package main

import (
	"context"
	"fmt"
	"iter"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

var (
	first  = second + 1
	second = 2
)

func init() { fmt.Println("init", first, second) }

type stack struct{ items []int }

func (s *stack) pop() int {
	top := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return top
}

// Go does not say when these variables are read, but programs rely on what the compiler does.
func order() {
	x := 1
	bump := func() int { x *= 10; return x }
	fmt.Println(x, bump(), x+bump(), []int{x, bump()})
	x += bump()
	y, z := x, bump()
	fmt.Println(x, y, z)
	fmt.Println(func() (int, int) { return x, bump() }())
	s := stack{[]int{1, 2, 3, 4}}
	fmt.Println(len(s.items), s.pop(), len(s.items), s.items[:1], s.pop()-s.pop())
	a, i := []int{0, 0, 0}, 0
	next := func() int { i++; return i }
	a[i] = next()
	i, a[i] = 2, 7
	m := map[int]int{}
	m[next()] += next()
	fmt.Println(a, i, m)
	for i, a[i%3] = range []int{5, 6} {
	}
	array := [3]int{1, 2, 3}
	for j, v := range array {
		array[2] = 10 * j
		fmt.Print(v, " ")
	}
	for _, v := range &array {
		array[2]++
		fmt.Print(v, " ")
	}
	fmt.Println(a, i)
}

func indirect() any { return recover() }

func handler() { fmt.Println("handler", recover()) }

func (s *stack) rescue() { fmt.Println("method", recover()) }

func panics() (result int) {
	for _, deferred := range []func(){
		func() { fmt.Println("not by a helper:", indirect()); fmt.Println(recover(), recover()) },
		handler, new(stack).rescue, interface{ rescue() }(new(stack)).rescue,
		func() {
			defer handler()
			defer func() { panic("third") }()
			fmt.Println(recover())
			panic("second")
		},
	} {
		func() {
			defer deferred()
			panic("first")
		}()
	}
	func() {
		defer func() { _, ok := recover().(runtime.Error); fmt.Println(ok) }()
		var f func()
		defer f()
		fmt.Println("reached")
	}()
	for _, fault := range []func(){
		func() { panic(nil) },
		func() { var s fmt.Stringer; defer s.String(); fmt.Println("not reached") },
		func() { c := make(chan int); close(c); close(c) },
		func() { _ = any([]int{}) == any([]int{}) },
		func() { _ = any(stack{}) == any(stack{}) },
		func() { _ = strings.Repeat("x", -1) },
		func() { var p *[2]int; _ = p[1] },
		func() { _ = any(nil).(error) },
		func() { _ = error(nil).(*time.ParseError) },
	} {
		func() {
			defer handler()
			fault()
		}()
	}
	defer func() { result *= 2 }()
	return 4
}

func count(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func search() (a, b int) {
outer:
	for i := range count(4) {
		defer func() { b += 100 * i }()
		for j := range count(4) {
			switch {
			case i == 0:
				continue outer
			case j == 1:
				break
			case i == 1 && j == 2:
				goto skip
			case j == 3:
				return i, j
			}
			fmt.Print(i, j, ";")
		}
	skip:
	}
	return -1, -1
}

func iterators() {
	fmt.Println(search())
	next, stop := iter.Pull(count(2))
	fmt.Println(next())
	stop()
	fmt.Println(next())
	for word := range strings.FieldsSeq("a b") {
		fmt.Print(word)
	}
	defer handler()
	for range func(yield func() bool) { yield(); yield() } {
		break
	}
}

func goroutines() {
	jobs, results := make(chan int), make(chan int, 10)
	var group sync.WaitGroup
	var done atomic.Int64
	for range 3 {
		group.Go(func() {
			defer done.Add(1)
			for j := range (<-chan int)(jobs) {
				results <- j * j
			}
		})
	}
	for i := range 5 {
		jobs <- i
	}
	close(jobs)
	group.Wait()
	close(results)
	sum := 0
	for r := range results {
		sum += r
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	var last any
	var open bool
	select {
	case last, open = <-results:
	default:
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Hour):
	}
	exited := make(chan any)
	go func() {
		defer func() { exited <- recover() }()
		runtime.Goexit()
	}()
	fmt.Println(sum, done.Load(), last, open, ctx.Err(), <-exited, sync.OnceValue(func() int { return 3 })())
}

func main() {
	order()
	fmt.Println(panics())
	iterators()
	goroutines()
}
