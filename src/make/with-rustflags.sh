#!/bin/sh
# with-rustflags.sh FLAGS COMMAND...
#
# Runs COMMAND with FLAGS after the user's own flags for rustc, so that FLAGS win. Cargo reads only
# the first of these variables that is set. It adds the third to its configuration's flags.

set -eu
flags=$1
shift

if [ -n "${CARGO_ENCODED_RUSTFLAGS+set}" ]; then
	separator=$(printf '\037')
	for flag in $flags; do
		CARGO_ENCODED_RUSTFLAGS=${CARGO_ENCODED_RUSTFLAGS:+$CARGO_ENCODED_RUSTFLAGS$separator}$flag
	done
elif [ -n "${RUSTFLAGS+set}" ]; then
	RUSTFLAGS="$RUSTFLAGS $flags"
else
	export CARGO_BUILD_RUSTFLAGS="${CARGO_BUILD_RUSTFLAGS-} $flags"
fi
exec env "$@"
