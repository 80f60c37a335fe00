// Generic code, and every function of the generic packages, which scripts get from our own source.
package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

type Number interface{ ~int | ~float32 | ~float64 }

type Metres float64

func (m Metres) String() string { return fmt.Sprint(float64(m), " m") }

func Mean[T Number](xs ...T) (mean T) {
	for _, x := range xs {
		mean += x
	}
	return mean / T(len(xs)) * T(3) / 3
}

func Map[A, B any](xs []A, f func(A) B) (out []B) {
	for _, x := range xs {
		out = append(out, f(x))
	}
	return
}

func Describe[T fmt.Stringer](x T) string { return x.String() + T.String(x) }

func Kind[T any](x T) string {
	type wrapper struct{ held T }
	switch any(wrapper{x}.held).(type) {
	case int, Metres:
		return "number"
	case []T:
		return "never"
	}
	return fmt.Sprintf("%T", new(T))
}

type List[T any] struct {
	head *item[T]
	size int
}

type item[T any] struct {
	value T
	next  *item[T]
}

func (l *List[T]) Push(v T) { l.head, l.size = &item[T]{v, l.head}, l.size+1 }

func (l *List[E]) All() iter.Seq[E] {
	return func(yield func(E) bool) {
		for it := l.head; it != nil && yield(it.value); it = it.next {
		}
	}
}

func (l List[T]) String() string { return fmt.Sprint(slices.Collect(l.All())) }

type Set[T comparable] = map[T]struct{}

func own() {
	fmt.Println(Mean(1, 2), Mean(1, 2.0), Mean[float32](1, 0.1), Mean(Metres(3), 4))
	fmt.Println(Map([]int{1, 2}, Kind), Map([]Metres{1}, Describe), Map([]float64{4}, math.Sqrt), Kind[error](nil), Kind(List[Metres]{}))
	var l List[Metres]
	l.Push(1)
	l.Push(2)
	fmt.Println(l, &l, Describe[fmt.Stringer](l), Set[int]{1: {}})
}

func sorting() {
	random := rand.New(rand.NewPCG(1, 2))
	var xs []int
	for range 40 {
		xs = append(xs, random.IntN(100))
	}
	byDigit := func(a, b int) int { return cmp.Compare(a%10, b%10) }
	fmt.Println(slices.SortedFunc(slices.Values(xs), byDigit), slices.SortedStableFunc(slices.Values(xs), byDigit))
	fmt.Println(slices.MinFunc(xs, byDigit), slices.MaxFunc(xs, byDigit), slices.Min(xs), slices.Max(xs), slices.IsSorted(xs))
	slices.Sort(xs)
	fmt.Println(slices.BinarySearch(xs, xs[7]))
	fmt.Println(slices.BinarySearch(xs, 1000))
	odd := []Metres{2, Metres(math.NaN()), -1}
	slices.Sort(odd)
	fmt.Println(odd, slices.Max(odd), slices.IsSorted(odd), cmp.Less(odd[0], odd[1]), cmp.Or(0, 2, 3), slices.Compare(odd, odd[:1]), slices.Equal(odd, odd))
}

func editing() {
	s := []int{1, 1, 2, 3, 3, 3, 4}
	for _, edit := range []func([]int) []int{
		slices.Compact[[]int], slices.Clip[[]int], slices.Clone[[]int],
		func(s []int) []int { return slices.CompactFunc(s, func(a, b int) bool { return a-b == 1 }) },
		func(s []int) []int { return slices.Delete(s, 1, 3) },
		func(s []int) []int { return slices.DeleteFunc(s, func(x int) bool { return x == 3 }) },
		func(s []int) []int { return slices.Insert(s[:3], 1, s[2:5]...) },
		func(s []int) []int { return slices.Insert(s, 7, 8, 9) },
		func(s []int) []int { return slices.Replace(s, 1, 4, 0) },
		func(s []int) []int { return slices.Replace(s, 1, 2, 7, 8, 9) },
		func(s []int) []int { return slices.Concat(s[:1], nil, s[5:]) },
		func(s []int) []int { return slices.Repeat(s[1:4], 3) },
		func(s []int) []int { return slices.AppendSeq(slices.Grow(s, 9), slices.Values(s[:1])) },
	} {
		original := slices.Clip(slices.Clone(s))
		fmt.Println(edit(original), original)
	}
	fmt.Println(slices.Collect(slices.Chunk(s, 3)), slices.Contains(s, 5), slices.ContainsFunc(s, func(x int) bool { return x > 3 }), slices.Clone([]int(nil)) == nil)
	for i, x := range slices.Backward(s[4:]) {
		fmt.Print(i, x, ";")
	}
	fmt.Println(slices.Sorted(strings.SplitSeq("b,a", ",")))
}

func mapping() {
	m := maps.Collect(slices.All([]string{"a", "b", "c"}))
	clone := maps.Clone(m)
	maps.DeleteFunc(clone, func(k int, _ string) bool { return k == 1 })
	fmt.Println(slices.Sorted(maps.Keys(clone)), slices.Sorted(maps.Values(m)), maps.Equal(m, clone))
	maps.Copy(clone, m)
	next, stop := iter.Pull2(maps.All(map[int]bool{1: true}))
	defer stop()
	fmt.Println(next())

	var p atomic.Pointer[Metres]
	fmt.Println(p.Load() == nil, p.CompareAndSwap(nil, new(Metres(2))), *p.Swap(nil), p.CompareAndSwap(nil, new(Metres)), rand.N(1))
	fmt.Println(sync.OnceValues(func() (int, string) { return 1, "a" })())
	fmt.Println(reflect.TypeFor[Metres](), maps.Equal(m, clone))
}

// marked returns a value whose type is the same for each call with one T, inlined or not.
func marked[T any]() any {
	type mark int
	return mark(1)
}

func main() {
	called := marked[int]
	fmt.Println(marked[int]() == marked[int](), marked[int]() == called(), marked[int]() == marked[string]())
	own()
	sorting()
	editing()
	mapping()
}
