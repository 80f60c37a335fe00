package parallel

import "context"

type progressKey struct{}

// WithProgress returns a context under which For calls report, one call at a time. A nil report silences it.
func WithProgress(ctx context.Context, report func(done, total int)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func reporter(ctx context.Context) func(done, total int) {
	report, _ := ctx.Value(progressKey{}).(func(done, total int))
	return report
}

// whole is the total that a computation of several stages reports. A front end tells work within other work
// by its total, so this is a number that no sweep is likely to have.
const whole = 999_983

// Stage returns the context for one stage of a computation, whose progress fills the part of the whole between
// two fractions. Stages run one after another.
func Stage(ctx context.Context, from, to float64) context.Context {
	report := reporter(ctx)
	if report == nil {
		return ctx
	}
	return WithProgress(ctx, func(done, total int) {
		at := to
		if done < total {
			at = min(to, from+(to-from)*float64(done)/float64(total))
		}
		report(int(whole*at), whole)
	})
}

// Reach reports that a fraction of a computation is done.
func Reach(ctx context.Context, fraction float64) {
	if report := reporter(ctx); report != nil {
		report(int(whole*fraction), whole)
	}
}
