package parallel

import (
	"context"
	"fmt"
	"runtime"
	"testing"
)

func TestEachIndexOnceWithOrderlyProgress(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, n := range []int{0, 1, 7, 1000} {
		visits, last := make([]int, n), 0
		ctx := WithProgress(context.Background(), func(done, total int) {
			if done <= last || total != n {
				t.Errorf("progress %d of %d after %d", done, total, last)
			}
			last = done
		})
		if err := For(ctx, n, 3, func(i int) error { visits[i]++; return nil }); err != nil || last != n {
			t.Errorf("n = %d: error %v, progress %d", n, err, last)
		}
		for i, count := range visits {
			if count != 1 {
				t.Errorf("n = %d: index %d was visited %d times", n, i, count)
			}
		}
	}
}

func TestLowestFailureIsReported(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for range 100 {
		err := For(context.Background(), 1000, 5, func(i int) error {
			if runtime.Gosched(); i >= 499 {
				return fmt.Errorf("index %d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "index 499" {
			t.Fatalf("error %v", err)
		}
	}
}
