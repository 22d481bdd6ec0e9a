package outbox

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

func letterTo(namespace, name string, send func(context.Context) error) Letter {
	return Letter{To: &metav1.PartialObjectMetadata{ObjectMeta: metav1.ObjectMeta{Namespace: namespace, Name: name, UID: types.UID(namespace + name)}}, Send: send}
}

func TestARefusedLetterBacksOffHoweverManyPassesThereAre(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		var tries, complaints []string
		start := time.Now()
		note := func(list *[]string) {
			mu.Lock()
			defer mu.Unlock()
			*list = append(*list, time.Since(start).String())
		}
		o := &Outbox{Wake: func(time.Duration) {}, Complain: func(context.Context, client.Object, error) { note(&complaints) }}
		refused := letterTo("team", "n", func(context.Context) error { note(&tries); return errors.New("refused") })
		for ; time.Since(start) < 40*time.Second; time.Sleep(50 * time.Millisecond) {
			o.Send(t.Context(), []Letter{refused})
			synctest.Wait()
		}
		if diff := cmp.Diff([]string{"0s", "100ms", "300ms", "700ms", "1.5s", "3.1s", "6.3s", "12.7s", "22.7s", "32.7s"}, tries); diff != "" {
			t.Errorf("tries (-want +got):\n%s", diff)
		}
		if diff := cmp.Diff([]string{"3.1s"}, complaints); diff != "" || o.Stuck() != 1 {
			t.Errorf("%d are stuck; complaints (-want +got):\n%s", o.Stuck(), diff)
		}
		if o.Send(t.Context(), nil); o.Stuck() != 0 {
			t.Error("an object that needs no write counts as stuck")
		}
	})
}

func TestLettersThatHangHoldUpAPassOnlyBriefly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := &Outbox{Wake: func(time.Duration) {}, Complain: func(context.Context, client.Object, error) {}}
		var letters []Letter
		for i := range 1000 {
			letters = append(letters, letterTo("slow", fmt.Sprint(i), func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }))
		}
		var sent time.Time
		letters = append(letters, letterTo("other", "n", func(context.Context) error { sent = time.Now(); return nil }))

		for _, most := range []time.Duration{2 * patience, 0} {
			start := time.Now()
			if o.Send(t.Context(), letters); !sent.Equal(start) || time.Since(start) > most {
				t.Errorf("the other namespace waited %v, and the pass %v", sent.Sub(start), time.Since(start))
			}
		}
		time.Sleep(WriteTimeout)
	})
}
