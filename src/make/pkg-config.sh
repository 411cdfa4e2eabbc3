#!/bin/sh
# pkg-config.sh FILE PREFIX LIBDIR INCLUDEDIR
#
# Prints a pkg-config file, with the directories before it.

set -eu
prefix=$2

# pkg-config splits its flags as a shell does.
escape() {
	printf '%s\n' "$1" | sed "s/[[:blank:]'\"#\\]/\\\\&/g"
}

# A directory under the prefix refers to it, so that the tree can be moved.
relative() {
	case $1 in
	"$prefix"/*) escape "\${prefix}${1#"$prefix"}" ;;
	*) escape "$1" ;;
	esac
}

printf 'prefix=%s\n' "$(escape "$prefix")"
printf 'libdir=%s\n' "$(relative "$3")"
printf 'includedir=%s\n' "$(relative "$4")"
cat "$1"
