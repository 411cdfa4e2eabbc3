#!/bin/sh
# cargo-settings.sh CARGO...
#
# Prints the versions of Cargo and rustc, and the files from which Cargo takes its configuration.
# It prints nothing if Cargo does not run.

env "$@" --version 2>/dev/null || exit 0
"${RUSTC:-rustc}" --version --verbose 2>/dev/null

print_configuration() {
	cat "$1/config.toml" "$1/config" 2>/dev/null
}

print_configuration "${CARGO_HOME:-$HOME/.cargo}"
directory=$(pwd -P)
while [ -n "$directory" ]; do
	print_configuration "$directory/.cargo"
	directory=${directory%/*}
done
print_configuration /.cargo
exit 0
