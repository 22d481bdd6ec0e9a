#!/usr/bin/env bash
# speed.sh [PATTERN] builds the released programs, and runs the benchmarks that compare the working tree with them.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

commit=$(sed -n 's/^const releasedCommit = "\(.*\)"$/\1/p' hack/compat/release.go)
released=${XDG_CACHE_HOME:-$HOME/.cache}/vone/speed/$commit
if [[ ! -x $released/bin/vone ]]; then
	mkdir -p "$released"
	git archive "$commit" | tar -x -C "$released"
	go -C "$released" build -buildvcs=false -o bin/ ./cmd/...
fi
go test -run '^$' -bench "Speed/(${1:-.})" -benchtime 1x -timeout 2h ./hack/load -released "$released/bin"
